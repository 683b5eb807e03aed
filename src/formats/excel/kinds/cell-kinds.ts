import { getOrAdd } from "../../../collections/get-or-add.js";
import type { FieldKind } from "../../../fields/field.js";
import { holds, holdsCell, sizeOf } from "../../../package/spreadsheet/area.js";
import { argumentOf, functionName } from "../sheetml/arguments.js";
import type { FormatKind } from "../sheetml/cell-formats.js";
import type { Node } from "../sheetml/formula-tree.js";
import { styleOf } from "../template/cell-styles.js";
import { markersOf, type Draft, type Expectation, type MarkedCell, type SheetDraft } from "../template/draft.js";
import { mentionsEach } from "../template/each.js";
import type { Cell, Sheet } from "../template/model.js";
import { isContent } from "../template/row-blocks.js";
import { isCells, sourcesOf, type FormulaSite, type ReadCells, type Source } from "./passed-on.js";

export const FORMAT_KINDS: Partial<Record<FormatKind, FieldKind>> = {
  number: "NUMBER",
  date: "DATE",
  datetime: "DATETIME",
  text: "TEXT",
};

const GIVES_DATE = /^(TODAY|DATE|EDATE|EOMONTH|WORKDAY|DATEVALUE)$/;
const GIVES_NUMBER = /^(COUNT\w*|SUMIFS?|ROWS?|COLUMNS?|LEN|YEAR|MONTH|DAYS?|HOUR|MINUTE|WEEKDAY|VALUE|X?MATCH)$/;
const GIVES_TEXT = /^(TEXT|TEXTJOIN|CONCAT|CONCATENATE|LEFT|RIGHT|MID|UPPER|LOWER|TRIM|SUBSTITUTE)$/;
/** So many cells of a range tell its kind. */
const SAMPLED = 10;
const DEEPEST = 3;

/** What is known of the kinds of a template's cells, and what formulas expect of those with markers. */
export class CellKinds {
  /** What each cell's formula may give. */
  readonly #results = new Map<Cell, { sources: Source[]; site: FormulaSite }>();
  /** By column and row: the cells that a formula passes on, until something is expected of it. */
  readonly #passing = new Map<Sheet, Map<number, Map<number, ReadCells[]>>>();

  constructor(private readonly draft: Draft) {}

  addFormula(sheet: Sheet, row: number, cell: Cell, tree: Node, site: FormulaSite): void {
    const sources = sourcesOf(tree, site);
    this.#results.set(cell, { sources, site });
    if (!sources.some(isCells)) return;
    const columns = getOrAdd(this.#passing, sheet, () => new Map());
    getOrAdd(columns, cell.column, () => new Map()).set(row, sources.filter(isCells));
  }

  /** Notes a kind for the marked cells among the sources, and for those that their formulas pass on. The first stays. */
  expect(sources: readonly Source[], expectation: Expectation): void {
    const waiting = sources.filter(isCells);
    for (const cells of waiting) {
      const sheet = this.draft.sheets.get(cells.sheet)!;
      const isMeant = (row: number, column?: number): boolean => !cells.isBroad || repeats(row, sheet, column);
      for (const marked of sheet.marked) {
        const { row, cell } = marked;
        if (!marked.expectation && holdsCell(cells, row.number, cell.column) && isMeant(row.number, cell.column))
          marked.expectation = expectation;
      }
      for (const [column, formulas] of this.#passing.get(cells.sheet) ?? []) {
        if (!holds(cells.columns, column)) continue;
        for (const row of sizeOf(cells.rows) === 1 ? [cells.rows.first] : formulas.keys()) {
          if (row > cells.rows.last) break;
          if (!formulas.has(row) || !holds(cells.rows, row) || !isMeant(row)) continue;
          waiting.push(...formulas.get(row)!);
          formulas.delete(row);
        }
      }
    }
  }

  /** Undefined unless all the sources of a known kind agree. */
  kindOf(sources: readonly Source[], site: FormulaSite, depth = 0): FieldKind | undefined {
    if (depth > DEEPEST) return undefined;
    return agreed(sources.map((one) => (isCells(one) ? this.#ofCells(one, depth) : this.#ofNode(one, site, depth))));
  }

  #ofNode(node: Node, site: FormulaSite, depth: number): FieldKind | undefined {
    const ofArgument = (arg: Node | null): FieldKind | undefined => this.kindOf(sourcesOf(arg, site), site, depth + 1);
    if (node.type === "Literal") return kindOfValue(node.value);
    if (node.type === "ArrayExpression")
      return this.kindOf(
        node.elements.map(([first]) => first!),
        site,
        depth,
      );
    if (node.type === "UnaryExpression") return "NUMBER";
    if (node.type === "BinaryExpression") {
      if (node.operator === "&") return "TEXT";
      if (!"+-*/^".includes(node.operator)) return undefined;
      const dates = "+-".includes(node.operator) ? node.arguments.map(ofArgument).filter(isDate) : [];
      return dates.length === 1 ? dates[0] : "NUMBER";
    }
    if (node.type !== "CallExpression") return undefined;
    const name = functionName(node.callee.name ?? "");
    if (name === "NOW") return "DATETIME";
    if (GIVES_DATE.test(name)) return "DATE";
    if (GIVES_TEXT.test(name)) return "TEXT";
    if (name === "MIN" || name === "MAX") return node.arguments.map(ofArgument).find(isDate) ?? "NUMBER";
    const takesNumbers = node.arguments.some((_, position) => argumentOf(name, position, "").isNumeric);
    return GIVES_NUMBER.test(name) || (takesNumbers && !name.startsWith("IS")) ? "NUMBER" : undefined;
  }

  #ofCells({ sheet, rows, columns }: ReadCells, depth: number): FieldKind | undefined {
    const cells: Cell[] = [];
    for (let row = rows.first; row <= Math.min(rows.last, rows.first + SAMPLED); row++)
      cells.push(...(sheet.rows.get(row)?.cells.filter(({ column }) => holds(columns, column)) ?? []));
    const kinds = cells.slice(0, SAMPLED).map((cell) => this.#ofCell(cell, sheet, depth));
    // The first of several may be a heading.
    return agreed(kinds.length > 1 && kinds[0] === "TEXT" ? kinds.slice(1) : kinds);
  }

  #ofCell(cell: Cell, sheet: Sheet, depth: number): FieldKind | undefined {
    if (typeof cell.value === "string") return "TEXT";
    const marked = this.draft.sheets.get(sheet)!.marked.find((one) => one.cell === cell);
    if (marked && hasWords(marked)) return "TEXT";
    const byFormat = FORMAT_KINDS[this.draft.styles.kindOf(styleOf(cell))];
    const result = this.#results.get(cell);
    if (result) return byFormat ?? this.kindOf(result.sources, result.site, depth + 1);
    return byFormat ?? marked?.expectation?.kind ?? kindOfValue(cell.value);
  }
}

function isDate(kind: FieldKind | undefined): boolean {
  return kind === "DATE" || kind === "DATETIME";
}

function kindOfValue(value: unknown): FieldKind | undefined {
  if (typeof value === "number") return "NUMBER";
  if (typeof value === "boolean") return "BOOLEAN";
  // An empty text stands for no value, of whatever kind.
  return typeof value === "string" && value ? "TEXT" : undefined;
}

function agreed(kinds: (FieldKind | undefined)[]): FieldKind | undefined {
  const [kind, other] = new Set(kinds.filter(Boolean));
  return other ? undefined : kind;
}

function hasWords({ items }: MarkedCell): boolean {
  return items.some((item) => item.type === "text" && isContent(item));
}

/** With a column, the `[]` must stand in that very cell. */
function repeats(row: number, { blocks, marked }: SheetDraft, column?: number): boolean {
  const isNear = (one: MarkedCell): boolean =>
    one.row.number === row && (column ?? one.cell.column) === one.cell.column;
  return (
    blocks.some((block) => holds(block, row)) ||
    marked.some((one) => isNear(one) && markersOf(one.items).some(({ value }) => mentionsEach(value)))
  );
}
