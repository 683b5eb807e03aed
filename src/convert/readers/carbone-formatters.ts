import { binary, call, literal, not, NotCarried, typedCall, type Expression } from "../model.js";
import { AGGREGATES, equals, readArgument, readPath, splitOutside, type Path } from "./carbone-path.js";

/** What a tag's formatters come to. */
export interface Outcome {
  value: Expression;
  /** The condition that no `show` has used. */
  test?: Expression;
  /** The last formatter, if it says what becomes of the value or the condition. Without one the value is printed. */
  ending?: { name: string; args: string[] };
}

const ORDERINGS = new Map(Object.entries({ ifGT: ">", ifGTE: ">=", ifLT: "<", ifLTE: "<=" }));
const ENDINGS = /^(showBegin|hideBegin|drop|keep|html|barcode|color)$/;
const TAKES_ONE_ARGUMENT = /^(if[A-Z]{2,3}|and|or|show|elseShow)$/;

function parseFormatter(formatter: string): { name: string; args: string[] } {
  const [, name, list = ""] = /^(\w+)\s*(?:\((.*)\))?$/s.exec(formatter) ?? [];
  if (!name) throw new NotCarried(`the formatter ${formatter} cannot be read`);
  return { name, args: list.trim() ? splitOutside(list, ",") : [] };
}

export const isAggregate = (formatter: string): boolean => AGGREGATES.includes(formatter.split("(")[0]!.trim());

function conditionOf(name: string, subject: Expression, other: Expression = literal("")): Expression | undefined {
  const ordering = ORDERINGS.get(name);
  if (ordering) return binary(ordering, subject, other);
  const tests = new Map([
    ["EQ", equals(subject, other)],
    ["EM", call("isEmpty", subject)],
    ["IN", call("contains", subject, other.type === "literal" ? literal(String(other.value)) : other)],
  ]);
  const [, negation, kind = ""] = /^if(N?)(EQ|EM|IN)$/.exec(name === "ifNE" ? "ifNEQ" : name) ?? [];
  const test = tests.get(kind);
  return test && negation ? not(test) : test;
}

/** `value` is what each item gives. An item that lacks it is left out. */
function aggregate(name: string, args: Expression[], gathered: Path["gathered"], value: Expression): Expression {
  const [outer, ...inner] = gathered;
  if (!outer || args.length > (name === "aggStr" ? 1 : 0))
    throw new NotCarried(`${name} has a translation only over [] or a filter, and without groups. See ?group_by`);
  const { list, parameter } = outer;
  const each = (body: Expression): Expression => ({ type: "lambda", parameter, body });
  const sumOf = (term: Expression): Expression =>
    call("sum", call("map", list, each(call("default", term, literal(0)))));
  if (inner.length > 0) {
    if (name === "aggSum" || name === "aggCount") return sumOf(aggregate(name, args, inner, value));
    throw new NotCarried(`${name} has no translation over lists within a list`);
  }
  if (name === "aggSum") return sumOf(value);
  if (name === "aggCount") return call("length", list);
  const values = call("map", call("filter", list, each(call("is defined", value))), each(value));
  return call(name === "aggStr" ? "arrayJoin" : name.slice("agg".length).toLowerCase(), values, ...args);
}

export function readFormatters(path: string, formatters: readonly string[]): Outcome {
  let isGathering = formatters.some(isAggregate);
  const start = readPath(path, isGathering);
  let { value } = start;
  let subject: Expression | undefined;
  let test: Expression | undefined;
  let operator = "&&";
  const shown: { test: Expression; yes: Expression }[] = [];
  const takeResult = (): Expression =>
    shown.splice(0).reduceRight((no, each) => ({ type: "choice", ...each, no }), value);
  for (const [index, formatter] of formatters.entries()) {
    const parsed = parseFormatter(formatter);
    const { name } = parsed;
    if (ENDINGS.test(name)) {
      if (index < formatters.length - 1) throw new NotCarried(`${name} has a translation only as the last formatter`);
      return { value: takeResult(), test, ending: parsed };
    }
    const args = parsed.args.map((text) => readArgument(text, path, isGathering));
    if (TAKES_ONE_ARGUMENT.test(name) && args.length > 1)
      throw new NotCarried(`${name} takes one argument. Put quotes around a text with a comma`);
    const [first = literal("")] = args;
    const asText = first.type === "literal" ? literal(String(first.value)) : first;
    const own = conditionOf(name, subject ?? value, args[0]);
    if (own) test = test ? binary(operator, test, own) : own;
    else if (name === "and" || name === "or") [operator, subject] = [name === "or" ? "||" : "&&", args[0]];
    else if (name === "elseShow") value = asText;
    else if (name === "show") {
      if (!test) throw new NotCarried("it has no condition");
      shown.push({ test, yes: asText });
      test = undefined;
      subject = undefined;
    } else if (name === "ifEqual" && args.length === 2) shown.push({ test: equals(value, first), yes: args[1]! });
    else if (isAggregate(name)) {
      value = aggregate(name, args, isGathering ? start.gathered : [], takeResult());
      isGathering = false;
    } else if (name === "count" || name === "cumCount") {
      if (start.iterations.length !== 1 || args.length > 0)
        throw new NotCarried(`${name} has a translation only in one loop, and from 1. See ?counter`);
      value = { type: "turn", builtin: "counter" };
    } else if (subject) subject = typedCall(name, [subject, ...args]);
    else value = typedCall(name, [value, ...args]);
  }
  return { value: takeResult() };
}
