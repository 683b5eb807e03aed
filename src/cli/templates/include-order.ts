import { compile } from "../../engine/compile.js";
import { DocgateError } from "../../errors/docgate-error.js";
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
    const names = await includedNames(file, limits);
    for (const other of files.filter(({ name }) => names.has(name))) {
      for (const needed of [other, ...(await visit(other))]) included.add(needed);
    }
    ordered.push({ ...file, included });
    return included;
  }
  for (const file of files) await visit(file);
  return ordered;
}

/** Only the compiler can tell, since Word splits a tag over runs. Faults are left for the upload to report. */
async function includedNames({ bytes, asFreeMarker }: TemplateFile, limits: Limits): Promise<Set<string>> {
  const names = new Set<string>();
  try {
    await compile(bytes, { limits, asFreeMarker, include: (name) => void names.add(name) });
  } catch (error) {
    if (!(error instanceof DocgateError)) throw error;
  }
  return names;
}
