import { getOrAdd } from "../../../collections/get-or-add.js";
import { CellError, type CellValue } from "../sheetml/read-rows.js";
import { add, finite, toInteger, toNumber } from "./coerce.js";
import { ofOperands, type Definitions, type Evaluate, type OfOperands } from "./definition.js";
import { divide } from "./math-functions.js";
import {
  asBlock,
  BAD_NUMBER,
  BAD_VALUE,
  Block,
  caught,
  NOT_AVAILABLE,
  Range,
  single,
  UNKNOWN,
  type Caller,
  type Grid,
} from "./operands.js";

type Reduce = (numbers: number[]) => number;

export const sum: Reduce = (numbers) => finite(numbers.reduce(add, 0));
export const average: Reduce = (numbers) => divide(sum(numbers), numbers.length);
export const minimum: Reduce = (numbers) => numbers.reduce((least, next) => Math.min(least, next), numbers[0] ?? 0);
export const maximum: Reduce = (numbers) => numbers.reduce((most, next) => Math.max(most, next), numbers[0] ?? 0);
const product: Reduce = (numbers) => (numbers.length ? finite(numbers.reduce((total, next) => total * next)) : 0);
const ascending = (numbers: number[]): number[] => numbers.sort((left, right) => left - right);

const median: Reduce = (numbers) => {
  if (numbers.length === 0) throw BAD_NUMBER;
  const middle = (ascending(numbers).length - 1) / 2;
  return (numbers[Math.floor(middle)]! + numbers[Math.ceil(middle)]!) / 2;
};

/** Visits each argument's values. Those that were typed into the formula are `direct`. */
export function eachValue(args: Evaluate[], caller: Caller, visit: (value: CellValue, direct: boolean) => void): void {
  for (const arg of args) {
    const operand = caught(() => arg(caller));
    if (!Array.isArray(operand) && !(operand instanceof Block)) visit(operand ?? 0, true);
    else for (const block of [operand].flat()) block.forEach((value) => visit(value, false));
  }
}

function numbersOf(args: Evaluate[], caller: Caller): number[] {
  const numbers: number[] = [];
  eachValue(args, caller, (value, direct) => {
    if (direct || typeof value === "number" || value instanceof CellError) numbers.push(toNumber(value));
  });
  return numbers;
}

function reducing(reduce: Reduce): OfOperands {
  return ofOperands(1, Infinity, (args, caller) => reduce(numbersOf(args, caller)));
}

function counting(counts: (value: CellValue, direct: boolean) => boolean): OfOperands {
  return ofOperands(1, Infinity, (args, caller) => {
    let count = 0;
    eachValue(args, caller, (value, direct) => {
      count += Number(counts(value, direct));
    });
    return count;
  });
}

const LAST_SUMS = new WeakMap<Grid, Map<Evaluate, { range: Range; total: number }>>();

/** Each copy of `SUM(E$4:E4)` or `SUM(E$4:E$4)` goes on from the one before, so that many rows stay quick. */
function sumOfOne(arg: Evaluate, caller: Caller): number {
  const range = arg(caller);
  if (!(range instanceof Range) || range.height < 50) return sum(numbersOf([() => range], caller));
  const known = getOrAdd(LAST_SUMS, range.grid, () => new Map());
  const last = known.get(arg);
  const goesOn = last && startsWith(range, last.range);
  const done = goesOn ? last.range.height : 0;
  const rest = range.part(done, 0, range.height - done, range.width);
  const total = finite(numbersOf([() => rest], caller).reduce(add, goesOn ? last.total : 0));
  known.set(arg, { range, total });
  return total;
}

function startsWith({ area, height, width }: Range, start: Range): boolean {
  const { rows, columns } = start.area;
  const isAligned = area.rows.first === rows.first && area.columns.first === columns.first;
  return isAligned && width === start.width && height >= start.height;
}

const AGGREGATES: Record<string, OfOperands> = {
  SUM: ofOperands(1, Infinity, (args, caller) => (args[1] ? sum(numbersOf(args, caller)) : sumOfOne(args[0]!, caller))),
  AVERAGE: reducing(average),
  MIN: reducing(minimum),
  MAX: reducing(maximum),
  PRODUCT: reducing(product),
  MEDIAN: reducing(median),
  COUNT: counting((value, direct) => typeof (direct ? caught(() => toNumber(value)) : value) === "number"),
  COUNTA: counting((value) => value !== undefined),
};

const SUBTOTALS: Record<number, string> = {
  1: "AVERAGE",
  2: "COUNT",
  3: "COUNTA",
  4: "MAX",
  5: "MIN",
  6: "PRODUCT",
  9: "SUM",
};

/** The range without the subtotals in it. */
function withoutSubtotals({ grid, area }: Range): Range {
  const valueAt = (row: number, column: number): CellValue => {
    // The file does not say whether a filter or a person hid the row, and SUBTOTAL treats the two differently.
    if (grid.isHidden(row)) throw UNKNOWN;
    return grid.isSubtotal(row, column) ? undefined : grid.valueAt(row, column);
  };
  const never = (): boolean => false;
  return new Range({ height: grid.height, width: grid.width, valueAt, isSubtotal: never, isHidden: never }, area);
}

const subtotal = ofOperands(2, Infinity, ([which, ...args], caller) => {
  const aggregate = AGGREGATES[SUBTOTALS[toInteger(single(which!(caller), caller)) % 100] ?? ""];
  const ranges = args.flatMap((arg) => arg(caller));
  if (!aggregate || !ranges.every((range) => range instanceof Range)) throw UNKNOWN;
  return aggregate.ofOperands([() => ranges.map(withoutSubtotals)], caller);
});

const sumProduct = ofOperands(1, Infinity, (args, caller) => {
  const blocks = args.map((arg) => asBlock(arg(caller)));
  const { height, width } = blocks[0]!;
  if (blocks.some((block) => block.height !== height || block.width !== width)) throw BAD_VALUE;
  const factor = (value: CellValue): number =>
    typeof value === "number" || value instanceof CellError ? toNumber(value) : 0;
  const used = maximum(blocks.map(({ usedHeight }) => usedHeight));
  let total = 0;
  for (let row = 0; row < used; row++)
    for (let column = 0; column < width; column++)
      total = add(total, product(blocks.map((block) => factor(block.at(row, column)))));
  return total;
});

function nth(fromLargest: boolean): OfOperands {
  return ofOperands(2, 2, ([values, which], caller) => {
    const numbers = ascending(numbersOf([values!], caller));
    const position = toNumber(single(which!(caller), caller));
    if (!Number.isInteger(position)) throw UNKNOWN;
    return numbers[fromLargest ? numbers.length - position : position - 1] ?? BAD_NUMBER;
  });
}

const rank = ofOperands(2, 3, ([value, values, order], caller) => {
  const number = toNumber(single(value!(caller), caller));
  const numbers = numbersOf([values!], caller);
  const rises = order && toNumber(single(order(caller), caller)) !== 0;
  if (!numbers.includes(number)) throw NOT_AVAILABLE;
  return numbers.filter((other) => (rises ? other < number : other > number)).length + 1;
});

export const AGGREGATE_FUNCTIONS: Definitions = {
  ...AGGREGATES,
  SUBTOTAL: subtotal,
  SUMPRODUCT: sumProduct,
  LARGE: nth(true),
  SMALL: nth(false),
  RANK: rank,
  "RANK.EQ": rank,
};
