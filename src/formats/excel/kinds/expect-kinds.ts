import { cellArea, holdsCell, parseAreas, sizeOf } from "../../../package/spreadsheet/area.js";
import { child, elementsOf, textOf } from "../../../package/xml/tree.js";
import { hasFirstRule } from "../sheetml/arguments.js";
import { parseFormula, type Node } from "../sheetml/formula-tree.js";
import { readFormula, type Reference } from "../sheetml/formula.js";
import { styleOf } from "../template/cell-styles.js";
import { cellLocation, type Draft } from "../template/draft.js";
import type { Sheet } from "../template/model.js";
import { cellsOf, formulasOf } from "../template/template-cells.js";
import { CellKinds, FORMAT_KINDS } from "./cell-kinds.js";
import { broadly, sourcesOf, type FormulaSite, type ReadCells } from "./passed-on.js";
import { DemandReader } from "./read-demands.js";

type Reading = (guesses: boolean) => void;

const RULES_OF_NUMBERS = new Set(["dataBar", "colorScale", "iconSet", "top10", "aboveAverage"]);

/** Gives each marked cell the kind that charts, formulas and conditional formats expect of it. */
export function expectKinds(draft: Draft): void {
  const { workbook, plotted, styles } = draft;
  if (![...draft.sheets.values()].some(({ marked }) => marked.length > 0)) return;
  const kinds = new CellKinds(draft);
  const named = (reference: Reference, own?: Sheet): ReadCells[] => cellsOf(reference, own, workbook).map(broadly);
  const formulas = [...formulasOf(workbook)].map((one) => {
    const location = `the formula in ${cellLocation(one.sheet, one.row, one.cell.column)}`;
    return { ...one, site: { workbook, sheet: one.sheet, formula: one.formula, location } };
  });

  // `kinds` knows no formula yet, so these reach only the cells that they name.
  for (const { reference, kind, location } of plotted) kinds.expect(named(reference), { kind, location });
  for (const { sheet, formula, site } of formulas)
    for (const reference of formula.references.filter(isDirectNumber))
      kinds.expect(named(reference, sheet), { kind: "NUMBER", location: site.location });

  const readings: Reading[] = [];
  const addReading = (tree: Node | undefined, site: FormulaSite): void =>
    void readings.push((guesses) => new DemandReader(kinds, site, guesses).read(tree));
  const isOpen = (cells: ReadCells): boolean =>
    draft.sheets
      .get(cells.sheet)!
      .marked.some(({ row, cell, expectation }) => !expectation && holdsCell(cells, row.number, cell.column));
  // Parsing a large workbook's formulas again takes long, and is needless unless one reads a cell that is still open.
  const readsOpenCell = formulas.some(({ sheet, formula }) =>
    formula.references.some((reference) => reference.type !== "range" || named(reference, sheet).some(isOpen)),
  );
  for (const { sheet, row, cell, formula, site } of readsOpenCell ? formulas : []) {
    const tree = parseFormula(formula);
    if (tree) kinds.addFormula(sheet, row, cell, tree, site);
    addReading(tree, site);
  }
  for (const { name, scope, formula } of workbook.names)
    addReading(parseFormula(formula), { workbook, sheet: scope, formula, location: `the name ${name}` });
  for (const sheet of workbook.sheets) readings.push(...conditionReadings(sheet, kinds, draft));

  for (const { reference, kind, location } of plotted)
    kinds.expect(named(reference), { kind, location, isIndirect: true });
  for (const { sheet, row, cell, site } of formulas) {
    const kind = FORMAT_KINDS[styles.kindOf(styleOf(cell))];
    const own = broadly({ sheet, ...cellArea(row, cell.column) });
    if (kind && kind !== "TEXT") kinds.expect([own], { kind, location: site.location, isIndirect: true });
  }
  // A comparison may need a kind that a later formula settles.
  for (const guesses of [false, true, true]) for (const read of readings) read(guesses);
}

function isDirectNumber({ isNumeric, call }: Reference): boolean {
  return isNumeric && (!call || hasFirstRule(call.name));
}

function conditionReadings(sheet: Sheet, kinds: CellKinds, { workbook }: Draft): Reading[] {
  return elementsOf(sheet.root, "conditionalFormatting").flatMap((node) => {
    const areas = parseAreas(node.attributes.sqref);
    const location = `the conditional format of ${sheet.location}, ${node.attributes.sqref}`;
    // A rule over several columns covers those of texts too.
    const covered = areas
      .filter(({ columns }) => sizeOf(columns) === 1)
      .map((area) => ({ ...area, sheet, isBroad: sizeOf(area.rows) > 1 }));
    return elementsOf(node, "cfRule").map((rule): Reading => {
      const { type = "", operator = "" } = rule.attributes;
      const formula = readFormula(textOf(child(rule, "formula") ?? ""));
      const site = { workbook, sheet, formula, location, moreRows: areas[0] && sizeOf(areas[0].rows) - 1 };
      const tree = parseFormula(formula);
      return (guesses) => {
        const reader = new DemandReader(kinds, site, guesses);
        if (RULES_OF_NUMBERS.has(type)) kinds.expect(covered, { kind: "NUMBER", location, isIndirect: true });
        if (type === "cellIs" && /Than|etween/.test(operator)) reader.compare(covered, sourcesOf(tree, site), true);
        if (type === "expression") reader.read(tree);
      };
    });
  });
}
