import { DocgateError } from "../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../errors/limits.js";
import { openFile } from "../formats/contract/open-file.js";
import { isZip } from "../package/zip/read-zip.js";
import { formatOfFile, FORMATS } from "./formats.js";

/** The file that holds a bare main part together with the rest of the document that it was taken from. */
export async function withBase(bytes: Uint8Array, base: Uint8Array, limits: Limits): Promise<Buffer> {
  if (bytes.length > limits.templateBytes)
    throw limitExceeded(limits, "templateBytes", "The template file is too large");
  const opened = await openFile(Buffer.from(base), limits);
  const format = formatOfFile(opened);
  if (!format.mainPart) throw new DocgateError("UNSUPPORTED_FORMAT", "A base must be a .docx.");
  return format.mainPart.putInto(opened, Buffer.from(bytes));
}

/** Whether a file is a bare main part. Its start tells. */
export function takesBase(bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 16 * 1024)).toString("latin1");
  return !isZip(bytes) && FORMATS.some(({ mainPart }) => mainPart?.isStartOf(start));
}
