import { limitExceeded } from "../../errors/limits.js";
import { decodeString } from "../../package/spreadsheet/string-escapes.js";
import { childElements, ownText, type XmlElement } from "../xml/stream-xml.js";
import type { Archive } from "./archive.js";

/** The texts are all that has to stay in memory, so they get only this share of the unpacked size. */
const SHARE_OF_LIMIT = 4;

/** The text of an `si` or `is` element, without the phonetic guides that Japanese cells carry. */
export function stringItem(item: XmlElement): string {
  const runs = [item, ...childElements(item, "r")];
  return decodeString(runs.flatMap((run) => childElements(run, "t").map(ownText)).join("")).trim();
}

/** Finds a shared string by its number. They are packed into one buffer, which is far smaller than as many strings. */
export async function readSharedStrings(
  archive: Archive,
  part: string | undefined,
): Promise<(index: number) => string | undefined> {
  if (part === undefined) return () => undefined;
  const size = archive.size(part) ?? 0;
  if (size > archive.limits.batchUnpackedBytes / SHARE_OF_LIMIT) {
    throw limitExceeded(archive.limits, "batchUnpackedBytes", "The workbook's texts take over a quarter of the limit");
  }
  // Pages that are never written cost no memory. A byte decodes to at most three, and `<si/>` has five bytes.
  const bytes = Buffer.alloc(size * 3);
  const starts = new Uint32Array(Math.ceil(size / 5) + 1);
  let count = 0;
  for await (const item of archive.elements(part, "si")) {
    const start = starts[count]!;
    count++;
    starts[count] = start + bytes.write(stringItem(item), start);
  }
  return (index) =>
    index >= 0 && index < count ? bytes.toString("utf8", starts[index], starts[index + 1]) : undefined;
}
