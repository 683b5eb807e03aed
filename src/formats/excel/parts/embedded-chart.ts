import { holdsCell } from "../../../package/spreadsheet/area.js";
import { descendants, type XmlElement } from "../../../package/xml/tree.js";
import { FUNCTIONS } from "../calc/compile-formula.js";
import { functionName } from "../sheetml/arguments.js";
import { cellLocation, type Draft } from "../template/draft.js";
import { cellsOf, formulasOf, type FormulaCell } from "../template/template-cells.js";
import { formulaOf, rangesOf } from "./chart-data.js";
import { chartWriter } from "./chart-part.js";
import type { Job } from "./job.js";
import type { Writer } from "./xml-writer.js";

const CODE = "CHART_WITHOUT_VALUES";
const ADVICE = "Work the value out in a marker, such as ${price * count}, or send it with the data.";

/** Word and PowerPoint draw a chart from its stored values alone, so each that docgate cannot work out is a warning. */
export function embeddedChartWriter(root: XmlElement, draft: Draft, location: string): Writer {
  reviewSources(root, draft, location);
  const write = chartWriter(root, { draft, location });
  return (job) => {
    const places = new Set<string>();
    const onUnknown: Job["onUnknown"] = ({ template, rows, columns }, row, column) =>
      places.add(cellLocation(template, rows.sourceOf(row), columns.sourceOf(column)));
    const xml = write({ ...job, onUnknown });
    for (const place of places)
      job.workbook.reader.warn({
        code: CODE,
        message: `The result of ${place} is not known, so the chart has a gap. ${ADVICE}`,
      });
    return xml;
  };
}

function reviewSources(root: XmlElement, { workbook, context }: Draft, location: string): void {
  const holders = descendants(root, "c:numRef", "c:strRef", "c:multiLvlStrRef");
  for (const holder of holders.filter((one) => rangesOf(one).length === 0)) {
    const [name] = formulaOf(holder).references;
    const message = `The chart plots ${name?.text}, which only Excel looks up, so it stays empty. In Select Data, choose the cells themselves.`;
    if (name) context.warnings.push({ code: CODE, message, location });
  }

  const unread = new Set(formulasOf(workbook));
  const read = holders.flatMap(rangesOf).flatMap((range) => cellsOf(range, undefined, workbook));
  for (const cells of read) {
    for (const one of unread) {
      if (one.sheet !== cells.sheet || !holdsCell(cells, one.row, one.cell.column)) continue;
      unread.delete(one);
      read.push(...one.formula.references.flatMap((reference) => cellsOf(reference, one.sheet, workbook)));
      if (one.evaluate) continue;
      const message = `docgate cannot work out ${unknownPart(one)}, so the chart has a gap. ${ADVICE}`;
      context.warnings.push({ code: CODE, message, location: cellLocation(one.sheet, one.row, one.cell.column) });
    }
  }
}

function unknownPart({ formula }: FormulaCell): string {
  const names = formula.tokens.filter(({ type }) => type === "func").map(({ value }) => functionName(value));
  return names.find((name) => !(name in FUNCTIONS)) ?? "this formula";
}
