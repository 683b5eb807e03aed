import Handlebars from "handlebars";
import { between } from "../document/paragraphs.js";
import { descend } from "../expressions/parse.js";
import { binary, branch, closing, literal, not, NotCarried, opening } from "../model.js";
import { refused, silent, step, typedCall } from "../model.js";
import type { Expression, DialectReader, Statement, Step, Tag } from "../model.js";

const TURNS = new Map(Object.entries({ index: "index", first: "is_first", last: "is_last" }));
const OPERATORS = new Map(
  Object.entries({ eq: "==", ne: "!=", gt: ">", gte: ">=", lt: "<", lte: "<=", and: "&&", or: "||" }),
);
/** jsreport's helpers that repeat what they stand in. */
const COVERS = new Map<string, Step["covers"]>([
  ["docxList", "w:p"],
  ["docxTable", "w:tr"],
]);

function fromPath({ data, depth, parts, original }: hbs.AST.PathExpression): Expression {
  const [first = "", ...rest] = parts;
  if (data && first === "root") return descend({ type: "context", up: Infinity }, rest);
  if (data && !TURNS.has(first)) throw new NotCarried(`@${first} has no translation`);
  if (data) return { type: "turn", builtin: TURNS.get(first)! };
  if (/^(\.|this\b)/.test(original)) return descend({ type: "context", up: depth }, parts);
  return descend({ type: "name", name: first }, rest);
}

function fromNode(node: hbs.AST.Node): Expression {
  if (node.type === "PathExpression") return fromPath(node as hbs.AST.PathExpression);
  if (node.type.endsWith("Literal")) return literal((node as hbs.AST.StringLiteral).value ?? null);
  const { path, params, hash } = node as hbs.AST.SubExpression;
  if (hash) throw new NotCarried(`the option ${hash.pairs[0]!.key} has no translation`);
  if (params.length === 0) return fromNode(path);
  const args = params.map(fromNode);
  const operator = OPERATORS.get(path.original);
  const isChain = operator === "&&" || operator === "||";
  if (operator && (isChain || args.length === 2)) return args.reduce((left, right) => binary(operator, left, right));
  return path.original === "not" && args.length === 1 ? not(args[0]!) : typedCall(path.original, args);
}

/** Parsing runs nothing. */
function valueOf(text: string): Expression {
  const straight = text
    .replace(/^\((.*)\)$/s, "$1")
    .replace(/[“”„]/g, '"')
    .replace(/[‘’]/g, "'");
  let program: hbs.AST.Program;
  try {
    program = Handlebars.parse(`{{${straight}}}`);
  } catch {
    throw new NotCarried("Handlebars cannot read it");
  }
  if (program.body[0]?.type !== "MustacheStatement") throw new NotCarried("a partial or decorator has no translation");
  return fromNode(program.body[0]);
}

function block(helper: string, rest: string): Statement {
  if (rest === "") return { type: "section", value: valueOf(helper) };
  if (helper === "if") return { type: "if", test: valueOf(rest) };
  if (helper === "unless") return { type: "if", test: not(valueOf(rest)) };
  if (helper === "with") return { type: "with", value: valueOf(rest) };
  if (helper !== "each" && !COVERS.has(helper)) throw new NotCarried(`${helper} is the application's own block`);
  if (/\s[\w]+=/.test(rest)) throw new NotCarried("its options have no translation. <#columns> repeats a cell");
  const [, list = rest, variable] = /^(.*?)\s+as\s+\|\s*(\w+)\s*\|$/s.exec(rest) ?? [];
  return { type: "list", list: valueOf(list), variable };
}

function readTag(tag: Tag): Step {
  const body = tag.body.replace(/^~|~$/g, "").trim();
  const [, sign, word = "", rest = ""] = /^([#^/!]?)\s*(\S*)\s*(.*)$/s.exec(body)!;
  if (tag.source.startsWith("\\")) return refused(tag, "it is escaped. Type it as plain text");
  if (sign === "!") return silent(tag, body.slice(1));
  if (sign === "/") return closing(tag, { label: word });
  if (sign === "#") return opening(tag, () => block(word, rest), { label: word, covers: COVERS.get(word) });
  if (body === "else" || body === "^") return branch(tag, () => ({ type: "else" }));
  if (sign === "^") return opening(tag, () => ({ type: "if", test: not(valueOf(word)) }), { label: word });
  const note = tag.source.includes("{{{") ? "XML in its value now prints as text. ?rich takes HTML" : undefined;
  if (word !== "else") return step(tag, () => ({ type: "print", value: valueOf(body) }), { note });
  if (!rest.startsWith("if ")) return refused(tag, "only else and else if have a translation");
  return branch(tag, () => ({ type: "elseif", test: valueOf(rest.slice("if ".length)) }));
}

export const handlebars: DialectReader = {
  delimiters: [["{{", "}}"]],
  pattern(delimiters) {
    const tags = `${between(["{{{", "}}}"])}|${between(delimiters)}`;
    // A tilde inside the delimiter takes the spaces and breaks beside the tag.
    return new RegExp(String.raw`(?:\\|\s{1,200}(?=\{\{~))?(?:${tags})(?:(?<=~\}\})\s+)?`, "g");
  },
  // Every helper is the application's own.
  filters: [],
  hasStrictScopes: true,
  read: (tags) => tags.map(readTag),
};
