import { replaceRuns, resultProperties } from "../../formats/word/typed/draft/field-runs.js";
import { mergeFieldsIn } from "../../formats/word/typed/reading/merge-fields.js";
import { instructionWords } from "../../formats/word/wordml/field-codes.js";
import { runOf, textElement } from "../../formats/word/wordml/structure.js";
import type { XmlElement } from "../../package/xml/tree.js";
import { JAVA_METHODS } from "../expressions/filters.js";
import { parseExpression, substitute } from "../expressions/parse.js";
import { branch, closing, enclosing, NotCarried, opening, refused, silent, step } from "../model.js";
import type { Expression, DialectReader, Statement, Step, Tag } from "../model.js";

const ARGUMENTS = String.raw`\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
/** XDocReport's way to move what a merge field holds out of its cell. */
const MOVE = String.raw`@(?:before|after)-(?:row|table(?:-cell)?|w:[a-z]+)`;
const DIRECTIVE = String.raw`#\{?(?:(?:foreach|if|elseif|set|macro|define|parse|include|evaluate)\}?\s*${ARGUMENTS}|(?:else|end|break|stop)\b\}?)`;
const REFERENCE = String.raw`\$!?(?:\{[^{}]{1,500}\}|[A-Za-z]\w*(?:\.[A-Za-z]\w*(?:${ARGUMENTS})?|\[(?:\d+|[$'"][^\]]{1,100})\])*)`;
const COMMENT = String.raw`#\*.{0,2000}?\*#`;
/** An escape, unparsed text, a directive whose brackets do not close, a macro's call, or a move of anything else. */
const OTHER_SYNTAX = String.raw`\\[$#]!?\{?[A-Za-z]\w*\}?|#\[\[|#(?:foreach|if|elseif|set)\s*\(|#@?[A-Za-z]\w*(?=\(\s*\$)|${MOVE}`;
const TURNS = new Map(
  Object.entries({ count: "counter", index: "index", hasNext: "has_next", first: "is_first", last: "is_last" }),
);
const OLD_TURNS = new Map(Object.entries({ $velocityCount: "counter", $velocityHasNext: "has_next" }));

/** A move at the start of a merge field holds for all that the field has. */
function moveEach(text: string): string {
  const [, move, rest = ""] = new RegExp(`^(${MOVE})(.*)$`, "s").exec(text) ?? [];
  if (!move) return text;
  const pieces = rest.split(new RegExp(`(${DIRECTIVE})`)).filter((piece) => piece.trim());
  return pieces.map((piece) => move + piece).join("");
}

/** XDocReport keeps each reference and directive in a merge field. */
function unwrapFields(root: XmlElement): void {
  for (const isMarked of [true, false]) {
    for (const field of mergeFieldsIn(root, isMarked)) {
      const typed = field.code.instruction.replace(/^\s*MERGEFIELD|\\\*\s*\w+/gi, "").trim();
      const text = typed.startsWith('"') ? instructionWords(typed)[0]! : typed;
      if (!/[$#]/.test(text)) continue;
      const properties = resultProperties(field);
      replaceRuns(field.parent, field.begin, field.end, () => [runOf(properties, textElement(moveEach(text)))]);
    }
  }
}

function fromJava(part: Expression): Expression | undefined {
  if (part.type === "literal" && String(part.value).includes("$")) throw new NotCarried("its text holds a reference");
  if (part.type === "name") {
    const builtin = OLD_TURNS.get(part.name);
    return builtin ? { type: "turn", builtin } : { ...part, name: part.name.replace(/^\$/, "") };
  }
  if (part.type === "member" && part.of.type === "name" && part.of.name === "$foreach") {
    const builtin = TURNS.get(part.name);
    if (!builtin) throw new NotCarried(`$foreach.${part.name} has no translation`);
    return { type: "turn", builtin };
  }
  if (part.type !== "call" || part.args.length !== 1 || !/^get[A-Z]/.test(part.name)) return undefined;
  const name = part.name.replace(/^get(.)/, (_, first: string) => first.toLowerCase());
  return { type: "member", of: substitute(part.args[0]!, fromJava), name };
}

function valueOf(text: string): Expression {
  return substitute(parseExpression(text.replace(/\$!/g, "$").replace(/\$\{([^{}]*)\}/g, "$$$1")), fromJava);
}

function binding(word: string, text: string): Statement {
  const [, name, value] = /^\s*\$\{?(\w+)\}?\s*(?:in\s|=)(.+)$/s.exec(text) ?? [];
  if (!name) throw new NotCarried("it must name one variable");
  if (word === "set") return { type: "assign", name, value: valueOf(value!) };
  return { type: "list", list: valueOf(value!), variable: name };
}

function readDirective(tag: Tag, word: string, text: string): Step {
  if (word === "foreach") return opening(tag, () => binding(word, text));
  if (word === "if") return opening(tag, () => ({ type: "if", test: valueOf(text) }));
  if (word === "elseif") return branch(tag, () => ({ type: "elseif", test: valueOf(text) }));
  if (word === "else") return branch(tag, () => ({ type: "else" }));
  if (word === "end") return closing(tag);
  if (word === "set") return step(tag, () => binding(word, text));
  return refused(tag, `#${word} has no translation`, word === "macro" || word === "define" ? { role: "open" } : {});
}

function readTag(tag: Tag): Step {
  const { body } = tag;
  if (body.startsWith("$")) return step(tag, () => ({ type: "print", value: valueOf(body) }));
  if (body.startsWith("#*")) return silent(tag, body.slice("#*".length, -"*#".length));
  const [, move, word, text = ""] = /^(@[^#]+)?#\{?(\w+)\}?\s*(?:\((.*)\))?$/s.exec(body) ?? [];
  if (!word) return refused(tag, "only references, comments and whole directives have a translation");
  const own = readDirective(tag, word, text);
  if (!move) return own;
  const node = enclosing(tag, "w:tr");
  if (!node || !move.endsWith("-row"))
    return refused(tag, "only a move before or after the tag's own row has a translation", { role: own.role });
  if (move === "@after-row") return { ...own, position: { node, side: "after" } };
  return { ...own, position: { node, side: "before" }, covers: own.role === "open" ? "w:tr" : undefined };
}

/** A moved directive counts from where it goes, and not from where it was typed. */
function inMovedOrder(steps: readonly Step[]): Step[] {
  const rankOf = ({ position }: Step, index: number): number => {
    if (!position) return index;
    const isInRow = ({ tag }: Step): boolean => tag.paragraph.ancestors.includes(position.node);
    return position.side === "before" ? steps.findIndex(isInRow) - 0.25 : steps.findLastIndex(isInRow) + 0.25;
  };
  const ranks = new Map(steps.map((each, index) => [each, rankOf(each, index)]));
  return steps.toSorted((left, right) => ranks.get(left)! - ranks.get(right)!);
}

export const velocity: DialectReader = {
  delimiters: [["${", "}"]],
  pattern: () => new RegExp(`(?:${MOVE})?${DIRECTIVE}|${REFERENCE}|${COMMENT}|${OTHER_SYNTAX}`, "g"),
  filters: JAVA_METHODS,
  prepare: unwrapFields,
  read: (tags) => inMovedOrder(tags.map(readTag)),
};
