import { CellError, type CellValue } from "../sheetml/read-rows.js";
import { compare, toBoolean, toInteger } from "./coerce.js";
import { sameAs } from "./criteria.js";
import { ofOperands, type Definitions, type Evaluate, type OfOperands } from "./definition.js";
import {
  asBlock,
  BAD_REFERENCE,
  BAD_VALUE,
  NOT_AVAILABLE,
  Range,
  single,
  UNKNOWN,
  type Block,
  type Caller,
} from "./operands.js";

const valueOf = (arg: Evaluate, caller: Caller): CellValue => single(arg(caller), caller);

/** The position in a block's first column or row, or -1. `order` is 0 for an exact match, else how it is sorted. */
function find(wanted: CellValue, block: Block, isVertical: boolean, order: number): number {
  if (wanted instanceof CellError) throw wanted;
  if (wanted === undefined) return -1;
  const length = isVertical ? block.usedHeight : block.usedWidth;
  const isSame = order === 0 && sameAs(wanted);
  let found = -1;
  let previous: CellValue;
  for (let index = 0; index < length; index++) {
    const value = isVertical ? block.at(index, 0) : block.at(0, index);
    if (isSame && isSame(value)) return index;
    if (isSame || typeof value !== typeof wanted) continue;
    // Excel bisects, so its answer for a list out of order is a matter of chance.
    if (previous !== undefined && compare(previous, value) * order > 0) throw UNKNOWN;
    if (compare(value, wanted) * order <= 0) found = index;
    previous = value;
  }
  return found;
}

function tableLookup(isVertical: boolean): OfOperands {
  return ofOperands(3, 4, ([wanted, table, which, sorted], caller) => {
    const block = asBlock(table!(caller));
    const offset = toInteger(valueOf(which!, caller)) - 1;
    const isSorted = !sorted || toBoolean(valueOf(sorted, caller));
    const index = find(valueOf(wanted!, caller), block, isVertical, Number(isSorted));
    if (index < 0) throw NOT_AVAILABLE;
    if (offset < 0) throw BAD_VALUE;
    if (offset >= (isVertical ? block.width : block.height)) throw BAD_REFERENCE;
    return isVertical ? block.at(index, offset) : block.at(offset, index);
  });
}

const match = ofOperands(2, 3, ([wanted, list, order], caller) => {
  const block = asBlock(list!(caller));
  if (block.width > 1 && block.height > 1) throw NOT_AVAILABLE;
  const direction = order ? Math.sign(toInteger(valueOf(order, caller))) : 1;
  return find(valueOf(wanted!, caller), block, block.width === 1, direction) + 1 || NOT_AVAILABLE;
});

const exactLookup = ofOperands(3, 4, ([wanted, list, results, otherwise], caller) => {
  const [keys, values] = [asBlock(list!(caller)), asBlock(results!(caller))];
  const key = valueOf(wanted!, caller);
  const isOneLine =
    keys.height === values.height && keys.width === values.width && Math.min(keys.height, keys.width) === 1;
  if (!isOneLine || key === undefined) throw UNKNOWN;
  const index = find(typeof key === "string" ? key.replace(/[*?~]/g, "~$&") : key, keys, keys.width === 1, 0);
  if (index < 0) return otherwise?.(caller) ?? NOT_AVAILABLE;
  return keys.width === 1 ? values.at(index, 0) : values.at(0, index);
});

const index = ofOperands(2, 3, ([table, ...positions], caller) => {
  const block = asBlock(table!(caller));
  const [first = 0, second] = positions.map((position) => toInteger(valueOf(position, caller)));
  if (second === undefined && block.height > 1 && block.width > 1) throw UNKNOWN;
  const [row, column] = second === undefined && block.height === 1 ? [1, first] : [first, second ?? 1];
  if (row < 0 || column < 0) throw BAD_VALUE;
  if (row > block.height || column > block.width) throw BAD_REFERENCE;
  if (block instanceof Range)
    return block.part(Math.max(row - 1, 0), Math.max(column - 1, 0), row ? 1 : block.height, column ? 1 : block.width);
  if (row === 0 || column === 0) throw UNKNOWN;
  return block.at(row - 1, column - 1);
});

function position(axis: "rows" | "columns"): OfOperands {
  return ofOperands(0, 1, ([arg], caller) => {
    if (!arg) return axis === "rows" ? caller.row : caller.column;
    const range = arg(caller);
    // Of several lines it is an array in some places and the first in others.
    if (!(range instanceof Range) || range.area[axis].first !== range.area[axis].last) throw UNKNOWN;
    return range.area[axis].first;
  });
}

export const LOOKUP_FUNCTIONS: Definitions = {
  VLOOKUP: tableLookup(true),
  HLOOKUP: tableLookup(false),
  XLOOKUP: exactLookup,
  MATCH: match,
  INDEX: index,
  ROW: position("rows"),
  COLUMN: position("columns"),
  ROWS: ofOperands(1, 1, ([range], caller) => asBlock(range!(caller)).height),
  COLUMNS: ofOperands(1, 1, ([range], caller) => asBlock(range!(caller)).width),
};
