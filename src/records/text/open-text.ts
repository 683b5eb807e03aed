import { buffer } from "node:stream/consumers";
import type { Problem } from "../../errors/docgate-error.js";
import { quote } from "../../fields/quote.js";
import { decode, decodeChunks, isKnownEncoding } from "../../text/decode.js";
import type { EncodingHints } from "../../text/guess-code-page.js";
import { chunksOf, take, type ByteSource } from "../byte-source.js";
import { unreadable } from "../record-file.js";
import { EncodingSurvey } from "./encoding-survey.js";

const HEAD_CHUNKS = 4;
/** Byte-order marks of files that were joined, and DOS's end-of-file mark. */
// eslint-disable-next-line no-control-regex
const STRAY_MARKS = /[\ufeff\x1a]/g;

export interface Text {
  /** The start of the text, enough to recognise it by. */
  head: string;
  chunks(): AsyncGenerator<string>;
  warning?: Problem;
}

/** The text of a small file in any common encoding. */
export function decodeText(bytes: Buffer): string {
  return decode(bytes, new EncodingSurvey().add(bytes).encoding({})).replace(STRAY_MARKS, "");
}

export async function openText(source: ByteSource, hints: EncodingHints): Promise<Text> {
  const survey = new EncodingSurvey();
  for await (const chunk of chunksOf(source)) if (survey.add(chunk).isSettled) break;
  return { ...(await textOf(source, survey.encoding(hints))), warning: survey.warning };
}

/** Reads in the encoding that the caller names, and refuses bytes that do not fit it. */
export async function openTextIn(source: ByteSource, encoding: string): Promise<Text> {
  if (!isKnownEncoding(encoding)) {
    throw unreadable("BAD_ENCODING", `${quote(encoding)} is not an encoding such as "utf-8" or "windows-1250".`);
  }
  const text = await textOf(source, encoding);
  let line = 1;
  for await (const chunk of text.chunks()) {
    const [valid = "", rest] = chunk.split("\ufffd", 2);
    line += valid.split("\n").length - 1;
    if (rest === undefined) continue;
    const message = `The text is not valid ${encoding}. Give the encoding that the file was saved in.`;
    throw unreadable("BAD_ENCODING", message, `line ${line}`);
  }
  return text;
}

export async function toUtf8(bytes: Buffer, encoding: string): Promise<Buffer> {
  const text = await openTextIn(bytes, encoding);
  return buffer(text.chunks());
}

async function textOf(source: ByteSource, encoding: string): Promise<Text> {
  const chunks = (): AsyncGenerator<string> => textChunks(chunksOf(source), encoding);
  return { head: (await take(chunks(), HEAD_CHUNKS)).join(""), chunks };
}

export async function* textChunks(chunks: AsyncIterable<Buffer>, encoding?: string): AsyncGenerator<string> {
  for await (const text of decodeChunks(chunks, encoding)) yield text.replace(STRAY_MARKS, "");
}
