import { CellError, type CellValue } from "../sheetml/read-rows.js";
import { eachValue } from "./aggregate-functions.js";
import { compare, toBoolean, toInteger, toNumber } from "./coerce.js";
import { ofOperands, ofValues, type Definitions, type OfOperands, type OfValues } from "./definition.js";
import { BAD_VALUE, caught, NOT_AVAILABLE, single, UNKNOWN } from "./operands.js";

const testing = (test: (value: CellValue) => boolean): OfValues => ofValues(1, 1, ([value]) => test(value));
const isNotAvailable = (value: CellValue): boolean => value instanceof CellError && value.code === NOT_AVAILABLE.code;
const isError = (value: CellValue): boolean => value instanceof CellError;

function joining(join: (truths: boolean[]) => boolean): OfOperands {
  return ofOperands(1, Infinity, (args, caller) => {
    const truths: boolean[] = [];
    eachValue(args, caller, (value, direct) => {
      if (typeof value === "string" && direct) throw UNKNOWN;
      if (typeof value !== "string" && value !== undefined) truths.push(toBoolean(value));
    });
    return truths.length > 0 ? join(truths) : BAD_VALUE;
  });
}

function unless(fails: (value: CellValue) => boolean): OfOperands {
  return ofOperands(2, 2, ([attempt, otherwise], caller) => {
    const value = caught(() => single(attempt!(caller), caller));
    return fails(value) ? (otherwise!(caller) ?? 0) : value;
  });
}

/** IF in an array formula, where each cell takes its own branch. */
export const IF_OF_VALUES = ofValues(2, 3, (values) => {
  if (toBoolean(values[0])) return values[1];
  return values.length > 2 ? values[2] : false;
});

export const LOGIC_FUNCTIONS: Definitions = {
  IF: ofOperands(2, 3, ([test, then, otherwise], caller) => {
    const branch = toBoolean(single(test!(caller), caller)) ? then : otherwise;
    return branch ? (branch(caller) ?? 0) : false;
  }),
  IFS: ofOperands(2, Infinity, (args, caller) => {
    for (let index = 0; index + 1 < args.length; index += 2)
      if (toBoolean(single(args[index]!(caller), caller))) return args[index + 1]!(caller);
    return NOT_AVAILABLE;
  }),
  SWITCH: ofOperands(3, Infinity, ([subject, ...args], caller) => {
    const value = single(subject!(caller), caller);
    for (let index = 0; index + 1 < args.length; index += 2)
      if (compare(value, single(args[index]!(caller), caller)) === 0) return args[index + 1]!(caller);
    return args.length % 2 ? args.at(-1)!(caller) : NOT_AVAILABLE;
  }),
  CHOOSE: ofOperands(2, Infinity, ([which, ...args], caller) => {
    const chosen = args[toInteger(single(which!(caller), caller)) - 1];
    return chosen ? chosen(caller) : BAD_VALUE;
  }),
  IFERROR: unless(isError),
  IFNA: unless(isNotAvailable),
  AND: joining((truths) => truths.every(Boolean)),
  OR: joining((truths) => truths.some(Boolean)),
  NOT: testing((value) => !toBoolean(value)),
  TRUE: ofValues(0, 0, () => true),
  FALSE: ofValues(0, 0, () => false),
  NA: ofValues(0, 0, () => NOT_AVAILABLE),
  N: ofValues(1, 1, ([value]) => (typeof value === "string" ? 0 : toNumber(value))),
  ISBLANK: testing((value) => value === undefined),
  ISNUMBER: testing((value) => typeof value === "number"),
  ISTEXT: testing((value) => typeof value === "string"),
  ISERROR: testing(isError),
  ISNA: testing(isNotAvailable),
};
