import { Moment } from "../../fields/value.js";
import { SAMPLE_IBAN } from "../../invoices/sample-invoice.js";
import {
  ANY,
  BOOLEAN,
  COMPARABLE,
  needOf,
  NUMBER,
  ORDERED,
  PRINTABLE,
  TEXT,
  TEXT_KINDS,
  WORDS,
  type Need,
} from "../builtins/needs.js";
import { isHostBuiltin, isLoopBuiltin, SIGNATURES } from "../builtins/signatures.js";
import { formatsFor } from "../format/formats.js";
import { ISO_BUILTINS } from "../format/iso-style.js";
import { patternKind } from "../format/pattern-kind.js";
import { unlessFailing } from "../run/failure.js";
import type { Expression, ExpressionOf } from "../syntax.js";
import type { OperandReader } from "./operand-reader.js";
import {
  constantOf,
  expectEmpty,
  fieldShape,
  fieldsOf,
  loosen,
  originsOf,
  plainShape,
  sourcesOf,
  union,
  type Shapes,
} from "./shapes.js";

type Builtin = ExpressionOf<"builtin">;

const DATE_AS_TEXT: Need = { noun: "text that holds a date", kinds: [...TEXT_KINDS, "DATE", "DATETIME"] };
const SAMPLE_MOMENT = new Moment("datetime", Date.UTC(2026, 2, 16, 9, 30), true);
/** A preference for their result is as good for their target. */
const PRESERVING =
  /^(?:trim|x?html|xml|no_esc|\w+_case|(?:un)?cap_first|capitalize|c|number|substring|string|int|long|abs|round|floor|ceiling|float|double|date|datetime)$/;

export function readBuiltin(node: Builtin, reader: OperandReader): Shapes {
  const { name } = node;
  const signature = SIGNATURES.get(name)!;
  if (isHostBuiltin(name)) return [];
  if (isLoopBuiltin(name)) {
    return signature.result ? plainShape(signature.result) : union(...node.args.map((arg) => reader.demand(arg)));
  }
  if (name === "has_content" || name === "truthy") {
    const tested = reader.guarded(node.target);
    for (const field of fieldsOf(tested)) field.isTested ||= name === "truthy";
    expectEmpty(tested);
    return plainShape("BOOLEAN");
  }
  if (name === "then") {
    reader.condition(node.target);
    return loosen(union(...node.args.map((arg) => reader.uncertain.demand(arg))), "partial");
  }
  const [lambda] = node.args;
  const target = reader.demand(node.target);
  if (lambda?.type === "lambda") return readLambda(name, target, lambda, reader);

  const { constraints, place } = reader.context;
  const args = node.args.map((arg, index) => reader.demand(arg, signature.args[index]));
  if (name === "keys" || name === "values") {
    const [keys, values] = constraints.entries(target, place);
    return [{ type: "list", items: name === "keys" ? keys : values }];
  }
  if (isEscape(node)) for (const { printed } of sourcesOf(target, "same", "piece")) printed.escaped = true;
  const isTable = (name === "localized" || name === "size") && target.some(({ type }) => type === "hash");
  constraints.use(target, isTable ? ANY : (needByArguments(name, args) ?? signature.target), place);
  hint(node, target, args, reader);
  if (name === "epc_text") readTransfer(target, reader);
  const special = readListBuiltin(name, target, args, reader);
  if (special) return special;
  if (name === "plus_days" || name === "plus_months") {
    // The result has a time if the date has one, so a later use that needs the time must reach the field.
    return target.map((shape) => (shape.type === "field" ? fieldShape(shape.field, "guarded") : shape));
  }
  if (name === "length") expectEmpty(target);
  if (name === "size" || name === "length")
    return plainShape("NUMBER", { fields: sourcesOf(target, "same"), via: "size" });
  const preserves = PRESERVING.test(name) && !(name === "string" && args.length > 0);
  return plainShape(signature.result!, preserves ? originsOf(target)[0] : undefined);
}

/** An e-invoice has what its payment code needs. Any other object gets the members of a transfer. */
function readTransfer(target: Shapes, reader: OperandReader): void {
  const { constraints, goals, place } = reader.context;
  const { kinds } = constraints.registry;
  const own = target.filter((shape) => shape.type !== "field" || !kinds.has(`${shape.field.path}.totals.payable`));
  constraints.use(reader.require(reader.member(own, "name")), WORDS, place);
  const iban = reader.require(reader.member(own, "iban"));
  constraints.use(iban, WORDS, place);
  goals.needs(iban, SAMPLE_IBAN);
  constraints.use(reader.require(reader.member(own, "amount")), NUMBER, place);
  constraints.use(reader.member(own, "reference"), TEXT, place);
}

export function isEscape(expression: Expression): boolean {
  return expression.type === "builtin" && /^(x?html|xml)$/.test(expression.name);
}

function needByArguments(name: string, args: Shapes[]): Need | undefined {
  if (/^(?:date|time)+$/.test(name) && args.length > 0) return DATE_AS_TEXT;
  if (name !== "string") return undefined;
  if (args.length !== 1) return args.length === 0 ? PRINTABLE : BOOLEAN;
  const pattern = constantOf(args[0]);
  return (typeof pattern === "string" && unlessFailing(() => needOf(patternKind(pattern)))) || ORDERED;
}

function hint(node: Builtin, target: Shapes, [first = [], second]: Shapes[], reader: OperandReader): void {
  const { goals } = reader.context;
  if (ISO_BUILTINS.has(node.name)) return goals.needs(first, "UTC");
  switch (node.name) {
    case "string":
      return second ? goals.condition(node.target) : goals.needs(first, "0.00");
    case "currency":
    case "words":
      return goals.needs(first, "EUR");
    case "number":
      for (const { hints } of sourcesOf(target, "same", "piece")) hints.isNumeral = true;
      return;
    case "number_to_date":
    case "number_to_time":
    case "number_to_datetime":
      return goals.needs(target, SAMPLE_MOMENT.epochMs);
    case "boolean":
      return goals.needs(target, "true");
    case "date":
    case "time":
    case "datetime": {
      const pattern = constantOf(first);
      goals.needs(first, "iso");
      const format = unlessFailing(() => formatsFor().date(typeof pattern === "string" ? pattern : "iso"));
      return format && goals.needs(target, format(SAMPLE_MOMENT));
    }
    case "substring":
      goals.reaches(target, first, 0);
      return second && goals.reaches(target, second, 0);
    case "index_of":
    case "last_index_of":
      return goals.includes(target, "contains", first);
    case "round":
    case "left_pad":
    case "right_pad":
    case "chunk":
      return goals.needs(first, 2);
    case "lower_roman":
    case "upper_roman":
    case "lower_abc":
    case "upper_abc":
      return goals.needs(target, 1);
  }
}

function readListBuiltin(name: string, list: Shapes, args: Shapes[], reader: OperandReader): Shapes | undefined {
  const { constraints, goals, place } = reader.context;
  const [first = [], second = []] = args;
  const items = (need: Need): Shapes => {
    const shapes = reader.items(list);
    constraints.use(shapes, need, place);
    return shapes;
  };
  const listOf = (shapes: Shapes): Shapes => [{ type: "list", items: shapes, origin: originsOf(list)[0] }];
  switch (name) {
    case "split": {
      const separator = constantOf(first);
      const origin = { fields: sourcesOf(list, "same"), via: "piece" as const, separator: String(separator ?? "") };
      for (const { hints } of separator && args.length === 1 ? origin.fields : []) hints.splits(origin.separator, 2);
      return [{ type: "list", items: plainShape("TEXT", origin), origin }];
    }
    case "first":
    case "last":
      return loosen(items(ANY), "partial");
    case "distinct":
      return listOf(items(PRINTABLE));
    case "reverse":
      return listOf(items(ANY));
    case "sort": {
      const keys = reader.require(items(COMPARABLE));
      if (keys.length > 1) constraints.compare(keys, keys, place);
      return listOf(keys);
    }
    case "sort_by": {
      const [path] = first;
      const names = path?.type === "list" ? path.items.map((item) => constantOf([item])) : [constantOf(first)];
      if (names.some((step) => typeof step !== "string")) {
        constraints.refuse(place, "?sort_by takes the name of a field in quotes");
      } else {
        const key = names.reduce(
          (holder: Shapes, step) => reader.member(reader.require(holder), String(step)),
          items(ANY),
        );
        constraints.use(reader.require(key), COMPARABLE, place);
      }
      return listOf(items(ANY));
    }
    case "chunk":
      return [{ type: "list", items: [{ type: "list", items: union(items(ANY), second) }] }];
    case "min":
    case "max":
      return loosen(items(ORDERED), "guarded");
    case "sum":
    case "avg":
      items(NUMBER);
      return undefined;
    case "join":
      items(PRINTABLE);
      return undefined;
    case "seq_contains":
    case "seq_index_of": {
      const candidates = items(ANY);
      const isLiteral = candidates.every((shape) => shape.type === "plain");
      // Values of another kind are simply not found, so only a literal on one side says what the other is.
      if (isLiteral || constantOf(first) !== undefined || first.some(({ type }) => type === "field")) {
        reader.equality(candidates, first);
      }
      goals.comparison(isLiteral ? candidates.slice(0, 1) : candidates, "==", first);
      return undefined;
    }
    default:
      return undefined;
  }
}

function readLambda(name: string, list: Shapes, lambda: ExpressionOf<"lambda">, reader: OperandReader): Shapes {
  const items = reader.items(list);
  const [origin] = originsOf(list);
  if (name === "group_by") {
    const key = reader.binding(lambda.parameter, items).demand(lambda.body, PRINTABLE);
    const members = new Map<string, Shapes>([
      ["key", key],
      ["items", [{ type: "list", items, origin }]],
    ]);
    return [{ type: "list", items: [{ type: "hash", members }], origin }];
  }
  if (name === "map")
    return [{ type: "list", items: reader.binding(lambda.parameter, items).demand(lambda.body), origin }];
  const inner = reader.binding(lambda.parameter, name === "filter" ? items : loosen(items, "partial"));
  inner.demand(lambda.body, BOOLEAN);
  reader.context.goals.condition(lambda.body, name !== "drop_while");
  return [{ type: "list", items: loosen(items, "partial"), origin }];
}
