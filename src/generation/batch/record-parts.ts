import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { RecordPart } from "../../catalog/batches/batch-store.js";
import type { DataRecord } from "../../records/record-file.js";
import type { PdfExtras } from "../pdf/pdf-export.js";

const PART_CHARACTERS = 128 * 1024;

/** A record from a request has no place in a file. */
export type BatchRecord = Pick<DataRecord, "index" | "data"> & Partial<Pick<DataRecord, "problems" | "place">>;

/** Packs records into parts, each small enough to be held whole. */
export async function packRecords(
  records: AsyncIterable<BatchRecord> | Iterable<BatchRecord>,
): Promise<{ parts: RecordPart[]; total: number }> {
  const parts: RecordPart[] = [];
  let lines: string[] = [];
  let [total, characters] = [0, 0];
  const closePart = (): void => {
    // The copy drops the slack of zlib's output buffer, which would travel between threads with it.
    const content = new Uint8Array(deflateRawSync(lines.join("\n"), { level: 1 }));
    parts.push({ start: total - lines.length, content });
    [lines, characters] = [[], 0];
  };
  for await (const { data, problems, place } of records) {
    const line = JSON.stringify({
      data,
      place,
      problems: problems?.length ? problems : undefined,
    });
    lines.push(line);
    total++;
    characters += line.length;
    if (characters >= PART_CHARACTERS) closePart();
  }
  if (lines.length > 0) closePart();
  return { parts, total };
}

/** The part's records from the index `from` on. */
export function* unpackRecords({ start, content }: RecordPart, from: number): Generator<BatchRecord> {
  const lines = inflateRawSync(content).toString().split("\n");
  for (let index = from; index < start + lines.length; index++) yield { index, ...JSON.parse(lines[index - start]!) };
}

/** The place of the part that holds a batch's `PdfExtras`. It is deleted with the records when the batch ends. */
export const EXTRAS_AT = -1;

export function packExtras(extras: PdfExtras): RecordPart {
  return { start: EXTRAS_AT, content: Buffer.from(JSON.stringify(extras)) };
}

export function unpackExtras({ content }: RecordPart): PdfExtras {
  return JSON.parse(new TextDecoder().decode(content));
}
