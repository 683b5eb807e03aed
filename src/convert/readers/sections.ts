import { cellsOf, rowsOf } from "../../formats/word/wordml/structure.js";
import { append } from "../../package/xml/editing.js";
import { child, type XmlElement } from "../../package/xml/tree.js";
import { between } from "../document/paragraphs.js";
import { JAVA_METHODS } from "../expressions/filters.js";
import { parseExpression, parsePath, substitute } from "../expressions/parse.js";
import { closing, enclosing, not, opening, pairsOf, refused, step } from "../model.js";
import type { Expression, DialectReader, Step, Tag } from "../model.js";

const ITEM: Expression = { type: "context", up: 0 };
const turn = (builtin: string): Expression => ({ type: "turn", builtin });
const SPECIAL_NAMES = new Map<string, Expression>([
  ["this", ITEM],
  ["#this", ITEM],
  ["#root", ITEM],
  ["$index", turn("index")],
  ["_index", turn("index")],
  ...["is_first", "is_last", "has_next", "is_even_item", "is_odd_item"].map(
    (name) => [`_${name}`, turn(name)] as const,
  ),
]);

const WORDS = /^\p{L}[\p{L}\p{M}\p{N}_]*(?: +[\p{L}\p{M}\p{N}_]+)+$/u;
/** Such as an id. Nobody types a tag to print a constant. */
const NUMBERED_KEY = /^\d[\p{L}\p{N}_-]*$/u;
const OPERATOR = /^not | (?:and|or|eq|ne|gt|lt) /;

function valueOf(text: string): Expression {
  if (text === ".") return ITEM;
  if (NUMBERED_KEY.test(text) || (WORDS.test(text) && !OPERATOR.test(text))) return { type: "name", name: text };
  const parsed = parsePath(text) ?? parseExpression(text);
  const value = substitute(parsed, (part) => (part.type === "name" ? SPECIAL_NAMES.get(part.name) : undefined));
  return { ...value, key: text };
}

const print = (tag: Tag, text: string, as?: "picture" | "rich"): Step =>
  step(tag, () => ({ type: "print", value: valueOf(text), as }));
const section = (tag: Tag, text: string, covers?: Step["covers"]): Step =>
  opening(tag, () => ({ type: "section", value: valueOf(text) }), { label: text, covers });

function split(body: string): [sign: string, rest: string] {
  const text = body.trim();
  return [text.charAt(0), text.slice(1).trim()];
}

function readDocxtemplater(tag: Tag): Step {
  const [sign, rest] = split(tag.body);
  const [, unit, list] = /^(w:p|w:tr|w:tbl)\s+(.+)$/s.exec(rest) ?? [];
  if (sign === "#") return section(tag, rest);
  if (sign === "-" && list) return section(tag, list, unit as Step["covers"]);
  if (sign === "-") return refused(tag, "only a paragraph, a row or a table can be repeated", { role: "open" });
  if (sign === "^") return opening(tag, () => ({ type: "if", test: not(valueOf(rest)) }), { label: rest });
  if (sign === "/") return closing(tag, { label: rest });
  if (sign === "%" && rest.startsWith("%"))
    return { ...print(tag, rest.slice(1).trim(), "picture"), note: "centre its paragraph to centre the picture" };
  if (sign === "%") return print(tag, rest, "picture");
  if (sign === "@" || sign === "~") return print(tag, rest.replace(/^~\s*/, ""), "rich");
  const [, name, value] = /^\s*([\p{L}_][\p{L}\w]*)\s*=(?!=)(.+)$/su.exec(tag.body) ?? [];
  if (name) return step(tag, () => ({ type: "assign", name, value: valueOf(value!.trim()) }));
  return print(tag, tag.body.trim());
}

function readEasyTemplate(tag: Tag): Step {
  const [, body = "", loopOver = ""] = /^(.*?)(?:\[\s*loopOver\s*:\s*\W(\w+)\W\s*\])?\s*$/s.exec(tag.body)!;
  const [sign, rest] = split(body);
  const covers = new Map<string, Step["covers"]>([
    ["content", undefined],
    ["row", "w:tr"],
    ["column", "cells"],
    ["paragraph", "w:p"],
  ]);
  if (sign === "#" && loopOver && !covers.has(loopOver))
    return refused(tag, `loopOver is one of ${[...covers.keys()].join(", ")}`, { role: "open" });
  if (sign === "#") return section(tag, rest, covers.get(loopOver));
  // It never reads a closing tag's name.
  return sign === "/" ? closing(tag) : print(tag, body.trim());
}

function columnOf(tag: Tag): number {
  const row = enclosing(tag, "w:tr");
  return row ? cellsOf(row).indexOf(enclosing(tag, "w:tc")!) : -1;
}

function readPoiTag(tag: Tag): Step {
  const [sign, rest] = split(tag.body);
  if (sign === "?") return section(tag, rest);
  if (sign === "/") return closing(tag, { label: rest });
  if (sign === "@") return print(tag, rest, "picture");
  if (sign === "+" || sign === "*") return print(tag, rest, "rich");
  if (sign === "#")
    return refused(tag, `its table is built in code. Draw it in Word, with a row of \${${rest}[].name}`);
  return print(tag, sign === "=" ? rest : tag.body.trim());
}

function rowBelow(tag: Tag): XmlElement | undefined {
  const table = enclosing(tag, "w:tbl");
  const rows = table ? rowsOf(table) : [];
  return rows[rows.indexOf(enclosing(tag, "w:tr")!) + 1];
}

/** poi-tl's row loop: `{{goods}}` in one row repeats the `[name]` tags of the next. */
function readPoi(tags: readonly Tag[]): Step[] {
  const isBracketed = ({ source }: Tag): boolean => source.startsWith("[");
  const rows = groupByRow(tags);
  const heads = new Map<XmlElement, Tag>();
  for (const tag of tags) {
    const row = !isBracketed(tag) && parsePath(tag.body.trim()) && rowBelow(tag);
    if (row && !heads.has(row) && rows.get(row)?.some(isBracketed)) heads.set(row, tag);
  }
  const headTags = new Set(heads.values());
  return tags.flatMap((tag) => {
    const row = enclosing(tag, "w:tr");
    const head = row && heads.get(row);
    if (!head) return isBracketed(tag) || headTags.has(tag) ? [] : [readPoiTag(tag)];
    return inRowLoop(readPoiTag(tag), rows.get(row)!, head, head.body.trim());
  });
}

function groupByRow(tags: readonly Tag[]): Map<XmlElement | undefined, Tag[]> {
  const rows = new Map<XmlElement | undefined, Tag[]>();
  for (const tag of tags) append(rows, enclosing(tag, "w:tr"), tag);
  return rows;
}

/** The step, after the start of its row's loop if it is the row's first, and before the end if it is the last. */
function inRowLoop(own: Step, rowTags: readonly Tag[], head: Tag, list: string): Step[] {
  const node = enclosing(own.tag, "w:tr")!;
  const start = opening(head, () => ({ type: "list", list: valueOf(list) }), { position: { node, side: "before" } });
  const end = closing(head, { position: { node, side: "after" } });
  return [...(own.tag === rowTags[0] ? [start] : []), own, ...(own.tag === rowTags.at(-1) ? [end] : [])];
}

export const docxtemplater: DialectReader = {
  delimiters: [
    ["{{", "}}"],
    ["{", "}"],
  ],
  // Every filter is the application's own.
  filters: [],
  tagsSpanParagraphs: true,
  read: (tags) => tags.map(readDocxtemplater),
};

export const easyTemplateX: DialectReader = {
  ...docxtemplater,
  fillsPicturesByAltText: true,
  read(tags) {
    const steps = tags.map(readEasyTemplate);
    for (const [opener, closer] of pairsOf(steps)) {
      if (child(opener.tag.paragraph.node, "w:pPr", "w:numPr")) opener.loopCovers = "w:p";
      if (enclosing(opener.tag, "w:tc") === enclosing(closer.tag, "w:tc")) continue;
      opener.loopCovers = undefined;
      if (columnOf(opener.tag) === columnOf(closer.tag)) opener.covers ??= "cells";
    }
    return steps;
  },
};

export const poiTl: DialectReader = {
  delimiters: [["{{", "}}"]],
  pattern: (delimiters) => new RegExp(`${between(delimiters)}|\\[([@=]?[\\p{L}_#][\\p{L}\\p{N}_.+ ]{0,100})\\]`, "gu"),
  fillsPicturesByAltText: true,
  filters: JAVA_METHODS,
  read: readPoi,
};

export const phpWord: DialectReader = {
  delimiters: [["${", "}"]],
  filters: [],
  read(tags, options) {
    const blocks = new Set(tags.map(({ body }) => body.trim()).filter((body) => body.startsWith("/")));
    const rows = groupByRow(tags);
    const readTag = (tag: Tag): Step => {
      const [name = "", size] = tag.body.trim().split(":");
      if (name.startsWith("/")) return closing(tag, { label: name.slice(1) });
      if (blocks.has(`/${name}`)) return section(tag, name);
      if (size === undefined) return print(tag, name);
      return { ...print(tag, name, "picture"), note: "its size is left out. Insert a placeholder to set it" };
    };
    return tags.flatMap((tag) => {
      const row = enclosing(tag, "w:tr");
      const head = row && rows.get(row)!.find(({ body }) => options.rows.includes(body.trim()));
      return head ? inRowLoop(readTag(tag), rows.get(row)!, head, head.body.trim()) : [readTag(tag)];
    });
  },
};
