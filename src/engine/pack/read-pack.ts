import { didYouMean } from "../../errors/did-you-mean.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import { quote } from "../../fields/quote.js";
import { isRecord } from "../../fields/readers/reading.js";
import type { OpenedFile } from "../../formats/contract/open-file.js";
import { refusal } from "../../formats/contract/refusal.js";
import { parseExpression } from "../../language/parse-expression.js";
import { decode } from "../../text/decode.js";

/** One entry of a pack's file. */
export interface PackEntry {
  template: string;
  if?: string | null;
  fileName?: string | null;
  location: string;
}

const MEMBERS = ["template", "if", "fileName"];
const MOST_PARTS = 100;
const LONGEST_TEXT = 1000;
const START_BYTES = 4096;
// An .ftl has a tag or a marker first. A comment may come first, so that the refusal of it speaks of packs.
const PACK_START = /^(?:(?!<|\[#|\$\{).)*[{,]\s*"pack"\s*:/s;
const EXAMPLE = 'A pack looks like {"pack": [{"template": "contract"}]}.';

export function isPack(file: OpenedFile): file is Buffer {
  return Buffer.isBuffer(file) && PACK_START.test(decode(file.subarray(0, START_BYTES)));
}

/** Fails with every fault of the file's shape. */
export function readPack(file: Buffer): PackEntry[] {
  const faults: Problem[] = [];
  const fault = (message: string, location?: string): number =>
    faults.push({ code: "INVALID_PACK", message, location });
  const { pack, ...others } = parse(file);
  for (const key of Object.keys(others)) fault(`There is no member ${quote(key)}. ${EXAMPLE}`);
  const entries: unknown[] = Array.isArray(pack) ? pack : [];
  if (entries.length === 0) fault(`"pack" must list at least one part. ${EXAMPLE}`);
  if (entries.length > MOST_PARTS)
    throw new DocgateError("LIMIT_EXCEEDED", `A pack may have at most ${MOST_PARTS} parts.`);

  const read = entries.map((entry, index) => {
    const location = `part ${index + 1}`;
    for (const message of entryFaults(entry)) fault(message, location);
    const given = entry as PackEntry | null;
    return { ...given!, location: `${location} (${given?.template})` };
  });
  if (faults.length > 0) throw refusal(faults);
  return read;
}

function parse(file: Buffer): Record<string, unknown> {
  try {
    return JSON.parse(decode(file));
  } catch (error) {
    throw refusal([{ code: "INVALID_PACK", message: `The pack is not valid JSON. ${(error as Error).message}` }]);
  }
}

function entryFaults(entry: unknown): string[] {
  if (!isRecord(entry)) return [`A part must be an object. ${EXAMPLE}`];
  const faults = Object.entries(entry).flatMap(([key, value]) => {
    if (!MEMBERS.includes(key)) return `A part has no member ${quote(key)}.${didYouMean(key, MEMBERS)}`;
    if (value === null && key !== "template") return [];
    if (typeof value !== "string" || value.trim() === "") return `"${key}" must be a text that is not blank.`;
    if (value.length > LONGEST_TEXT) return `"${key}" may have at most ${LONGEST_TEXT} characters.`;
    if (key !== "if" || parseExpression(value)) return [];
    return `${quote(value)} is not a condition. Write it as in <#if …>, such as needsNda or salary > 50000.`;
  });
  return "template" in entry ? faults : [...faults, 'A part needs "template", the name of a template.'];
}
