// Each of these runs inside a transaction.
import { setImmediate } from "node:timers/promises";
import { DocgateError } from "../../errors/docgate-error.js";
import { nextRevision, THE_STATE } from "../catalog-state.js";
import { CHUNK_BYTES, chunkAt, type Client } from "../database/database.js";
import { nameTaken, stemOf } from "./derived-names.js";
import { refuseStale } from "./refuse-stale.js";
import { newestVariant, type Variant, withVariant } from "./template-head.js";
import { type TemplateVersion, toRow } from "./template-version.js";

const USERS_IN_MESSAGE = 5;

export async function hasFile(client: Client, sha256: string): Promise<boolean> {
  return (await client.templateFile.count({ where: { sha256 } })) > 0;
}

export async function writeFile(client: Client, sha256: string, bytes: Uint8Array): Promise<void> {
  if (await hasFile(client, sha256)) return;
  await client.templateFile.create({ data: { sha256 } });
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const data = { sha256, start, content: chunkAt(bytes, start) };
    await client.templateFileChunk.create({ data, select: { start: true } });
    // SQLite is synchronous.
    await setImmediate();
  }
}

export async function readVariants(client: Client, name: string): Promise<Variant[]> {
  const head = await client.template.findUnique({ where: { name } });
  return head ? JSON.parse(head.variants) : [];
}

/** Old versions keep their pins, so two templates that ever included each other could never be deleted. */
async function refuseCycle(client: Client, { name, includes }: TemplateVersion): Promise<void> {
  const reached = new Set(includes.map((pin) => pin.name));
  for (const other of reached) {
    const pins = await client.templateInclude.findMany({
      where: { including: { name: other } },
      select: { including: { select: { version: true } }, included: { select: { name: true } } },
    });
    for (const { including, included } of pins) {
      if (included.name === name) {
        const message = `The includes form a cycle: version ${including.version} of "${other}" includes "${name}".`;
        throw DocgateError.fromProblems("INVALID_TEMPLATE", [{ code: "INCLUDE_CYCLE", message }]);
      }
      reached.add(included.name);
    }
  }
}

/** Makes the version current for its locale. Its file and what it includes are stored already. */
export async function writeVersion(client: Client, version: TemplateVersion, revision: number): Promise<void> {
  const { name } = version;
  const stem = stemOf(name);
  const head = await client.template.findUnique({ where: { stem } });
  if (head && head.name !== name) throw nameTaken(name, head.name);
  await refuseCycle(client, version);
  const current: Variant[] = head ? JSON.parse(head.variants) : [];
  const update = { revision, variants: JSON.stringify(withVariant(current, version)) };
  await client.template.upsert({ where: { name }, create: { name, stem, ...update }, update, select: { name: true } });
  await client.templateVersion.create({ data: toRow(version, revision), select: { id: true } });
  for (const { id } of version.includes) {
    await client.templateInclude.create({ data: { includingId: version.id, includedId: id } });
  }
}

async function refuseIfIncluded(client: Client, included: { name: string; locale?: string | null }): Promise<void> {
  const { name } = included;
  const users = await client.templateVersion.findMany({
    where: { includes: { some: { included } } },
    select: { name: true, version: true },
    orderBy: { revision: "desc" },
  });
  if (users.length === 0) return;
  const places = users.map((user) => `version ${user.version} of "${user.name}"`);
  const more = places.length > USERS_IN_MESSAGE ? ` and ${places.length - USERS_IN_MESSAGE} more` : "";
  throw new DocgateError(
    "BREAKING_CHANGE",
    `"${name}" is included by ${places.slice(0, USERS_IN_MESSAGE).join(", ")}${more}. Delete what includes it first.`,
    places.map((place) => ({ code: "INCLUDED", message: `It is included by ${place}.` })),
  );
}

/** With `only`, just the versions of that locale, or of none. False when there are no such versions. */
export async function deleteTemplate(
  client: Client,
  name: string,
  only?: { locale?: string },
  basedOn?: number,
): Promise<boolean> {
  const revision = await nextRevision(client);
  const where = only ? { name, locale: only.locale ?? null } : { name };
  await refuseIfIncluded(client, where);
  const current = await readVariants(client, name);
  const kept = current.filter(({ locale }) => only && locale !== only.locale);
  if (kept.length === current.length) return false;
  const { locale } = only ?? newestVariant({ name, variants: current });
  refuseStale({ name, locale, basedOn }, current);
  if (kept.length === 0) {
    await client.template.deleteMany({ where: { name } });
  } else {
    await client.templateVersion.deleteMany({ where });
    await client.template.updateMany({ where: { name }, data: { revision, variants: JSON.stringify(kept) } });
  }
  await client.templateFile.deleteMany({ where: { versions: { none: {} } } });
  await client.catalogState.update({ ...THE_STATE, data: { lastDeletion: revision } });
  return true;
}
