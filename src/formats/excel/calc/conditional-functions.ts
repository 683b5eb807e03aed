import { CellError } from "../sheetml/read-rows.js";
import { average, maximum, minimum, sum } from "./aggregate-functions.js";
import { criterionOf, type Test } from "./criteria.js";
import { ofOperands, type Definitions, type Evaluate, type OfOperands } from "./definition.js";
import { asBlock, BAD_VALUE, Block, Matrix, Range, single, UNKNOWN, type Caller } from "./operands.js";

interface Condition {
  block: Block;
  test: Test;
}

/** From arguments in pairs: a range and its criterion. */
function conditionsOf(args: Evaluate[], caller: Caller): Condition[] {
  if (args.length % 2 !== 0) throw UNKNOWN;
  const conditions: Condition[] = [];
  for (let index = 0; index < args.length; index += 2) {
    const criterion = args[index + 1]!(caller);
    if (criterion instanceof Matrix) throw UNKNOWN;
    conditions.push({ block: asBlock(args[index]!(caller)), test: criterionOf(single(criterion, caller)) });
  }
  return conditions;
}

function expectShapeOf({ height, width }: Block, conditions: Condition[]): void {
  if (conditions.some(({ block }) => block.height !== height || block.width !== width)) throw BAD_VALUE;
}

function matchingNumbers(values: Block, conditions: Condition[]): number[] {
  expectShapeOf(values, conditions);
  const numbers: number[] = [];
  const { usedHeight, usedWidth } = values;
  for (let row = 0; row < usedHeight; row++) {
    for (let column = 0; column < usedWidth; column++) {
      if (!conditions.every(({ block, test }) => test(block.at(row, column)))) continue;
      const value = values.at(row, column);
      if (value instanceof CellError) throw value;
      if (typeof value === "number") numbers.push(value);
    }
  }
  return numbers;
}

function count(conditions: Condition[]): number {
  const { block: first } = conditions[0]!;
  expectShapeOf(first, conditions);
  const height = maximum(conditions.map(({ block }) => block.usedHeight));
  const width = maximum(conditions.map(({ block }) => block.usedWidth));
  let found = conditions.every(({ test }) => test(undefined)) ? first.height * first.width - height * width : 0;
  for (let row = 0; row < height; row++)
    for (let column = 0; column < width; column++)
      if (conditions.every(({ block, test }) => test(block.at(row, column)))) found++;
  return found;
}

/** The range of values takes the size of the tested one, whatever its own. */
function withOneCondition(reduce: (numbers: number[]) => number): OfOperands {
  return ofOperands(2, 3, (args, caller) => {
    const conditions = conditionsOf(args.slice(0, 2), caller);
    const { block } = conditions[0]!;
    const values = args[2] ? asBlock(args[2](caller)) : block;
    if (values instanceof Range)
      return reduce(matchingNumbers(values.part(0, 0, block.height, block.width), conditions));
    if (block.height * block.width > 1) throw UNKNOWN;
    return reduce(matchingNumbers(values, conditions));
  });
}

function withConditions(reduce: (numbers: number[]) => number): OfOperands {
  return ofOperands(3, Infinity, ([values, ...args], caller) =>
    reduce(matchingNumbers(asBlock(values!(caller)), conditionsOf(args, caller))),
  );
}

export const CONDITIONAL_FUNCTIONS: Definitions = {
  SUMIF: withOneCondition(sum),
  AVERAGEIF: withOneCondition(average),
  SUMIFS: withConditions(sum),
  AVERAGEIFS: withConditions(average),
  MINIFS: withConditions(minimum),
  MAXIFS: withConditions(maximum),
  COUNTIF: ofOperands(2, 2, (args, caller) => count(conditionsOf(args, caller))),
  COUNTIFS: ofOperands(2, Infinity, (args, caller) => count(conditionsOf(args, caller))),
  COUNTBLANK: ofOperands(1, 1, ([range], caller) => count(conditionsOf([range!, () => ""], caller))),
};
