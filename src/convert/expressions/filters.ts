import { namesIn, NotCarried, type Expression } from "../model.js";
import { decimalPattern, fromDayjs, fromPythonFormat, fromStrftime, isAmerican } from "./patterns.js";

/** A filter's arguments. The first is what it works on. */
export interface Arguments {
  given: readonly Expression[];
  /** In docgate's language, ready for a suffix. */
  code: (index: number) => string;
  /** Whether the samples or the template show the first to be text, or a list. */
  isText: boolean;
  isList: boolean;
  /** Tells the user what to look at. */
  note: (text: string) => void;
}

interface Filter {
  /** How many arguments it may have after the first. More would change its meaning. */
  most: number;
  write: (args: Arguments) => string;
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\t": "\\t", "\r": "\\r", '"': '\\"', "\\": "\\\\" };

/** Curly quotes would end the text, and `${` would insert a value. */
export function quote(text: string): string {
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `"${text.replace(/[\p{Cc}"\\“”„‟«»＂\u00a0]|[$#](?=\{)|(?<=[<[]\/?)[#@]/gu, escape)}"`;
}

/** The value of an argument that must be written out, by its name or its place. */
function constant({ given }: Arguments, index: number, fallback?: string | number, name?: string): string {
  const named = given.find((each) => each.type === "named" && each.name === name);
  const argument = named?.type === "named" ? named.value : given[index];
  if (argument?.type === "literal") return String(argument.value);
  if (!argument && fallback !== undefined) return String(fallback);
  throw new NotCarried("a filter's argument must be written out, and in its usual place");
}

function byAttribute(args: Arguments, builtin: string): string {
  return `${args.code(0)}?${builtin}(each -> each.${constant(args, 1, undefined, "attribute")})`;
}

/** Jinja's, whose arguments have names. */
function sorted(args: Arguments): string {
  const names = args.given.slice(1).map((argument) => (argument.type === "named" ? argument.name : ""));
  if (names.some((name) => name !== "attribute" && name !== "reverse"))
    throw new NotCarried("only a sort with attribute= and reverse= has a translation");
  const order = names.includes("attribute") ? `?sort_by(${quote(constant(args, 1, undefined, "attribute"))})` : "?sort";
  // Equal items keep their order, also in reverse.
  const isReversed = names.includes("reverse") && constant(args, 1, undefined, "reverse") === "true";
  return args.code(0) + (isReversed ? `?reverse${order}?reverse` : order);
}

function rounded(args: Arguments, decimals: number, isGrouped = false): string {
  const pattern = decimalPattern(Number(constant(args, 1, decimals)), isGrouped);
  return `${args.code(0)}?string(${quote(`${pattern};; roundingMode=halfUp`)})`;
}

function formatted(args: Arguments): string {
  const { before, pattern, after } = fromPythonFormat(constant(args, 0));
  const value = pattern ? `${args.code(1)}?string(${quote(pattern)})` : `${args.code(1)}?string`;
  return before || after ? `(${quote(before)} + ${value} + ${quote(after)})` : value;
}

function dated(args: Arguments): string {
  const read = args.given[2] ? `?datetime(${quote(fromDayjs(constant(args, 2)))})` : "";
  const pattern = constant(args, 1, "L");
  if (isAmerican(pattern)) args.note(`${pattern} became its American pattern. Change that for another language`);
  return `${args.code(0)}${read}?string(${quote(fromDayjs(pattern))})`;
}

const USUAL_DECIMALS = 2;

function decimalsOf(currency: string): number | undefined {
  if (!/^[A-Z]{3}$/.test(currency)) throw new NotCarried(`${currency} is no currency code such as EUR`);
  return new Intl.NumberFormat("en", { style: "currency", currency }).resolvedOptions().maximumFractionDigits;
}

/** Carbone's, which takes a number of decimals or a style, and then a currency. */
function asMoney(args: Arguments): string {
  const [style, currency] = [constant(args, 1, "L"), constant(args, 2, "")];
  if (!/^(L|\d+)$/.test(style)) throw new NotCarried("a currency's name has no translation. Type it as text");
  const decimals = currency ? decimalsOf(currency) : USUAL_DECIMALS;
  if (currency) args.note(`no exchange rate is applied: send the amount in ${currency}`);
  if (style === "L" || Number(style) === decimals)
    return args.code(0) + (currency ? `?currency(${quote(currency)})` : "?string.currency");
  args.note("the currency's sign, ¤, stands first. Move it for a language that puts it last");
  const pattern = `¤${decimalPattern(Number(style), true)}${currency && `;; currencyCode=${currency}`}`;
  return `${args.code(0)}?string(${quote(pattern)})`;
}

function joined(args: Arguments, separator: string): string {
  // Python's method belongs to the separator.
  if (args.given[0]?.type === "literal") return `${args.code(1)}?join(${args.code(0)})`;
  return `((${args.code(0)})![])?join(${args.given[1] ? args.code(1) : quote(separator)})`;
}

function withDefault({ given, code }: Arguments): string {
  const fallback = given[1] ? code(1) : '""';
  const coversEmpty = given[2] && !(given[2].type === "literal" && !given[2].value);
  return coversEmpty ? `(${code(0)})?truthy?then(${code(0)}, ${fallback})` : `((${code(0)})!${fallback})`;
}

const filter = (names: string, most: number, write: Filter["write"]): [string, Filter][] =>
  namesIn(names).map((name) => [name, { most, write }]);
const builtin = (names: string, suffix: string, count = 0): [string, Filter][] =>
  filter(names, count, ({ code }) => {
    const args = Array.from({ length: count }, (_, index) => code(index + 1));
    return `${code(0)}${suffix}${count > 0 ? `(${args.join(", ")})` : ""}`;
  });
const arithmetic = (name: string, operator: string): [string, Filter][] =>
  filter(name, 1, ({ code }) => `(${code(0)} ${operator} ${code(1)})`);

/** The engines' own filters and formatters, and the methods of their languages. */
export const FILTERS: ReadonlyMap<string, Filter> = new Map([
  ...builtin("upper, upperCase, toUpperCase, uppercase", "?upper_case"),
  ...builtin("lower, lowerCase, toLowerCase, lowercase", "?lower_case"),
  ...builtin("capitalize", "?lower_case?cap_first"),
  ...builtin("ucFirst", "?cap_first"),
  ...builtin("title, ucWords", "?capitalize"),
  ...builtin("trim, strip", "?trim"),
  ...builtin("e, escape, safe, list, unsafe", ""),
  ...builtin("convCRLF", '?replace("\\\\r\\\\n", "\\n")?replace("\\\\n", "\\n")'),
  ...builtin("string, str, String, toString", "?string"),
  ...builtin("int, parseInt", "?number?int"),
  ...builtin("float, Number, parseFloat", "?number"),
  ...builtin("abs", "?abs"),
  ...builtin("ceil", "?ceiling"),
  ...builtin("floor", "?floor"),
  ...builtin("first", "?first"),
  ...builtin("last", "?last"),
  ...builtin("min", "?min"),
  ...builtin("max", "?max"),
  ...builtin("avg", "?avg"),
  ...builtin("reverse", "?reverse"),
  ...builtin("unique", "?distinct"),
  ...builtin("keys", "?keys"),
  ...builtin("values", "?values"),
  ...builtin("toLocaleString", "?string.number"),
  ...builtin("replace, replaceAll", "?replace", 2),
  ...builtin("split", "?split", 1),
  ...builtin("startswith, startsWith", "?starts_with", 1),
  ...builtin("endswith, endsWith", "?ends_with", 1),
  ...builtin("substring", "?substring", 2),
  ...builtin("padStart, padl", "?left_pad", 2),
  ...builtin("padEnd, padr", "?right_pad", 2),
  ...builtin("filter", "?filter", 1),
  ...builtin("batch", "?chunk", 1),
  ...arithmetic("add", "+"),
  ...arithmetic("sub", "-"),
  ...arithmetic("mul", "*"),
  ...arithmetic("div", "/"),
  ...filter("append", 1, ({ code }) => `(${code(0)}?string + ${code(1)})`),
  ...filter("prepend", 1, ({ code }) => `(${code(1)} + ${code(0)}?string)`),
  ...filter("print", 1, ({ code }) => code(1)),
  ...filter("substr", 2, (args) => `${args.code(0)}?string[${args.code(1)}..*(${args.code(2)} - ${args.code(1)})]`),
  ...filter("length, count, len, size", 0, ({ code, isText }) =>
    isText ? `((${code(0)})!"")?length` : `((${code(0)})![])?size`,
  ),
  ...filter("includes, contains", 1, ({ code, isList }) =>
    isList ? `((${code(0)})![])?seq_contains(${code(1)})` : `((${code(0)})!"")?contains(${code(1)})`,
  ),
  ...filter("join", 1, (args) => joined(args, "")),
  ...filter("arrayJoin", 1, (args) => joined(args, ", ")),
  ...filter("map", 1, (args) =>
    args.given[1]?.type === "lambda" ? `${args.code(0)}?map(${args.code(1)})` : byAttribute(args, "map"),
  ),
  ...filter("sum", 1, (args) => `${args.given[1] ? byAttribute(args, "map") : args.code(0)}?sum`),
  ...filter("sort", 2, sorted),
  ...filter("sortBy", 1, (args) => `${args.code(0)}?sort_by(${quote(constant(args, 1))})`),
  ...filter("default, d", 2, withDefault),
  ...filter("ifEmpty", 1, ({ code }) => `(${code(0)})?has_content?then(${code(0)}, ${code(1)})`),
  ...filter("round", 1, (args) => {
    const scale = 10 ** Number(constant(args, 1, 0, "precision"));
    return scale === 1 ? `${args.code(0)}?round` : `((${args.code(0)} * ${scale})?round / ${scale})`;
  }),
  ...filter("toFixed", 1, (args) => rounded(args, 0)),
  ...filter("formatN", 1, (args) => rounded(args, 3, true)),
  ...filter("formatC", 2, asMoney),
  ...filter("format", 1, formatted),
  ...filter("formatD", 2, dated),
  ...filter("strftime", 1, (args) => `${args.code(0)}?string(${quote(fromStrftime(constant(args, 1)))})`),
  ...filter("range", 1, ({ given, code }) => (given[1] ? `(${code(0)}..<${code(1)})` : `(0..<${code(0)})`)),
  ...filter("is defined", 0, ({ code }) => `(${code(0)})??`),
  ...filter("is none, is undefined", 0, ({ code }) => `(!(${code(0)})??)`),
  ...filter("isEmpty", 0, ({ code }) => `(!(${code(0)})?has_content)`),
  ...filter("is even", 0, ({ code }) => `(${code(0)} % 2 == 0)`),
  ...filter("is odd", 0, ({ code }) => `(${code(0)} % 2 != 0)`),
  ...builtin("is string", "?is_string"),
  ...builtin("is mapping", "?is_hash"),
  ...builtin("is sequence", "?is_sequence"),
  ...filter("is true", 0, ({ code }) => `((${code(0)})!false)`),
  ...filter("is false", 0, ({ code }) => `(!((${code(0)})!true))`),
  ...builtin("is number", "?is_number"),
]);

/** Those whose result is true or false. */
export const TESTS = /^(?:is .*|isEmpty|includes|contains|(?:starts|ends)[wW]ith)$/;

/** The methods of Java's texts and lists among the filters. `split` and `replaceAll` take regular expressions there. */
export const JAVA_METHODS = namesIn(`toUpperCase, toLowerCase, trim, toString, replace, startsWith, endsWith,
  substring, length, size, contains, isEmpty`);
