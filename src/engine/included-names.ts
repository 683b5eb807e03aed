import { DocgateError } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import { openFile } from "../formats/contract/open-file.js";
import { formatOfFile } from "./formats.js";
import { Includes } from "./includes.js";
import { isPack, readPack } from "./pack/read-pack.js";

/** Reads a file, without compiling it, for every name that its includes may mean. Its faults are left to `compile`. */
export async function includedNames(bytes: Buffer, limits: Limits, asFreeMarker?: boolean): Promise<Set<string>> {
  const names = new Set<string>();
  const include = (name: string): undefined => void names.add(name);
  const context = new Includes({ asFreeMarker, include }, limits, { allows: () => true }).context([]);
  try {
    const file = await openFile(bytes, limits);
    if (isPack(file)) for (const { template, location } of readPack(file)) await context.include(template, location);
    else await formatOfFile(file).read(file, context);
  } catch (error) {
    if (!(error instanceof DocgateError)) throw error;
  }
  return names;
}
