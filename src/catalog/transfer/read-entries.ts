import { createHash } from "node:crypto";
import { DocgateError } from "../../errors/docgate-error.js";
import { decodeChunks } from "../../text/decode.js";
import { checkFormatVersion } from "../format-version.js";
import type { Entry } from "./entry.js";

export function damaged(cause: string): DocgateError {
  return new DocgateError("INVALID_DATA", `The export is damaged: ${cause}. Nothing was imported.`);
}

function notAnExport(): DocgateError {
  return new DocgateError("UNSUPPORTED_FORMAT", "This is not a file that docgate export wrote.");
}

/** A failure of the input must not be taken for one of the database. */
async function* bytesOf(input: AsyncIterable<Uint8Array | string>): AsyncGenerator<Uint8Array> {
  try {
    for await (const piece of input) yield typeof piece === "string" ? Buffer.from(piece) : piece;
  } catch (error) {
    const cause = (error as Error).message;
    throw new DocgateError("INVALID_DATA", `The export cannot be read: ${cause}. Nothing was imported.`);
  }
}

/** Unlike readline, this reads no further ahead than it is asked to, and does not break at U+2028. */
async function* lines(input: AsyncIterable<Uint8Array | string>): AsyncGenerator<string> {
  let unfinished = "";
  for await (const text of decodeChunks(bytesOf(input))) {
    const [first = "", ...others] = text.split("\n");
    unfinished += first;
    for (const other of others) {
      yield unfinished;
      unfinished = other;
    }
  }
  yield unfinished;
}

function parse(line: string): Entry | undefined {
  try {
    return JSON.parse(line) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The entries between header and end. Fails, at the latest after the last, when anything was lost or changed. */
export async function* readEntries(input: AsyncIterable<Uint8Array | string>): AsyncGenerator<Entry> {
  const digest = createHash("sha256");
  let state: "before" | "inside" | "after" = "before";
  let number = 0;
  for await (const untrimmed of lines(input)) {
    number++;
    const line = untrimmed.trim();
    if (line === "") continue;
    const entry = parse(line);
    if (state === "before") {
      if (entry?.type !== "docgate-catalog") throw notAnExport();
      checkFormatVersion("export", entry.formatVersion);
      state = "inside";
    } else if (state === "after") {
      throw damaged(`line ${number} follows its end`);
    } else if (entry === undefined) {
      throw damaged(`line ${number} is cut off or not JSON`);
    } else if (entry.type === "end") {
      if (entry.sha256 !== digest.copy().digest("hex")) throw damaged("its content does not match its checksum");
      state = "after";
    } else {
      yield entry;
    }
    digest.update(line).update("\n");
  }
  if (state !== "after") throw state === "before" ? notAnExport() : damaged("its end is missing");
}
