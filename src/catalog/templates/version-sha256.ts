import { DocgateError } from "../../errors/docgate-error.js";
import { sha256 } from "../ids.js";
import type { TemplateStore } from "./template-store.js";
import type { TemplateVersion } from "./template-version.js";

/** Lists an object's keys in one order, whichever order they were sent in. */
function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * A hash of all in a version that decides its documents. It holds no id or number, so it is the same in every catalog.
 * A setting that is off is left out, so that adding one here does not change the hashes that users have noted.
 */
export async function versionSha256(
  templates: TemplateStore,
  version: TemplateVersion,
  known = new Map<string, string>(),
): Promise<string> {
  const includes: Record<string, string> = {};
  for (const { id, name } of version.includes) {
    const included = await templates.version(id);
    if (!included) throw new DocgateError("NOT_FOUND", `The template "${version.name}" has just been deleted.`);
    includes[name] = known.get(id) ?? (await versionSha256(templates, included, known));
  }
  const essence = {
    file: version.fileSha256,
    fields: Object.fromEntries(version.settings.map((setting) => [setting.path, setting])),
    locale: version.locale,
    asFreeMarker: version.asFreeMarker || undefined,
    eInvoice: version.eInvoice || undefined,
    pdfEngine: version.pinnedEngine,
    includes,
  };
  const hash = sha256(Buffer.from(JSON.stringify(essence, withSortedKeys)));
  known.set(version.id, hash);
  return hash;
}
