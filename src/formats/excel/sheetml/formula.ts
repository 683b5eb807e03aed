import { parseA1Ref, parseStructRef, tokenize, type Token } from "@borgar/fx/xlsx";
import { LAST_COLUMN, LAST_ROW, lettersOf, type Area, type Lines } from "../../../package/spreadsheet/area.js";
import { decodeString } from "../../../package/spreadsheet/string-escapes.js";
import type { Argument } from "./arguments.js";
import { usesOf, type Use } from "./uses.js";

/** The rows or columns of a reference. A fixed end has a `$`. */
export interface Span extends Lines {
  firstFixed: boolean;
  lastFixed: boolean;
  /** True for the rows of `A:A`, which are not written. */
  isWhole: boolean;
}

interface Written extends Use {
  text: string;
  /** `Prices!`, or empty. */
  prefix: string;
  /** None for the formula's own sheet, two for `Jan:Mar!`. */
  sheets: string[];
}

export interface RangeReference extends Written, Area {
  type: "range";
  rows: Span;
  columns: Span;
  /** True for `E4`, false for `E4:E4`. */
  isCell: boolean;
}

export interface NameReference extends Written {
  type: "name";
  name: string;
}

export interface TableReference extends Written {
  type: "table";
  /** Empty inside the table itself. */
  table: string;
  columns: string[];
  sections: string[];
}

export type Reference = RangeReference | NameReference | TableReference;

/** A formula as the references that it makes and the text between them. */
export interface Formula {
  references: Reference[];
  /** One more than the references. */
  between: string[];
  /** With the cell `A1` for the first reference, `A2` for the second, and so on. */
  tokens: Token[];
}

/** `outermost` is what a reference is taken as when it is the whole formula, as in a name or a chart. */
export function readFormula(text: string, outermost?: Argument, isArray = false): Formula {
  const tokens = joinLostReferences(tokenize(text, { mergeRefs: true, negativeNumbers: false }));
  const uses = usesOf(tokens, outermost, isArray);
  const formula: Formula = { references: [], between: [""], tokens: [] };
  for (const token of tokens) {
    const reference = readReference(token, uses.get(token)!);
    if (reference) {
      formula.tokens.push({ type: "range", value: `A${formula.references.push(reference)}` });
      formula.between.push("");
    } else {
      // A reference into another workbook must not pass for one of the stand-ins.
      formula.tokens.push(token.type === "range" ? { type: "range_named", value: "elsewhere" } : token);
      formula.between[formula.between.length - 1] += token.value;
    }
  }
  return formula;
}

function writeFormula({ references, between }: Formula, write: (reference: Reference) => string): string {
  return references.reduce((text, reference, index) => text + write(reference) + between[index + 1], between[0]!);
}

/** The formula as Excel would paste it so many rows and columns away. */
export function shiftFormula(formula: Formula, rows: number, columns: number): string {
  return writeFormula(formula, (reference) => {
    if (reference.type !== "range") return reference.text;
    const area = {
      rows: shift(reference.rows, rows, LAST_ROW),
      columns: shift(reference.columns, columns, LAST_COLUMN),
    };
    return reference.prefix + rangeText(area, reference);
  });
}

function shift({ first, last, firstFixed, lastFixed, isWhole }: Span, by: number, size: number): Lines {
  const move = (line: number, isFixed: boolean): number =>
    isFixed || isWhole ? line : ((line + by + size - 1) % size) + 1;
  return { first: move(first, firstFixed), last: move(last, lastFixed) };
}

/** The area with the `$` signs and the form of the reference. */
export function rangeText({ rows, columns }: Area, like: RangeReference): string {
  const start =
    end(like.columns, like.columns.firstFixed, lettersOf(columns.first)) +
    end(like.rows, like.rows.firstFixed, rows.first);
  if (like.isCell && rows.first === rows.last && columns.first === columns.last) return start;
  return `${start}:${end(like.columns, like.columns.lastFixed, lettersOf(columns.last))}${end(like.rows, like.rows.lastFixed, rows.last)}`;
}

function end({ isWhole }: Span, isFixed: boolean, line: string | number): string {
  if (isWhole) return "";
  return isFixed ? `$${line}` : `${line}`;
}

/** `Sheet1!#REF!` comes as three tokens, and must follow its sheet's name as one. */
function joinLostReferences(tokens: Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of tokens) {
    const isLost = token.type === "error" && joined.at(-1)?.value === "!" && joined.at(-2)?.type.startsWith("context");
    if (!isLost) joined.push(token);
    else joined.push({ type: "lost", value: `${joined.splice(-2)[0]!.value}!${token.value}` });
  }
  return joined;
}

/** Undefined for any other token, and for a reference into another workbook. */
function readReference({ type, value: text }: Token, use: Use): Reference | undefined {
  if (type === "structured") {
    const { workbookName, table = "", columns = [], sections = [] } = parseStructRef(text) ?? { workbookName: "?" };
    if (workbookName) return undefined;
    return { type: "table", ...use, text, prefix: "", sheets: [], table, columns: columns.map(decodeString), sections };
  }
  if (!type.startsWith("range") && type !== "lost") return undefined;
  const prefix = /^('(?:[^']|'')*'|[^!#]*)!/.exec(text)?.[0] ?? "";
  if (prefix.includes("[")) return undefined;
  const names = decodeString(prefix.slice(0, -1)).replace(/^'|'$/g, "").replaceAll("''", "'");
  const written = { ...use, text, prefix, sheets: names ? names.split(":") : [] };
  const rest = text.slice(prefix.length);
  const parsed = type === "lost" ? undefined : parseA1Ref(rest);
  if (!parsed || !("range" in parsed)) return { type: "name", ...written, name: rest };
  const { top, left, bottom, right, $top, $left, $bottom, $right } = parsed.range;
  const rows = spanOf(top, bottom, $top, $bottom, LAST_ROW);
  const columns = spanOf(left, right, $left, $right, LAST_COLUMN);
  return { type: "range", ...written, rows, columns, isCell: !rest.includes(":") };
}

type Index = number | null | undefined;
type Flag = boolean | null | undefined;

function spanOf(first: Index, last: Index, firstFixed: Flag, lastFixed: Flag, size: number): Span {
  const isWhole = typeof first !== "number";
  return {
    first: (first ?? 0) + 1,
    last: (last ?? size - 1) + 1,
    firstFixed: isWhole || Boolean(firstFixed),
    lastFixed: isWhole || Boolean(lastFixed),
    isWhole,
  };
}
