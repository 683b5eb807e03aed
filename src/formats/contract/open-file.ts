import { limitExceeded, type Limits } from "../../errors/limits.js";
import type { OfficePackage } from "../../package/office-package.js";
import { isZip } from "../../package/zip/read-zip.js";
import { readZippedPackage } from "../../package/zipped-package.js";

/** The package of a zip, or the bytes of any other file. */
export type OpenedFile = OfficePackage | Buffer;

/** Opens a template as far as is possible without knowing its format. */
export async function openFile(bytes: Buffer, limits: Limits): Promise<OpenedFile> {
  if (bytes.length > limits.templateBytes)
    throw limitExceeded(limits, "templateBytes", "The template file is too large");
  return isZip(bytes) ? readZippedPackage(bytes, limits) : bytes;
}
