import { Decimal } from "decimal.js";
import { KEY_ORDER } from "../fields/key-order.js";

const PERHAPS_INEXACT = /[:,[]\s*-?\d(?:[\d.]{15}|[\d.]*[eE][+-]?\d{3})/;
const NUMERIC_KEY = /"\d+"\s*:/;

/** Calls back with each run of JSON text outside strings, and each string with its quotes. */
export function splitAtStrings(json: string, visit: (piece: string, isString: boolean) => void): void {
  for (let start = 0; start < json.length;) {
    const open = json.indexOf('"', start);
    if (open < 0) return visit(json.slice(start), false);
    visit(json.slice(start, open), false);
    start = open + 1;
    while (start < json.length && json[start] !== '"') start += json[start] === "\\" ? 2 : 1;
    visit(json.slice(open, ++start), true);
  }
}

/**
 * JSON.parse, except that a number which a double cannot hold arrives as a string of its digits, and that an object
 * whose keys it would reorder lists them under `KEY_ORDER`.
 */
export function parseExactJson(json: string): unknown {
  // Parsing the text as given keeps the positions in a SyntaxError true.
  const parsed: unknown = JSON.parse(json);
  let exact = PERHAPS_INEXACT.test(json) ? quoteInexactNumbers(json) : json;
  if (NUMERIC_KEY.test(json)) exact = listReorderedKeys(exact);
  return exact.length === json.length ? parsed : JSON.parse(exact);
}

function quoteInexactNumbers(json: string): string {
  let exact = "";
  splitAtStrings(json, (piece, isString) => {
    exact += isString
      ? piece
      : piece.replace(/-?\d[\d.eE+-]{4,}/g, (number) => (isExact(number) ? number : `"${number}"`));
  });
  return exact;
}

function listReorderedKeys(json: string): string {
  const open: string[][] = [];
  let result = "";
  let latest = "";
  const visitSign = (sign: string): string => {
    if (sign === "{") open.push([]);
    if (sign === ":") open.at(-1)!.push(JSON.parse(latest));
    if (sign !== "}") return sign;
    const keys = open.pop()!;
    const kept = Object.keys(Object.fromEntries(keys.map((key) => [key, 0])));
    const isReordered = kept.length === keys.length && kept.some((key, index) => key !== keys[index]);
    return isReordered ? `,"${KEY_ORDER}":${JSON.stringify(keys)}}` : sign;
  };
  splitAtStrings(json, (piece, isString) => {
    if (isString) latest = piece;
    result += isString ? piece : piece.replace(/[{:}]/g, visitSign);
  });
  return result;
}

function isExact(number: string): boolean {
  const double = Number(number);
  return Math.abs(double) <= Number.MAX_SAFE_INTEGER && new Decimal(number).eq(double);
}
