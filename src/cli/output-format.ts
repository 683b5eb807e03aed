import { extname } from "node:path";
import { DOCUMENT_FORMATS, FILE_TYPES, formatOfExtension, type DocumentFormat } from "../engine/formats.js";
import { listChoices } from "../errors/list-choices.js";
import { CliError } from "./cli-error.js";

const FORMAT_FLAGS = listChoices(DOCUMENT_FORMATS.map((format) => format.toLowerCase().replace("_", "-")));

export function isZip(output: string): boolean {
  return extname(output).toLowerCase() === ".zip";
}

/** The format that --format or the output's name asks for, if either does. */
export function outputFormat(
  output: string,
  flag: string | undefined,
  template: { eInvoice: boolean },
): DocumentFormat | undefined {
  // A zip holds a batch, in any format.
  const byName = isZip(output) ? undefined : formatOfExtension(extname(output).slice(1), template);
  if (flag === undefined) return byName;
  const byFlag =
    DOCUMENT_FORMATS.find((format) => format === flag.toUpperCase().replace("-", "_")) ??
    formatOfExtension(flag, template);
  if (!byFlag) throw new CliError(`--format must be ${FORMAT_FLAGS}, not "${flag}".`);
  if (!byName || FILE_TYPES[byName].extension === FILE_TYPES[byFlag].extension) return byFlag;
  throw new CliError(`--format ${flag} does not suit ${output}. End the name in .${FILE_TYPES[byFlag].extension}.`);
}
