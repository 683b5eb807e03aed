import { readdir } from "node:fs/promises";
import { dirname, join, relative, resolve } from "node:path";
import type { Limits } from "../../errors/limits.js";
import { CliError } from "../cli-error.js";
import {
  includedPath,
  readTemplateFile,
  refuseTwins,
  SETTINGS_ENDING,
  templatePaths,
  type TemplateFile,
  type TemplateFlags,
} from "./template-file.js";

export async function readTemplateFolder(
  folder: string,
  limits: Limits,
  flags?: TemplateFlags,
): Promise<TemplateFile[]> {
  const found: TemplateFile[] = [];
  for (const path of await templatePaths(folder)) found.push(await readTemplateFile(path, limits, flags));
  const files = found.filter(({ path }) => !found.some(({ base }) => base === resolve(path)));
  // Files in the folders below come along if an .ftl includes them, and what they include in turn.
  for (const file of files) {
    for (const [, written] of file.bytes.toString().matchAll(/[<[]#(?:include|import)\s+["']([^"']+)/g)) {
      const named =
        includedPath(folder, written!) ?? includedPath(folder, join(relative(folder, dirname(file.path)), written!));
      const isKnown = files.some(({ path }) => path === named?.path);
      if (named && !isKnown) files.push(await readTemplateFile(named, limits, flags));
    }
  }
  refuseTwins(files);
  await refuseStraySettings(folder, files);
  return files;
}

/** A misnamed settings file would otherwise be ignored in silence. */
async function refuseStraySettings(folder: string, files: readonly TemplateFile[]): Promise<void> {
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if (!name.endsWith(SETTINGS_ENDING) || name.startsWith(".")) continue;
    if (files.some((file) => file.settingsPath === path)) continue;
    throw new CliError(`${path}: no template takes these settings. Name the file after its template, or remove it.`);
  }
}
