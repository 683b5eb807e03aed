import { DEFAULT_LIMITS } from "../../../errors/limits.js";
import type { Manuscript } from "../../../formats/contract/format.js";
import type { OfficePackage } from "../../../package/office-package.js";
import { readGenerated } from "../../../package/zipped-package.js";

// It travels inside the prepared file, from the worker that parsed the XML to whoever gets the PDF. Nothing refers to
// the part, so LibreOffice passes it over.
const PART = "docgate/manuscript.json";
// The limits in force were met when the file was made.
const NO_LIMITS = { ...DEFAULT_LIMITS, documentBytes: 2 ** 31 - 1 };

export function addManuscript(prepared: OfficePackage, manuscript: Manuscript): void {
  prepared.add(PART, "application/json", Buffer.from(JSON.stringify(manuscript)));
}

export async function manuscriptOf({ buffer, byteOffset, length }: Uint8Array): Promise<Manuscript> {
  const prepared = await readGenerated(Buffer.from(buffer, byteOffset, length), NO_LIMITS);
  return JSON.parse(prepared.part(PART)!.bytes.toString());
}
