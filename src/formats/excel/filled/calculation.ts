import { caught, Matrix, single, UNKNOWN, type Caller, type Operand } from "../calc/operands.js";
import type { Formula, Reference } from "../sheetml/formula.js";
import type { CellValue } from "../sheetml/read-rows.js";
import { findName, sheetsOf, type CellFormula } from "../template/model.js";
import type { Calculator, FilledSheet } from "./filled-sheet.js";
import { resolveName } from "./resolve-name.js";
import {
  asTableReference,
  meantSheets,
  resolveRange,
  resolveTable,
  type Origin,
  type PlacedSheets,
  type Target,
} from "./resolve.js";

const PENDING = Symbol("pending");
type Result = Exclude<CellValue, undefined> | typeof UNKNOWN | typeof PENDING;

const GONE = new Matrix(1, 1, () => undefined);
/** Of formulas that wait for one another on the call stack. */
const DEEPEST = 100;
/** Cells read. A lookup in each of very many rows would take minutes, and is left to Excel. */
const FREE_READS = 3_000_000;
const READS_PER_ROW = 100;

/** One formula at one place. */
class PlacedFormula implements Caller, Origin {
  readonly workbook: PlacedSheets;
  readonly is1904: boolean;

  constructor(
    private readonly calculation: Calculation,
    readonly sheet: FilledSheet,
    readonly row: number,
    readonly column: number,
    private readonly formula: Formula,
    private readonly depthInNames = 0,
  ) {
    this.workbook = calculation.workbook;
    this.is1904 = this.workbook.template.is1904;
  }

  operand(index: number): Operand {
    const reference = this.formula.references[index]!;
    const origin = this.depthInNames > 0 ? { workbook: this.workbook, sheet: this.sheet, row: 0, column: 0 } : this;
    if (reference.sheets.length > 0 && sheetsOf(reference, undefined, this.workbook.template).length === 0)
      throw UNKNOWN;
    if (reference.type === "range") return operandOf(resolveRange(reference, origin));
    const tableReference = asTableReference(reference, this);
    if (!tableReference) return this.named(reference, origin);
    const targets = resolveTable(tableReference, this)?.map(({ target }) => target);
    if (!targets?.every((target) => target !== undefined)) throw UNKNOWN;
    return operandOf(targets);
  }

  private named(reference: Reference, origin: Origin): Operand {
    if (reference.type !== "name") throw UNKNOWN;
    const named = resolveName(reference, origin);
    if (named) return operandOf(named.targets);
    const [sheet] = meantSheets(reference, this);
    if (!sheet) return GONE;
    const name = findName(this.workbook.template, reference.name, sheet.template);
    if (!name?.evaluate || this.depthInNames > 8) throw UNKNOWN;
    this.calculation.spend();
    return name.evaluate(
      new PlacedFormula(this.calculation, sheet, this.row, this.column, name.formula, this.depthInNames + 1),
    );
  }
}

function operandOf(targets: Target[]): Operand {
  return targets.length > 1 ? targets : (targets[0] ?? GONE);
}

/** A formula that was met too deep in the call stack. It is calculated first, and those that need it start over. */
class Deferred {
  constructor(
    readonly sheet: FilledSheet,
    readonly row: number,
    readonly column: number,
    readonly formula: CellFormula,
  ) {}
}

/** The results of one document's formulas, each calculated when it is first needed. */
export class Calculation implements Calculator {
  readonly #results = new Map<FilledSheet, (Result | undefined)[][]>();
  #reads = FREE_READS;
  #depth = 0;

  constructor(readonly workbook: PlacedSheets) {}

  allowFor(sheets: readonly FilledSheet[]): void {
    for (const sheet of sheets) {
      this.#results.set(sheet, []);
      this.#reads += READS_PER_ROW * sheet.height;
    }
  }

  spend(): void {
    if (this.#depth > 0 && --this.#reads < 0) throw UNKNOWN;
  }

  unknown(): never {
    throw UNKNOWN;
  }

  /** A cell's value for the file, or UNKNOWN. */
  valueOf(sheet: FilledSheet, row: number, column: number): CellValue | typeof UNKNOWN {
    const waiting: Deferred[] = [];
    for (;;) {
      const next = waiting.at(-1);
      try {
        if (!next) return sheet.valueAt(row, column);
        this.#calculate(next.sheet, next.row, next.column, next.formula);
        waiting.pop();
      } catch (thrown) {
        if (thrown === UNKNOWN) return UNKNOWN;
        if (!(thrown instanceof Deferred)) throw thrown;
        // It stays pending while it waits, so that a long circle of formulas is found too.
        if (next) this.#columnOf(next.sheet, next.column)[next.row] = PENDING;
        waiting.push(thrown);
      }
    }
  }

  resultOf(sheet: FilledSheet, row: number, column: number, formula: CellFormula): CellValue {
    let result = this.#columnOf(sheet, column)[row];
    if (result === undefined) {
      if (this.#depth >= DEEPEST) throw new Deferred(sheet, row, column, formula);
      result = this.#calculate(sheet, row, column, formula);
    }
    if (typeof result === "symbol") throw UNKNOWN;
    return result;
  }

  #columnOf(sheet: FilledSheet, column: number): (Result | undefined)[] {
    const columns = this.#results.get(sheet)!;
    columns[column] ??= [];
    return columns[column];
  }

  #calculate(sheet: FilledSheet, row: number, column: number, own: CellFormula): Result {
    const { formula, evaluate, attributes, asShown } = own;
    const results = this.#columnOf(sheet, column);
    if (!evaluate) {
      results[row] = UNKNOWN;
      return UNKNOWN;
    }
    const site = new PlacedFormula(this, sheet, row, column, formula);
    results[row] = PENDING;
    this.#depth++;
    try {
      const value = caught(() => (attributes ? onlyValue(evaluate(site)) : single(evaluate(site), site)));
      results[row] = asShown && typeof value === "number" ? (asShown(value) ?? UNKNOWN) : (value ?? 0);
    } catch (thrown) {
      results[row] = thrown === UNKNOWN ? UNKNOWN : undefined;
      if (thrown !== UNKNOWN) throw thrown;
    } finally {
      this.#depth--;
    }
    return results[row]!;
  }
}

/** An array formula whose result has several cells is left to Excel. */
function onlyValue(operand: Operand): CellValue {
  if (typeof operand !== "object" || "code" in operand) return operand;
  if (Array.isArray(operand) || operand.height * operand.width > 1) throw UNKNOWN;
  return operand.at(0, 0);
}
