import { MarkerScanner, type Span } from "../../../language/marker-scanner.js";
import { holdsCell, parseArea, type Area } from "../../../package/spreadsheet/area.js";
import { elementsOf, localName } from "../../../package/xml/tree.js";
import type { SourceContext } from "../../contract/source.js";
import { readMarker } from "../../markers/read-marker.js";
import { labelBehind, withBoxes } from "../../markers/typed-boxes.js";
import { joinRuns, type TextRun } from "../sheetml/strings.js";
import { cellLocation, type Draft, type Item, type SheetDraft } from "./draft.js";

const MAY_HOLD_MARKER = /[$#@]\{|[<[]\/?[#@]/;
/** Every marker, and all that is mistaken for one, holds one of these. */
const MAY_BE_MEANT = /[{｛<[(]|\+\+\+/;

/** An earlier release read no labels, and so took one boolean for a set of boxes. */
export function labelIfRead(label: string | undefined, { readings }: SourceContext): string | undefined {
  return label && readings.allows("workbook-choices") ? label : undefined;
}

/** A cell's markers and what stands between them, or undefined when it has none. */
function scanRuns(runs: readonly TextRun[], location: string, { context, mistakes }: Draft): Item[] | undefined {
  const text = joinRuns(runs);
  const scanner = new MarkerScanner(context.faults);
  const spans = MAY_HOLD_MARKER.test(text) ? withBoxes(scanner.scan(text, location), text) : [];
  scanner.finish();
  mistakes.read(text, spans, location);
  if (spans.length === 0) return undefined;

  const itemOf = (span: Span, properties: string): Item => {
    if (span.type === "tag") return { type: "tag", tag: span.tag, properties };
    // An earlier release took any side for a ?merge, so that is only a warning here.
    const marker = readMarker(span, context.faults, context.warnings);
    return { type: "marker", marker: { ...marker, label: labelIfRead(labelBehind(span, text), context) }, properties };
  };
  const items: Item[] = [];
  let at = 0;
  let runEnd = 0;
  let next = 0;
  for (const { text: own, properties } of runs) {
    runEnd += own.length;
    while (at < runEnd) {
      const span = spans[next];
      if (span && span.start <= at) {
        items.push(itemOf(span, properties));
        at = span.end;
        next++;
      } else {
        const end = Math.min(runEnd, span?.start ?? runEnd);
        items.push({ type: "text", text: text.slice(at, end), properties });
        at = end;
      }
    }
  }
  return items;
}

/** Finds the cells of a sheet that hold markers, and takes its `<#sheet>` out of them. */
export function findMarkers(sheetDraft: SheetDraft, draft: Draft): void {
  const { sheet, stored, marked } = sheetDraft;
  const pivots = pivotAreas(sheetDraft, draft);
  for (const row of sheet.rows.values()) {
    for (const cell of row.cells) {
      const storedCell = stored.get(cell)!;
      if (!storedCell.runs || !MAY_BE_MEANT.test(String(cell.value))) continue;
      // A pivot table or an array formula only repeats the markers of other cells.
      const isEcho = cell.isFilledByArray || pivots.some((area) => holdsCell(area, row.number, cell.column));
      if (isEcho && !MAY_HOLD_MARKER.test(String(cell.value))) continue;
      const location = cellLocation(sheet, row.number, cell.column);
      const items = isEcho ? [] : scanRuns(storedCell.runs, location, draft);
      if (!items) continue;
      cell.value = undefined;
      cell.rest = "/>";
      if (!isEcho) marked.push({ row, cell, stored: storedCell, items, location });
    }
  }
  sheet.isDynamic = marked.length > 0;
}

function pivotAreas({ sheet }: SheetDraft, draft: Draft): Area[] {
  const parts = sheet.part ? draft.package.related(sheet.part.name, "pivotTable") : [];
  const locations = parts.flatMap(({ root }) => elementsOf(root).filter(({ name }) => localName(name) === "location"));
  return locations.flatMap(({ attributes }) => parseArea(attributes.ref) ?? []);
}
