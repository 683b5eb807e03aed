import { replaceRuns, resultProperties } from "../../formats/word/typed/draft/field-runs.js";
import { mergeFieldsIn } from "../../formats/word/typed/reading/merge-fields.js";
import { instructionWords } from "../../formats/word/wordml/field-codes.js";
import { runOf, textElement } from "../../formats/word/wordml/structure.js";
import type { XmlElement } from "../../package/xml/tree.js";
import { parseExpression, substitute } from "../expressions/parse.js";
import { branch, closing, NotCarried, opening, refused, step } from "../model.js";
import type { Expression, DialectReader, Statement, Step, Tag } from "../model.js";

const ARGUMENTS = String.raw`\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
const DIRECTIVE = String.raw`(?:@(?:before|after)-row)?#\{?(?:(?:foreach|if|elseif|set|macro|parse|include|evaluate)\}?\s*${ARGUMENTS}|(?:else|end)\b\}?)`;
const REFERENCE = String.raw`\$!?(?:\{[^{}]{1,500}\}|[A-Za-z]\w*(?:\.[A-Za-z]\w*(?:${ARGUMENTS})?)*)`;
const TURNS = new Map(
  Object.entries({ count: "counter", index: "index", hasNext: "has_next", first: "is_first", last: "is_last" }),
);

/** XDocReport keeps each reference and directive in a merge field. */
function unwrapFields(root: XmlElement): void {
  for (const isMarked of [true, false]) {
    for (const field of mergeFieldsIn(root, isMarked)) {
      const typed = field.code.instruction.replace(/^\s*MERGEFIELD|\\\*\s*\w+/gi, "").trim();
      const text = typed.startsWith('"') ? instructionWords(typed)[0]! : typed;
      if (!/[$#]/.test(text)) continue;
      const properties = resultProperties(field);
      replaceRuns(field.parent, field.begin, field.end, () => [runOf(properties, textElement(text))]);
    }
  }
}

function fromJava(part: Expression): Expression | undefined {
  if (part.type === "literal" && String(part.value).includes("$")) throw new NotCarried("its text holds a reference");
  if (part.type === "name") {
    return part.name === "$velocityCount"
      ? { type: "turn", builtin: "counter" }
      : { ...part, name: part.name.replace(/^\$/, "") };
  }
  if (part.type === "member" && part.of.type === "name" && part.of.name === "$foreach" && TURNS.has(part.name))
    return { type: "turn", builtin: TURNS.get(part.name)! };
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

function readTag(tag: Tag): Step {
  const [, row, word, text = ""] = /^(@\w+-row)?#\{?(\w+)\}?\s*(?:\((.*)\))?$/s.exec(tag.body) ?? [];
  const covers = row ? "w:tr" : undefined;
  if (!word) return step(tag, () => ({ type: "print", value: valueOf(tag.body) }));
  if (word === "foreach") return opening(tag, () => binding(word, text), { covers });
  if (word === "if") return opening(tag, () => ({ type: "if", test: valueOf(text) }), { covers });
  if (word === "elseif") return branch(tag, () => ({ type: "elseif", test: valueOf(text) }));
  if (word === "else") return branch(tag, () => ({ type: "else" }));
  if (word === "end") return closing(tag);
  if (word === "set") return step(tag, () => binding(word, text));
  return refused(tag, `#${word} has no translation`, word === "macro" ? { role: "open" } : {});
}

export const velocity: DialectReader = {
  delimiters: [["${", "}"]],
  pattern: () => new RegExp(`${DIRECTIVE}|${REFERENCE}`, "g"),
  prepare: unwrapFields,
  read: (tags) => tags.map(readTag),
};
