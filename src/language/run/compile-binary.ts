import type { Decimal } from "decimal.js";
import { createHash, isHash, LocalizedText, type Value } from "../../fields/value.js";
import type { BinaryOperator, Expression, ExpressionOf } from "../syntax.js";
import { add, divide, isNumber, multiply, remainder, subtract } from "./arithmetic.js";
import { asBoolean, asList, asNumber } from "./coerce.js";
import { equals, order } from "./compare.js";
import { printed } from "./doubts.js";
import { watchNearMisses } from "./near-misses.js";
import type { OperandCompiler } from "./operand-compiler.js";
import type { Evaluate, Run } from "./run.js";

type BinaryOperation = (run: Run, left: Value, right: Value) => Value;

const onNumbers =
  (apply: (left: Decimal, right: Decimal) => Decimal): BinaryOperation =>
  (_, left, right) =>
    apply(asNumber(left), asNumber(right));

const isText = (value: Value): boolean => typeof value === "string" || value instanceof LocalizedText;

function plus(run: Run, left: Value, right: Value): Value {
  if (isNumber(left) && isNumber(right)) return add(left, right);
  const isList = (value: Value): boolean => Array.isArray(value) || value === "";
  if (isList(left) && isList(right) && (left !== "" || right !== "")) {
    const [first, second] = [asList(left), asList(right)];
    run.expectTurns(first.length + second.length);
    run.spend(first.length + second.length);
    return first.concat(second);
  }
  if (isHash(left) && isHash(right)) return Object.assign(createHash(), left, right);
  if (!isText(left) && !isText(right)) return add(asNumber(left), asNumber(right));
  const [first, second] = [printed(run, left), printed(run, right)];
  run.expectLength(first.length + second.length);
  return first + second;
}

const OPERATIONS: Record<Exclude<BinaryOperator, "&&" | "||">, BinaryOperation> = {
  "+": plus,
  "-": onNumbers(subtract),
  "*": onNumbers(multiply),
  "/": onNumbers(divide),
  "%": onNumbers(remainder),
  "==": (run, left, right) => equals(left, right, run.formats.zone),
  "!=": (run, left, right) => !equals(left, right, run.formats.zone),
  "<": (run, left, right) => order(left, right, run.formats.zone) < 0,
  "<=": (run, left, right) => order(left, right, run.formats.zone) <= 0,
  ">": (run, left, right) => order(left, right, run.formats.zone) > 0,
  ">=": (run, left, right) => order(left, right, run.formats.zone) >= 0,
};

export function compileBinary(node: ExpressionOf<"binary">, compiler: OperandCompiler): Evaluate {
  const { operator } = node;
  if (operator === "&&" || operator === "||") {
    const left = compiler.as(node.left, asBoolean);
    const right = compiler.within({ conditional: true }).as(node.right, asBoolean);
    return operator === "&&" ? (run) => left(run) && right(run) : (run) => left(run) || right(run);
  }
  const side = (own: Expression, other: Expression): Evaluate => {
    const isEquality = (operator === "==" || operator === "!=") && own.type !== "string";
    return watchNearMisses(own, compiler.demand(own), isEquality ? [other] : [], compiler);
  };
  const left = side(node.left, node.right);
  const right = side(node.right, node.left);
  const operation = OPERATIONS[operator];
  const isLenient = compiler.site.compilation.asFreeMarker && /^[<>]/.test(operator);
  const culprit = operator === "/" || operator === "%" ? node.right : node;
  return (run) => {
    const first = left(run);
    const second = right(run);
    if (isLenient && (first === "" || second === "")) return false;
    try {
      return operation(run, first, second);
    } catch (error) {
      throw compiler.blame(run, error, culprit);
    }
  };
}
