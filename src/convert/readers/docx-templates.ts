import { parseExpression, substitute } from "../expressions/parse.js";
import { call, closing, enclosing, literal, namesIn, NotCarried, opening, pairsOf, silent, step } from "../model.js";
import type { Expression, DialectReader, Statement, Step, Tag } from "../model.js";

const COMMAND =
  /^(?:(FOR|END-FOR|IF|END-IF|INS|EXEC|IMAGE|LINK|HTML|ALIAS|QUERY|CMD_NODE)(?![\w.-])|([=!]))?\s*(.*?);?$/s;

const GLOBALS = /^(Math|JSON|Object|Date|Intl|Array)$/;
const GLOBAL_FUNCTIONS = /^(round|floor|ceil|abs|keys|values)$/;

function fromJavaScript(part: Expression): Expression | undefined {
  if (part.type === "name" && part.name === "$idx") return { type: "turn", builtin: "index" };
  if (part.type === "name" && GLOBALS.test(part.name))
    throw new NotCarried(`JavaScript's ${part.name} has no translation. Send the result as a field`);
  if (part.type === "call" && part.name === "join" && part.args.length === 1)
    return call("join", substitute(part.args[0]!, fromJavaScript), literal(","));
  if (part.type !== "call" || part.args.length !== 2 || !GLOBAL_FUNCTIONS.test(part.name)) return undefined;
  const [holder, argument] = part.args as [Expression, Expression];
  if (holder.type !== "name" || !GLOBALS.test(holder.name)) return undefined;
  return call(part.name, substitute(argument, fromJavaScript));
}

const valueOf = (text: string): Expression => substitute(parseExpression(text), fromJavaScript);

function link(text: string): Statement {
  const [, url, label] = /^\(?\s*\{\s*url\s*:(.+?)(?:,\s*label\s*:(.+?))?,?\s*\}\s*\)?$/s.exec(text) ?? [];
  if (!url) throw new NotCarried("type ${url?link(label)} in its place");
  return { type: "link", url: valueOf(url), label: valueOf(label ?? url) };
}

function loop(text: string): Statement {
  const [, variable, list] = /^(\S+)\s+IN\s+(.+)$/is.exec(text) ?? [];
  if (!list) throw new NotCarried("it is not of the form `FOR item IN list`");
  return { type: "list", list: valueOf(list), variable: `$${variable}` };
}

function assignment(text: string): Statement {
  const [, name, value] = /^([\p{L}_][\p{L}\w]*)\s*=(?![=>])(.+)$/su.exec(text) ?? [];
  if (!name) throw new NotCarried("it runs code. Do that work in the application, and send the result");
  return { type: "assign", name, value: valueOf(value!) };
}

function readCommand(tag: Tag, text: string): Step {
  // The engine takes its commands in any case, but `image` or `link` alone is a field.
  const typed = text.replace(/^(?:(?:for|if|ins)(?=\s)|end-(?:for|if))/i, (word) => word.toUpperCase());
  const [, word, sign, rest = ""] = COMMAND.exec(typed)!;
  const print = (as?: "picture" | "rich", note?: string): Step =>
    step(tag, () => ({ type: "print", value: valueOf(rest), as }), { note });
  switch (word ?? sign) {
    case "FOR":
      return opening(tag, () => loop(rest), { label: "FOR" });
    case "IF":
      return opening(tag, () => ({ type: "if", test: valueOf(rest) }), { label: "IF" });
    case "END-FOR":
    case "END-IF":
      return closing(tag, { label: word!.slice("END-".length) });
    case "EXEC":
    case "!":
      return step(tag, () => assignment(rest));
    case "IMAGE":
      return print("picture", "the data changes: send the picture as Base64. A placeholder sets its size");
    case "HTML":
      return print("rich");
    case "LINK":
      return step(tag, () => link(rest));
    case "QUERY":
      return silent(tag, text, { note: "docgate runs no query. Send its result as the data" });
    case "ALIAS":
    case "CMD_NODE":
      return silent(tag, text);
    default:
      return print();
  }
}

/** A loop whose tags stand in cells of their own in one row repeats the cell between them. */
function markColumns(steps: readonly Step[]): void {
  for (const [opener, each] of pairsOf(steps)) {
    if (opener.label !== "FOR") continue;
    const shares = (name: string): boolean => enclosing(opener.tag, name) === enclosing(each.tag, name);
    const isAlone = ({ tag }: Step): boolean => tag.paragraph.text.trim() === tag.source;
    if (shares("w:tr") && !shares("w:tc") && isAlone(opener) && isAlone(each)) opener.covers = "cells";
  }
}

export const docxTemplates: DialectReader = {
  delimiters: [
    ["+++", "+++"],
    ["{{", "}}"],
    ["{", "}"],
  ],
  filters: namesIn(`toUpperCase, toLowerCase, trim, String, toString, parseInt, Number, parseFloat, toFixed, reverse,
    replaceAll, split, startsWith, endsWith, substring, padStart, padEnd, filter, map, includes, join`),
  tagsSpanParagraphs: true,
  read(tags) {
    const aliases = new Map<string, string>();
    const steps = tags.map((tag) => {
      const text = tag.body.trim();
      const [, name, command] = /^ALIAS\s+(\S+)\s+(.+)$/s.exec(text) ?? [];
      if (name) aliases.set(`*${name}`, command!);
      return readCommand(tag, aliases.get(text) ?? text);
    });
    markColumns(steps);
    return steps;
  },
};
