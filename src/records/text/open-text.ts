import iconv from "iconv-lite";
import type { Problem } from "../../errors/docgate-error.js";
import { chunksOf, take, type ByteSource } from "../byte-source.js";
import type { EncodingHints } from "./code-page.js";
import { EncodingSurvey } from "./encoding-survey.js";

const HEAD_CHUNKS = 4;
/** Byte-order marks of files that were joined, and DOS's end-of-file mark. */
// eslint-disable-next-line no-control-regex
const STRAY_MARKS = /[\ufeff\x1a]/g;

export interface Text {
  /** The start of the text, enough to recognise it by. */
  head: string;
  chunks(): AsyncGenerator<string>;
  warning: Problem | undefined;
}

/** The text of a small file in any common encoding. */
export function decodeText(bytes: Buffer): string {
  return iconv.decode(bytes, new EncodingSurvey().add(bytes).encoding({})).replace(STRAY_MARKS, "");
}

export async function openText(source: ByteSource, hints: EncodingHints): Promise<Text> {
  const survey = new EncodingSurvey();
  for await (const chunk of chunksOf(source)) if (survey.add(chunk).isSettled) break;
  const encoding = survey.encoding(hints);
  const chunks = (): AsyncGenerator<string> => decodeChunks(chunksOf(source), encoding);
  return { head: (await take(chunks(), HEAD_CHUNKS)).join(""), chunks, warning: survey.warning };
}

export async function* decodeChunks(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  let half = "";
  for await (const chunk of chunks) {
    const text = half + decoder.write(chunk).replace(STRAY_MARKS, "");
    // The halves of a surrogate pair stay in one chunk.
    half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    yield half ? text.slice(0, -1) : text;
  }
  yield half + (decoder.end() ?? "");
}
