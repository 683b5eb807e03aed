import type { CellValue } from "../sheetml/read-rows.js";
import type { Caller, Operand } from "./operands.js";

export type Evaluate = (caller: Caller) => Operand;

interface Arity {
  least: number;
  most: number;
}

/** A function of single values. In an array formula it is applied to each cell. */
export interface OfValues extends Arity {
  ofValues(values: CellValue[], caller: Caller): CellValue;
}

/** A function that takes ranges, or does not evaluate all of its arguments. */
export interface OfOperands extends Arity {
  ofOperands(args: Evaluate[], caller: Caller): Operand;
}

export type Definitions = Record<string, OfValues | OfOperands>;

export function ofValues(least: number, most: number, calculate: OfValues["ofValues"]): OfValues {
  return { least, most, ofValues: calculate };
}

export function ofOperands(least: number, most: number, calculate: OfOperands["ofOperands"]): OfOperands {
  return { least, most, ofOperands: calculate };
}
