import { MarkerError } from "../fault.js";
import type { BinaryOperator, Expression, Tag } from "../syntax.js";
import type { ExpressionParser } from "./expression-parser.js";
import type { Lexer } from "./lexer.js";
import { toSnakeCase } from "./make-builtin.js";

/** Reads what follows a directive's name into its tag. */
type Read = (tag: Tag, lexer: Lexer, parser: ExpressionParser) => void;

interface Directive {
  role: Tag["role"];
  read?: Read;
  /** True when it has a closing tag although its role is not "open". */
  mayClose?: boolean;
}

const value: Read = (tag, _, parser) => {
  tag.expressions.push(parser.expression());
};

const values: Read = (tag, lexer, parser) => {
  while (parser.startsExpression()) {
    value(tag, lexer, parser);
    lexer.accept(",");
  }
};

const loopVariable: Read = (tag, lexer) => {
  lexer.expect("as");
  tag.binds.push(lexer.name('a name after "as"'));
  if (lexer.accept(",")) tag.binds.push(lexer.name("a name for the map's values"));
};

const loop: Read = (tag, lexer, parser) => {
  value(tag, lexer, parser);
  if (tag.name === "columns" || lexer.peek().type === "name") loopVariable(tag, lexer, parser);
};

/** `<#sheet if paid>` binds no name; `<#sheet regions as region>` does. */
const sheet: Read = (tag, lexer, parser) => {
  const isCondition = lexer.accept("if");
  value(tag, lexer, parser);
  if (!isCondition) loopVariable(tag, lexer, parser);
};

const nameThenValue =
  (keyword: string): Read =>
  (tag, lexer, parser) => {
    tag.binds.push(lexer.name("a name"));
    lexer.expect(keyword);
    value(tag, lexer, parser);
  };

const namedValues: Read = (tag, lexer, parser) => {
  tag.labels = [];
  while (lexer.seesNameBefore("=")) {
    tag.labels.push(lexer.next().text);
    lexer.next();
    value(tag, lexer, parser);
    lexer.accept(",");
  }
};

const assignments: Read = (tag, lexer, parser) => {
  do {
    const name = lexer.peek().type === "string" ? lexer.next().text : lexer.name("a name");
    tag.binds.push(name);
    const assigned = assignedValue({ type: "variable", name }, lexer, parser);
    if (assigned) tag.expressions.push(assigned);
    else if (tag.binds.length === 1 && (lexer.sees(">") || lexer.sees("]"))) tag.role = "open";
    else throw lexer.unexpected('"="');
  } while (lexer.accept(",") || lexer.peek().type === "name");
};

function assignedValue(left: Expression, lexer: Lexer, parser: ExpressionParser): Expression | undefined {
  if (lexer.accept("=")) return parser.expression();
  const symbol = ["+=", "-=", "*=", "/=", "%=", "++", "--"].find((candidate) => lexer.accept(candidate));
  if (!symbol) return undefined;
  const right: Expression = symbol[1] === "=" ? parser.expression() : { type: "number", digits: "1" };
  return { type: "binary", operator: symbol[0] as BinaryOperator, left, right };
}

const macro: Read = (tag, lexer, parser) => {
  tag.macro = lexer.name("the macro's name");
  tag.labels = [];
  const parenthesized = lexer.accept("(");
  while (lexer.peek().type === "name") {
    const name = lexer.next().text;
    tag.binds.push(name);
    if (lexer.accept("=")) {
      tag.labels.push(name);
      value(tag, lexer, parser);
    }
    lexer.accept(",");
  }
  if (parenthesized) lexer.expect(")");
};

const functionHead: Read = (tag, lexer, parser) => {
  tag.isFunction = true;
  macro(tag, lexer, parser);
};

/** An imported macro has its library's name in front. */
export function calledName(lexer: Lexer): string {
  const name = lexer.name("the macro's name");
  return lexer.accept(".") ? `${name}.${lexer.name("the macro's name")}` : name;
}

export const readCall: Read = (tag, lexer, parser) => {
  tag.macro = calledName(lexer);
  (lexer.seesNameBefore("=") ? namedValues : values)(tag, lexer, parser);
  if (!lexer.accept(";")) return;
  do tag.binds.push(lexer.name("a name"));
  while (lexer.accept(","));
};

const templateName: Read = (tag, _, parser) => {
  const name = parser.expression();
  if (name.type !== "string") throw new MarkerError("the template's name must be plain text in quotes");
  tag.expressions.push(name);
};

const include: Read = (tag, lexer, parser) => {
  templateName(tag, lexer, parser);
  // A file's own bytes tell its encoding.
  if (!lexer.accept("encoding")) return;
  lexer.expect("=");
  parser.expression();
};

const library: Read = (tag, lexer, parser) => {
  templateName(tag, lexer, parser);
  lexer.expect("as");
  tag.labels = [lexer.name('a name after "as"')];
};

const setting: Read = (tag, lexer, parser) => {
  tag.labels = [toSnakeCase(lexer.name("the setting's name"))];
  lexer.expect("=");
  value(tag, lexer, parser);
};

const each = (names: string, directive: Directive): [string, Directive][] =>
  names.split(" ").map((name) => [name, directive]);

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map([
  ...each("if switch outputformat", { role: "open", read: value }),
  ...each("elseif case", { role: "branch", read: value }),
  ...each("else default recover", { role: "branch" }),
  ...each("list columns", { role: "open", read: loop }),
  ...each("foreach", { role: "open", read: nameThenValue("in") }),
  ...each("items", { role: "open", read: loopVariable }),
  ...each("sep", { role: "branch", mayClose: true }),
  ...each("assign local global", { role: "single", read: assignments, mayClose: true }),
  ...each("macro", { role: "open", read: macro }),
  ...each("function", { role: "open", read: functionHead }),
  ...each("import", { role: "single", read: library }),
  ...each("nested return", { role: "single", read: values }),
  ...each("sheet", { role: "single", read: sheet }),
  ...each("include", { role: "single", read: include }),
  ...each("layout", { role: "single", read: templateName }),
  ...each("escape", { role: "open", read: nameThenValue("as") }),
  ...each("attempt noparse compress noescape autoesc noautoesc", { role: "open" }),
  ...each("break continue pagebreak flush t lt rt nt", { role: "single" }),
  ...each("setting", { role: "single", read: setting }),
  ...each("ftl", { role: "single", read: namedValues }),
]);

/** FreeMarker's other directives, with what to do instead. */
export const UNSUPPORTED: ReadonlyMap<string, string> = new Map([
  ["stop", "use field settings to refuse data"],
  ["visit", "a template sees no XML nodes"],
  ["recurse", "a template sees no XML nodes"],
  ["fallback", "a template sees no XML nodes"],
]);
