import { limitExceeded } from "../errors/limits.js";
import { quote } from "../fields/quote.js";
import { isRecord } from "../fields/readers/reading.js";
import { take } from "./byte-source.js";
import { parseExactJson, splitAtStrings } from "./exact-json.js";
import { numberSettler } from "./json-numbers.js";
import { unreadable, type ReaderContext, type ReadRecord, type RecordReader } from "./record-file.js";
import type { RecordLimits } from "./record-limits.js";
import type { Text } from "./text/open-text.js";

/** The text of one record, and the line on which it starts. */
interface RecordText {
  json: string;
  line: number;
}

const WRAPPER_DEPTH = 4;

/** Reads one object, a list of objects, or objects that follow each other. */
export async function openJson(text: Text, context: ReaderContext): Promise<RecordReader> {
  const reader = await findRecords(text, context);
  return {
    ...reader,
    async *read() {
      let location = "";
      const settle = numberSettler(context.tree, {
        ...context,
        warn: (warning, path) => context.warnings.add({ ...warning, path, ...(location && { location }) }, path),
      });
      for await (const record of reader.read()) {
        location = record.place.at;
        yield { ...record, data: settle(record.data) };
      }
    },
  };
}

async function findRecords(text: Text, { tree, limits, warnings }: ReaderContext): Promise<RecordReader> {
  const isList = text.head.trimStart().startsWith("[");
  async function* read(): AsyncGenerator<ReadRecord> {
    for await (const piece of splitRecords(text.chunks(), isList, limits)) yield parseRecord(piece);
  }
  if (isList) return { format: "JSON", single: false, layout: [], read };
  const [first, second] = await take(read(), 2);
  if (second || !first) return { format: "JSON_LINES", single: false, layout: [], read };

  // Exports often wrap their list, as in {"count": 2, "records": […]}.
  const names = new Set(tree.flatMap(({ name, field }) => [name, field.graphqlName]));
  const fieldCount = (value: unknown): number =>
    isRecord(value) ? Object.keys(value).filter((key) => names.has(key)).length : 0;
  const hasField = (value: unknown): boolean => fieldCount(value) > 0;
  const members = hasField(first.data) ? [] : Object.values(first.data as object);
  const lists = members.filter((member): member is unknown[] => Array.isArray(member) && member.some(hasField));
  const single = lists.length !== 1;
  const fewest = Math.max(fieldCount(first.data), 1);
  const holdsRecords = (value: unknown, depth: number): boolean => {
    if (Array.isArray(value)) return value.some((item) => fieldCount(item) >= fewest);
    return depth > 0 && isRecord(value) && Object.values(value).some((member) => holdsRecords(member, depth - 1));
  };
  for (const [key, member] of Object.entries(first.data as object)) {
    if (names.has(key) || (!single && member === lists[0]) || !holdsRecords(member, WRAPPER_DEPTH)) continue;
    const message = `What ${quote(key)} holds looks like records, but is not read. Put all records in one list.`;
    warnings.add({ code: "UNREAD_RECORDS", message }, key);
  }
  const records = single
    ? [{ ...first, place: { at: "" } }]
    : lists[0]!.map((data, index) => ({
        data,
        problems: index === 0 ? first.problems : [],
        place: { at: `record ${index + 1}` },
      }));
  return { format: "JSON", single, layout: [], read: () => records };
}

/** Finds where each record ends, and leaves the grammar inside it to JSON.parse. */
async function* splitRecords(
  chunks: AsyncIterable<string>,
  isList: boolean,
  limits: RecordLimits,
): AsyncGenerator<RecordText> {
  let list: "before" | "open" | "closed" = isList ? "before" : "open";
  let [line, firstLine, depth] = [1, 1, 0];
  let [inString, escaped, afterReturn] = [false, false, false];
  let json = "";
  for await (const chunk of chunks) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at]!;
      if (character === "\r" || character === "\n") {
        if (inString) throw malformed("A string is not closed. Write a line break inside it as \\n.", line);
        if (character === "\r" || !afterReturn) line++;
      }
      afterReturn = character === "\r";
      if (inString) {
        inString = escaped || character !== '"';
        escaped = !escaped && character === "\\";
      } else if (depth > 0) {
        if (character === '"') inString = true;
        else if (character === "{" || character === "[") depth++;
        else if ((character === "}" || character === "]") && --depth === 0) {
          yield checked({ json: json + chunk.slice(start, at + 1), line: firstLine }, limits);
          json = "";
        }
      } else if (character === "{" && list === "open") [depth, start, firstLine] = [1, at, line];
      else if (character === "[" && list === "before") list = "open";
      else if (character === "]" && isList && list === "open") list = "closed";
      else if (character !== "," && character.trim() !== "") {
        const expected = list === "closed" ? "the end of the file" : "a record in braces";
        throw malformed(`Expected ${expected}, not ${quote(chunk.slice(at).split(/[\r\n]/, 1)[0]!)}.`, line);
      }
    }
    if (depth > 0) json = checked({ json: json + chunk.slice(start), line: firstLine }, limits).json;
  }
  if (depth > 0) throw malformed("The record that starts here is never closed. The file may be cut off.", firstLine);
  if (isList && list === "open") throw malformed("The list is never closed. The file may be cut off.", line);
}

function checked(piece: RecordText, limits: RecordLimits): RecordText {
  if (piece.json.length <= limits.recordBytes) return piece;
  throw limitExceeded(limits, "recordBytes", `The record in line ${piece.line} is too large`);
}

function malformed(message: string, line: number): Error {
  return unreadable("MALFORMED_FILE", `This is not valid JSON. ${message}`, `line ${line}`);
}

function parseRecord({ json, line }: RecordText): ReadRecord {
  let data;
  try {
    data = parseExactJson(json);
  } catch (error) {
    const { message } = error as Error;
    const [, cause, position = 0] = /^(.*?)(?: in JSON at position (\d+).*| is not valid JSON)?$/s.exec(message)!;
    const breaks = json.slice(0, Number(position)).split(/\r\n?|\n/).length - 1;
    throw malformed(`${cause!.replace(/\s+/g, " ").replace(/\.*$/, "")}.`, line + breaks);
  }
  const at = `line ${line}`;
  const problems = repeatedKeys(json).map((key) => ({
    code: "DUPLICATE_FIELD",
    message: `The key ${quote(key)} stands twice in one object.`,
    location: at,
  }));
  return { data, problems, place: { at } };
}

/** JSON.parse keeps the last of two equal keys, and loses the other in silence. */
function repeatedKeys(json: string): string[] {
  const objects: Set<string>[] = [];
  const repeated = new Set<string>();
  let last = "";
  splitAtStrings(json, (piece, isString) => {
    if (isString) {
      last = piece;
      return;
    }
    for (const character of piece) {
      if (character === "{") objects.push(new Set());
      else if (character === "}") objects.pop();
      else if (character === ":") (objects.at(-1)!.has(last) ? repeated : objects.at(-1)!).add(last);
    }
  });
  return [...repeated].map((key) => JSON.parse(key));
}
