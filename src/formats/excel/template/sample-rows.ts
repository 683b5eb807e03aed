import { holds, oneLine, type Lines } from "../../../package/spreadsheet/area.js";
import { shiftFormula } from "../sheetml/formula.js";
import type { Cell, Row, Sheet } from "./model.js";

/** Of rows without markers under a chart's repeated row: those that are no samples, such as a total. */
export function rowsBeyondSamples(lines: Lines, { rows, rowPlan }: Sheet): Lines[] {
  const repeated = [...rows.values()].filter(({ number }) => rowPlan.loops.some((loop) => holds(loop, number)));
  const kept = [...rows.values()].filter((row) => holds(lines, row.number) && !isSample(row, repeated));
  return kept.map(({ number }) => oneLine(number));
}

/** A sample may have formulas too, but only beside its typed numbers or filled down from the repeated row. */
function isSample({ number, cells }: Row, repeated: readonly Row[]): boolean {
  const isUnderMarker = ({ column }: Cell): boolean => repeated.some((row) => row.byColumn[column]?.slot !== undefined);
  const isFilledDown = ({ column, formula }: Cell): boolean =>
    repeated.some((row) => {
      const above = row.byColumn[column]?.formula;
      return above && shiftFormula(above.formula, number - row.number, 0) === shiftFormula(formula!.formula, 0, 0);
    });
  const formulas = cells.filter((cell) => cell.formula && !isFilledDown(cell));
  if (formulas.some(isUnderMarker)) return false;
  return formulas.length === 0 || cells.some((cell) => typeof cell.value === "number" && isUnderMarker(cell));
}
