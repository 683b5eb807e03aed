import { createHash } from "node:crypto";
import { DocgateError } from "../../errors/docgate-error.js";
import type { Catalog } from "../catalog.js";
import { FORMAT_VERSION } from "../format-version.js";
import type { Role } from "../principal.js";
import type { TemplateVersion } from "../templates/template-version.js";
import type { EndEntry, Entry, VersionEntry } from "./entry.js";

function versionEntry(version: TemplateVersion): VersionEntry & { id: undefined } {
  return {
    type: "version",
    ...version,
    id: undefined,
    createdAt: version.createdAt.toISOString(),
    typeNames: [...version.typeNames],
    includes: version.includes.map((pin) => ({ name: pin.name, version: pin.version })),
  };
}

async function* entries({ database, templates, dataSets }: Catalog): AsyncGenerator<Entry> {
  yield { type: "docgate-catalog", formatVersion: FORMAT_VERSION };

  // Versions never change, so this one list is a snapshot.
  const listed = await database.run((client) =>
    client.templateVersion.findMany({ select: { id: true, name: true }, orderBy: { revision: "asc" } }),
  );
  const files = new Set<string>();
  for (const { id, name } of listed) {
    const version = await templates.version(id);
    if (!version) throw new DocgateError("NOT_FOUND", `"${name}" was deleted during the export. Export again.`);
    if (!files.has(version.fileSha256)) {
      files.add(version.fileSha256);
      yield { type: "file", sha256: version.fileSha256, base64: (await templates.file(version)).toString("base64") };
    }
    yield versionEntry(version);
  }

  for (const templateName of new Set(listed.map(({ name }) => name))) {
    for (const name of await dataSets.names(templateName)) {
      const dataSet = await dataSets.find(templateName, name);
      if (dataSet) yield { type: "data-set", templateName, ...dataSet };
    }
  }

  for (const key of await database.run((client) => client.apiKey.findMany({ orderBy: { id: "asc" } }))) {
    yield {
      type: "key",
      ...key,
      role: key.role as Role,
      templates: JSON.parse(key.templates ?? "null"),
      maySign: key.maySign || undefined,
      createdAt: key.createdAt.toISOString(),
      revokedAt: key.revokedAt?.toISOString() ?? null,
    };
  }
}

/** The lines of an export: every version with its file and pins, test data and the keys' hashes. Holds one file at a time. */
export async function* exportCatalog(catalog: Catalog): AsyncGenerator<string> {
  const digest = createHash("sha256");
  for await (const entry of entries(catalog)) {
    const line = `${JSON.stringify(entry)}\n`;
    digest.update(line);
    yield line;
  }
  yield `${JSON.stringify({ type: "end", sha256: digest.digest("hex") } satisfies EndEntry)}\n`;
}
