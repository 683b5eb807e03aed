import { includedNames } from "../../engine/included-names.js";
import type { Limits } from "../../errors/limits.js";
import type { TemplateFile } from "./template-file.js";

interface FolderTemplate extends TemplateFile {
  /** The files of the folder that it includes, directly or not. */
  included: Set<TemplateFile>;
}

/** Each template after those that it includes, since an upload pins their current versions. */
export async function includeOrder(files: readonly TemplateFile[], limits: Limits): Promise<FolderTemplate[]> {
  const visited = new Map<TemplateFile, Set<TemplateFile>>();
  const ordered: FolderTemplate[] = [];
  async function visit(file: TemplateFile): Promise<Set<TemplateFile>> {
    // A cycle ends here, and the upload reports it.
    if (visited.has(file)) return visited.get(file)!;
    const included = new Set<TemplateFile>();
    visited.set(file, included);
    const names = await includedNames(file.bytes, limits, file.asFreeMarker);
    for (const other of files.filter(({ name }) => names.has(name))) {
      for (const needed of [other, ...(await visit(other))]) included.add(needed);
    }
    ordered.push({ ...file, included });
    return included;
  }
  for (const file of files) await visit(file);
  return ordered;
}
