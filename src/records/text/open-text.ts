import type { Problem } from "../../errors/docgate-error.js";
import { decode, decodeChunks } from "../../text/decode.js";
import { chunksOf, take, type ByteSource } from "../byte-source.js";
import type { EncodingHints } from "../../text/guess-code-page.js";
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
  return decode(bytes, new EncodingSurvey().add(bytes).encoding({})).replace(STRAY_MARKS, "");
}

export async function openText(source: ByteSource, hints: EncodingHints): Promise<Text> {
  const survey = new EncodingSurvey();
  for await (const chunk of chunksOf(source)) if (survey.add(chunk).isSettled) break;
  const encoding = survey.encoding(hints);
  const chunks = (): AsyncGenerator<string> => textChunks(chunksOf(source), encoding);
  return { head: (await take(chunks(), HEAD_CHUNKS)).join(""), chunks, warning: survey.warning };
}

export async function* textChunks(chunks: AsyncIterable<Buffer>, encoding?: string): AsyncGenerator<string> {
  for await (const text of decodeChunks(chunks, encoding)) yield text.replace(STRAY_MARKS, "");
}
