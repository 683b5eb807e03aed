import { decodeString } from "../../../package/spreadsheet/string-escapes.js";
import { COMPARISONS } from "../../../text/comparison-signs.js";
import { argumentOf, functionName } from "../sheetml/arguments.js";
import { parseFormula, referenceIndex, type Node } from "../sheetml/formula-tree.js";
import type { Formula } from "../sheetml/formula.js";
import { CellError, type CellValue } from "../sheetml/read-rows.js";
import { AGGREGATE_FUNCTIONS } from "./aggregate-functions.js";
import { add, compare, finite, toNumber, toText } from "./coerce.js";
import { CONDITIONAL_FUNCTIONS } from "./conditional-functions.js";
import { DATE_FUNCTIONS } from "./date-functions.js";
import type { Definitions, Evaluate, OfValues } from "./definition.js";
import { IF_OF_VALUES, LOGIC_FUNCTIONS } from "./logic-functions.js";
import { LOOKUP_FUNCTIONS } from "./lookup-functions.js";
import { divide, MATH_FUNCTIONS, power } from "./math-functions.js";
import { Block, caught, Matrix, Range, single, UNKNOWN, type Caller } from "./operands.js";
import { fitting, TEXT_FUNCTIONS } from "./text-functions.js";

/** Where a range meets an operator: one of its cells is taken, or all, as inside SUMPRODUCT or an array formula. */
type Mode = "cell" | "product" | "array";

type Apply = OfValues["ofValues"];

export const FUNCTIONS: Definitions = {
  ...MATH_FUNCTIONS,
  ...AGGREGATE_FUNCTIONS,
  ...CONDITIONAL_FUNCTIONS,
  ...LOOKUP_FUNCTIONS,
  ...LOGIC_FUNCTIONS,
  ...TEXT_FUNCTIONS,
  ...DATE_FUNCTIONS,
};

const arithmetic =
  (operate: (left: number, right: number) => number): Apply =>
  (values) =>
    finite(operate(toNumber(values[0]), toNumber(values[1])));

const BINARY: Record<string, Apply> = {
  "+": arithmetic(add),
  "-": arithmetic((left, right) => add(left, -right)),
  "*": arithmetic((left, right) => left * right),
  "/": arithmetic(divide),
  "^": arithmetic(power),
  "&": ([left, right]) => fitting(toText(left) + toText(right)),
};
for (const [operator, holds] of Object.entries(COMPARISONS))
  BINARY[operator] = ([left, right]) => holds(compare(left, right));

const UNARY: Record<string, Apply> = {
  "+": ([value]) => value,
  "-": ([value]) => -toNumber(value),
  "%": ([value]) => toNumber(value) / 100,
};

/** Undefined when the formula uses a function or a form that is not known. */
export function compileFormula(formula: Formula, isArray: boolean): Evaluate | undefined {
  const tree = parseFormula(formula);
  try {
    return tree && compile(tree, isArray ? "array" : "cell");
  } catch {
    // `compile` has met something unknown.
    return undefined;
  }
}

function compile(node: Node | null, mode: Mode): Evaluate {
  if (node === null) return () => undefined;
  switch (node.type) {
    case "Literal":
    case "ErrorLiteral": {
      const value = constantOf(node);
      return () => value;
    }
    case "ArrayExpression": {
      const rows = node.elements.map((row) => row.map(constantOf));
      const matrix = new Matrix(rows.length, rows[0]!.length, (row, column) => rows[row]![column]);
      return () => matrix;
    }
    case "ReferenceIdentifier": {
      const index = referenceIndex(node);
      if (index === undefined) throw UNKNOWN;
      return (caller) => caller.operand(index);
    }
    case "UnaryExpression":
      return applying(UNARY[node.operator], node.arguments, mode);
    case "BinaryExpression":
      return node.operator === "," ? union(node.arguments) : applying(BINARY[node.operator], node.arguments, mode);
    case "CallExpression":
      return call(functionName(node.callee.name ?? ""), node.arguments, mode);
    default:
      throw UNKNOWN;
  }
}

function constantOf(node: Node): CellValue {
  if (node.type === "ErrorLiteral") return new CellError(node.value.toUpperCase());
  if (node.type !== "Literal") throw UNKNOWN;
  return typeof node.value === "string" ? decodeString(node.value) : node.value;
}

function union(nodes: Node[]): Evaluate {
  const sides = nodes.map((node) => compile(node, "cell"));
  return (caller) => {
    const ranges = sides.flatMap((side) => side(caller));
    if (!ranges.every((range) => range instanceof Range)) throw UNKNOWN;
    return ranges;
  };
}

function call(name: string, nodes: (Node | null)[], mode: Mode): Evaluate {
  const definition = name === "IF" && mode === "array" ? IF_OF_VALUES : FUNCTIONS[name];
  if (!definition || nodes.length < definition.least || nodes.length > definition.most) throw UNKNOWN;
  if ("ofValues" in definition) return applying(definition.ofValues, nodes, mode);
  const inner = name === "SUMPRODUCT" && mode === "cell" ? "product" : mode;
  const args = nodes.map((node, position) => {
    const arg = compile(node, inner);
    const takesOne = argumentOf(name, position, String(nodes.length)).takes === "value";
    return inner !== "cell" && takesOne ? oneCellOnly(arg) : arg;
  });
  return (caller) => definition.ofOperands(args, caller);
}

/** Excel would call the function once for each cell. */
function oneCellOnly(arg: Evaluate): Evaluate {
  return (caller) => {
    const operand = arg(caller);
    if (operand instanceof Block && operand.height * operand.width > 1) throw UNKNOWN;
    return operand;
  };
}

function applying(apply: Apply | undefined, nodes: (Node | null)[], mode: Mode): Evaluate {
  if (!apply) throw UNKNOWN;
  const args = nodes.map((node) => compile(node, mode));
  return (caller) => {
    const values: (CellValue | Block)[] = [];
    let isArray = false;
    for (const arg of args) {
      const operand = caught(() => arg(caller));
      const isWhole =
        operand instanceof Block &&
        (mode !== "cell" || operand instanceof Matrix) &&
        operand.height * operand.width > 1;
      values.push(isWhole ? operand : single(operand, caller));
      isArray ||= isWhole;
    }
    return isArray ? cellByCell(apply, values, caller) : apply(values as CellValue[], caller);
  };
}

/** A single row or column is repeated to fit the others. */
function cellByCell(apply: Apply, operands: (CellValue | Block)[], caller: Caller): Matrix {
  const blocks = operands.filter((operand) => operand instanceof Block);
  const height = Math.max(...blocks.map((block) => block.height));
  const width = Math.max(...blocks.map((block) => block.width));
  if (blocks.some((block) => ![1, height].includes(block.height) || ![1, width].includes(block.width))) throw UNKNOWN;
  return new Matrix(height, width, (row, column) => {
    const values = operands.map((one) => (one instanceof Block ? one.at(row % one.height, column % one.width) : one));
    return caught(() => apply(values, caller));
  });
}
