import { between, escapePattern } from "../document/paragraphs.js";
import { placeAtRowEdges } from "../document/row-edges.js";
import { parseExpression, substitute } from "../expressions/parse.js";
import { branch, call, closing, enclosing, literal, namesIn, NotCarried, opening } from "../model.js";
import { pairsOf, refused, silent, step } from "../model.js";
import type { Expression, DialectReader, Statement, Step, Tag } from "../model.js";

const STATEMENT = ["{%", "%}"] as const;
/** docxtpl prints these without the underscore. */
const ESCAPED = String.raw`\{_[{%]|[}%]_\}`;
const TURNS = new Map(Object.entries({ index: "counter", index0: "index", first: "is_first", last: "is_last" }));
const COVERAGE: Record<string, Partial<Step>> = {
  p: { clears: "w:p" },
  tr: { clears: "w:tr" },
  tc: { covers: "cells" },
};
const OTHER_BLOCKS = /^(macro|call|filter|block|with|raw|set|autoescape)$/;
const MERGES = new Map([
  ["vm", "merge"],
  ["hm", 'merge("left")'],
] as const);

/** docassemble's functions that take a variable's or a file's name as text. */
const BY_NAME = /^(defined|showifdef|include_docx_template)$/;

function byName(name: string, [argument, ...rest]: Expression[]): Expression | undefined {
  if (argument?.type !== "literal") return undefined;
  if (name === "include_docx_template")
    return {
      type: "name",
      name: String(argument.value)
        .replace(/\.docx$/i, "")
        .replace(/[^\p{L}\p{N}]+/gu, "_"),
    };
  return call(name === "defined" ? "is defined" : "default", valueOf(String(argument.value)), ...rest);
}

function valueOf(text: string): Expression {
  return substitute(parseExpression(text, "jinja"), (part) => {
    if (part.type === "call" && BY_NAME.test(part.name)) return byName(part.name, part.args);
    const [target] = part.type === "call" && part.isMethod ? part.args : [];
    if (target?.type === "name" && target.name === "loop") throw new NotCarried("a loop's methods have no translation");
    if (part.type !== "member" || part.of.type !== "name" || part.of.name !== "loop") return undefined;
    const builtin = TURNS.get(part.name);
    if (!builtin) throw new NotCarried(`loop.${part.name} has no translation`);
    return { type: "turn", builtin };
  });
}

function loop(text: string): Statement {
  const [, key, variable, source, test] =
    /^(?:([\p{L}\w]+)\s*,\s*)?([\p{L}\w]+)\s+in\s+(.+?)(?:\s+if\s+(.+))?$/su.exec(text) ?? [];
  if (!variable || !source) throw new NotCarried("it is not of the form `for item in list`");
  const list = valueOf(source);
  if (key) {
    if (list.type !== "call" || list.name !== "items" || test) throw new NotCarried("only .items() can be unpacked");
    return { type: "list", list: list.args[0]!, key, variable };
  }
  if (!test) return { type: "list", list, variable };
  return {
    type: "list",
    list: call("filter", list, { type: "lambda", parameter: variable, body: valueOf(test) }),
    variable,
  };
}

function readStatement(tag: Tag): Step {
  const [, unit = "", word = "", rest = ""] = /^[-+]?(?:(p|tr|tc|r)\s)?\s*(\w*)\s*(.*?)[-+:\s]*$/s.exec(tag.body)!;
  const coverage = COVERAGE[unit];
  const [, name, value] = /^([\p{L}\w]+)\s*=(.+)$/su.exec(rest) ?? [];
  if (word === "for") return opening(tag, () => loop(rest), { label: word, ...coverage });
  if (word === "if") return opening(tag, () => ({ type: "if", test: valueOf(rest) }), { label: word, ...coverage });
  if (word === "elif") return { ...branch(tag, () => ({ type: "elseif", test: valueOf(rest) })), ...coverage };
  if (word === "else" && rest) return refused(tag, "else takes no condition. Type elif", { role: "branch" });
  if (word === "else") return { ...branch(tag, () => ({ type: "else" })), ...coverage };
  if (word.startsWith("end")) return closing(tag, { label: word.slice("end".length), ...coverage });
  if (word === "set" && name) return step(tag, () => ({ type: "assign", name, value: valueOf(value!) }), coverage);
  if (word === "cellbg") return step(tag, () => ({ type: "paint", builtin: "fill", colour: valueOf(rest) }));
  if (word === "break" || word === "continue")
    return step(tag, () => ({ type: "markup", text: `<#${word}>` }), coverage);
  const opens = OTHER_BLOCKS.test(word) && !(word === "set" && rest.includes("="));
  return refused(tag, `${word || "it"} has no translation`, opens ? { role: "open", label: word } : {});
}

function readTag(tag: Tag): Step {
  const source = tag.source.trim();
  if (new RegExp(`^(?:${ESCAPED})$`).test(source))
    return step(tag, () => ({ type: "print", value: literal(source.replace("_", "")) }));
  if (source.startsWith("{%")) return readStatement(tag);
  if (source.startsWith("{#")) return silent(tag, tag.body, tag.body.startsWith("tr ") ? COVERAGE.tr : {});
  const [, unit, text = ""] = /^-?(?:(p|r)\s+(?=[\p{L}_]))?(.*?)-?$/su.exec(tag.body)!;
  return step(tag, () => ({ type: "print", value: valueOf(text), as: unit ? "rich" : undefined }));
}

/** `{% vm %}` and `{% hm %}` merge their cell, which the cell's value does in docgate. */
function carryMerge(merge: Step, steps: readonly Step[]): void {
  const as = MERGES.get(merge.tag.body.trim() as "vm");
  if (!as) return;
  const cell = enclosing(merge.tag, "w:tc");
  const prints = steps.filter(({ tag, statement }) => statement.type === "print" && enclosing(tag, "w:tc") === cell);
  const statement = prints[0]?.statement;
  if (!cell || prints.length !== 1 || statement?.type !== "print") return;
  statement.as = as;
  merge.statement = { type: "markup", text: "" };
  merge.note = "the cell now merges for as long as its value stays the same";
}

/** What a loop sets in Jinja is forgotten after each item, while docgate keeps it. */
function noteLoopVariables(steps: readonly Step[]): void {
  const assigned = ({ statement }: Step): string | undefined =>
    statement.type === "assign" ? statement.name : undefined;
  for (const [opener, closer] of pairsOf(steps).filter(([{ label }]) => label === "for")) {
    const start = steps.indexOf(opener);
    const earlier = new Set(steps.slice(0, start).flatMap((each) => assigned(each) ?? []));
    for (const each of steps.slice(start, steps.indexOf(closer))) {
      const name = assigned(each);
      if (name && earlier.has(name)) each.note = `${name} now keeps this value after the item, where Jinja forgot it`;
    }
  }
}

export const jinja: DialectReader = {
  delimiters: [["{{", "}}"]],
  pattern(delimiters) {
    const tags = [delimiters, STATEMENT, ["{#", "#}"] as const].map(between).join("|");
    // A hyphen inside the delimiter takes the spaces and breaks beside the tag.
    return new RegExp(`(?:\\s{1,200}(?=\\{[%{]-))?(?:${ESCAPED}|${tags})(?:(?<=-[%}]\\})\\s+)?`, "g");
  },
  opener: ([open]) => `${escapePattern(open)}|\\{%`,
  filters: namesIn(`upper, lower, capitalize, title, trim, strip, e, escape, safe, list, string, int, float, abs, first,
    last, min, max, reverse, unique, keys, values, replace, split, startswith, endswith, batch, length, count, join, map,
    sum, sort, default, d, round, format, strftime, range, is defined, is none, is undefined, is even, is odd, is string,
    is mapping, is sequence, is true, is false, is number`),
  tagsSpanParagraphs: true,
  joins: (text, next) => text.endsWith("-%}") || next.startsWith("{%-"),
  read(tags) {
    const steps = tags.map(readTag);
    for (const each of steps) carryMerge(each, steps);
    noteLoopVariables(steps);
    placeAtRowEdges(steps, new RegExp(between(STATEMENT), "g"));
    return steps;
  },
};
