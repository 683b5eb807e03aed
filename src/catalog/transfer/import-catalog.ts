import { isDeepStrictEqual } from "node:util";
import { DocgateError } from "../../errors/docgate-error.js";
import { nextRevision } from "../catalog-state.js";
import type { Catalog } from "../catalog.js";
import type { Client } from "../database/database.js";
import { createId } from "../ids.js";
import { outwaitLeases } from "../templates/template-index.js";
import { toVersion, WITH_PINS, type Pin, type TemplateVersion } from "../templates/template-version.js";
import { hasFile, writeFile, writeVersion } from "../templates/write-templates.js";
import type { DataSetEntry, Entry, KeyEntry, VersionEntry } from "./entry.js";
import { damaged, readEntries } from "./read-entries.js";

/** What was added. */
export interface Imported {
  templates: number;
  versions: number;
  keys: number;
}

const TIMEOUT_MS = 6 * 60 * 60 * 1000;

async function findVersion(client: Client, { name, version }: Omit<Pin, "id">): Promise<TemplateVersion | undefined> {
  const where = { name_version: { name, version } };
  const row = await client.templateVersion.findUnique({ where, include: WITH_PINS });
  return row ? toVersion(row) : undefined;
}

function essence({ fileSha256, locale, label, settings, includes }: TemplateVersion | VersionEntry): unknown {
  return [fileSha256, locale, label, settings, includes.map(({ name, version }) => [name, version])];
}

/** False when the catalog has it already. */
async function importVersion(client: Client, entry: VersionEntry): Promise<boolean> {
  const described = `version ${entry.version} of "${entry.name}"`;
  const existing = await findVersion(client, entry);
  if (existing && isDeepStrictEqual(essence(existing), essence(entry))) return false;
  if (existing) {
    const advice = "Delete that template or import into an empty catalog. Nothing was imported.";
    throw new DocgateError("BREAKING_CHANGE", `The catalog already has a different ${described}. ${advice}`);
  }

  if (!(await hasFile(client, entry.fileSha256))) throw damaged(`the file of ${described} is missing`);
  const includes: Pin[] = [];
  for (const pin of entry.includes) {
    const included = await findVersion(client, pin);
    if (!included) throw damaged(`"${pin.name}", which ${described} includes, is missing`);
    includes.push(included);
  }
  const revived = { id: createId(), createdAt: new Date(entry.createdAt), typeNames: new Map(entry.typeNames) };
  await writeVersion(client, { ...entry, ...revived, includes }, await nextRevision(client));
  return true;
}

/** False when the catalog has it already. A key that either side has revoked stays revoked. */
async function importKey(client: Client, key: KeyEntry): Promise<boolean> {
  const { id, name, role, templates, maySign, hash, createdAt, revokedAt } = key;
  if (await client.apiKey.findUnique({ where: { hash } })) {
    await client.apiKey.updateMany({ where: { hash, revokedAt: null }, data: { revokedAt } });
    return false;
  }
  const data = {
    id,
    name,
    role,
    templates: templates && JSON.stringify(templates),
    maySign,
    hash,
    createdAt,
    revokedAt,
  };
  await client.apiKey.create({ data });
  return true;
}

/** The catalog's own set of that name stays. */
async function importDataSet(client: Client, { templateName, name, data }: DataSetEntry): Promise<void> {
  if ((await client.dataSet.count({ where: { templateName, name } })) > 0) return;
  await client.dataSet.createMany({ data: { templateName, name, data: JSON.stringify(data) } });
}

async function importEntry(client: Client, entry: Entry, added: Imported): Promise<void> {
  if (entry.type === "file") {
    await writeFile(client, entry.sha256, Buffer.from(entry.base64, "base64"));
  } else if (entry.type === "data-set") {
    await importDataSet(client, entry);
  } else if (entry.type === "key") {
    if (await importKey(client, entry)) added.keys++;
  } else if (entry.type === "version" && (await importVersion(client, entry))) {
    added.versions++;
    if ((await client.templateVersion.count({ where: { name: entry.name } })) === 1) added.templates++;
  }
}

/** Adds what the catalog lacks, all or nothing. */
export async function importCatalog(catalog: Catalog, input: AsyncIterable<Uint8Array | string>): Promise<Imported> {
  const added = { templates: 0, versions: 0, keys: 0 };
  await catalog.database.transaction(async (client) => {
    await nextRevision(client);
    let failure: unknown;
    // A changed line can fail in any way, so the rest is read first: the checksum gives the better message.
    for await (const entry of readEntries(input)) {
      if (failure) continue;
      failure = await importEntry(client, entry, added).catch((error: unknown) => error);
    }
    if (failure) throw failure;
  }, TIMEOUT_MS);
  // The examples are for a catalog that starts empty.
  await catalog.markInitialized();
  await outwaitLeases();
  return added;
}
