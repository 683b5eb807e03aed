import type { Problem } from "../../errors/docgate-error.js";
import { mapTagExpressions } from "../../language/map-expression.js";
import type { Expression } from "../../language/syntax.js";
import type { OfficePackage } from "../../package/office-package.js";
import { kindOf } from "../../package/relationships.js";
import { withPrefix } from "../../package/xml/prefixes.js";
import type { XmlElement } from "../../package/xml/tree.js";
import type { SourceContext } from "../contract/source.js";
import { mapMarker } from "../markers/marker.js";
import type { RenderState } from "../program/render-state.js";
import { FilledWorkbook, type Reader } from "./filled/filled-workbook.js";
import { fitRows } from "./filled/fit-rows.js";
import { expectKinds } from "./kinds/expect-kinds.js";
import { embeddedChartWriter } from "./parts/embedded-chart.js";
import { compilePivotCaches } from "./parts/pivots.js";
import { compileSheet, prepareSheet } from "./parts/sheet-part.js";
import { compileStyles } from "./parts/styles-part.js";
import { TemplateParts } from "./parts/template-parts.js";
import { WorkbookFiles } from "./parts/workbook-files.js";
import { compileWorkbookPart } from "./parts/workbook-part.js";
import { withValues } from "./template/actions.js";
import { attachText } from "./template/attach.js";
import type { Draft, Item, Tokens } from "./template/draft.js";
import { findMarkers } from "./template/find-markers.js";
import { findPageBreaks, reviewPageBreaks } from "./template/page-breaks.js";
import { readWorkbook } from "./template/read-workbook.js";
import { reviewFormulas } from "./template/review-formulas.js";
import { liftRowTags } from "./template/row-blocks.js";
import { keepCertainStrings } from "./template/shared-strings.js";
import { sheetTokens } from "./template/sheet-tokens.js";
import { findWrapping } from "./template/wrapping-rows.js";

/** A chart in another kind of file, whose data the workbook holds. */
export interface Embedding {
  /** The `c:chartSpace`. */
  chart: XmlElement;
  /** Such as `slide 2, chart "Sales"`. */
  location: string;
  /** Says `shops[]` of the item, where a loop around the chart has one. */
  bind(expression: Expression): Expression;
}

export interface CompiledWorkbook {
  /** They print nothing, but record one document in the state. They may stand in another file's program, in loops too. */
  tokens: Tokens;
  /** False when it has no marker. */
  isDynamic: boolean;
  quick: boolean;
  /** True when its documents have rows to fit. */
  wraps: boolean;
  /** Takes what the tokens have recorded since the last call. Fails when Excel could not hold it. */
  take(state: RenderState, reader: Reader): FilledFile;
}

export interface FilledFile {
  /** Fits the rows to their wrapped text. */
  fit(warn?: (warning: Problem) => void): Promise<void>;
  zip(): Promise<Buffer>;
  /** The embedding chart, with the new ranges, series and values. Its relationship ids are as they were. */
  chartXml(): string;
}

/** Reads a workbook with markers, once for any number of documents. It changes the package. */
export function compileWorkbook(
  source: OfficePackage,
  context: SourceContext,
  embedding?: Embedding,
): CompiledWorkbook {
  dropParts(source, source.main.name, "calcChain");
  const draft = readWorkbook(source, context, embedding ? `${embedding.location}, ` : "");
  const { workbook, recording } = draft;
  const sheets = [...draft.sheets.values()].map((sheet) => {
    findMarkers(sheet, draft);
    if (embedding) for (const cell of sheet.marked) cell.items = cell.items.map((item) => bound(item, embedding));
    findPageBreaks(sheet);
    const blocks = liftRowTags(sheet, context.faults);
    sheet.sheet.nameSlot = attachText(sheet.sheet.name, {
      sheet,
      draft,
      location: `${sheet.sheet.location}, tab`,
    })?.slot;
    prepareSheet(sheet, draft);
    return { sheet, blocks };
  });
  // It shows the template, and perhaps a sheet that is dropped.
  if (workbook.sheets.some(({ isDynamic }) => isDynamic)) dropParts(source, "", "thumbnail");

  const parts = new TemplateParts(source);
  for (const { sheet } of sheets) compileSheet({ draft, sheet, parts });
  compilePivotCaches(draft, parts);
  compileWorkbookPart(draft, parts);
  compileStyles(draft, parts);
  const writeChart = embedding && embeddedChartWriter(withPrefix(embedding.chart, "c"), draft, embedding.location);
  expectKinds(draft);
  workbook.isDynamic = workbook.sheets.some(({ isDynamic }) => isDynamic);

  const tokens = sheets.flatMap(({ sheet, blocks }) => sheetTokens(sheet, blocks, draft, embedding !== undefined));
  if (workbook.isDynamic) reviewFormulas(draft);
  for (const { sheet } of sheets) reviewPageBreaks(sheet, draft);
  keepCertainStrings(draft);
  context.warnings.push(...draft.mistakes.warnings);

  const wrapping = embedding ? undefined : findWrapping(draft);
  const take = (state: RenderState, reader: Reader): FilledFile => {
    const filled = new FilledWorkbook(workbook, state.recall(recording).sheets.splice(0), reader);
    const files = new WorkbookFiles(parts);
    const part = files.jobPart("", new Map());
    return {
      fit: (warn) => fitRows(filled, wrapping!, warn),
      zip: () => files.write(filled),
      chartXml: () => writeChart!({ workbook: filled, sheet: filled.sheets[0], row: 0, column: 0, part }),
    };
  };
  return {
    tokens: [...tokens, ...visibilityCheck(draft)],
    isDynamic: workbook.isDynamic,
    quick: draft.quick,
    wraps: wrapping !== undefined,
    take,
  };
}

function bound(item: Item, { bind }: Embedding): Item {
  if (item.type === "text") return item;
  if (item.type === "tag") return { ...item, tag: mapTagExpressions(item.tag, bind) };
  return { ...item, marker: mapMarker(item.marker, bind) };
}

function visibilityCheck(draft: Draft): Tokens {
  const place = draft.workbook.sheets.find(({ tag }) => tag)?.tag?.place;
  if (!place) return [];
  return [
    withValues(draft, "sheets", place, [], ({ sheets }, _, context) => {
      if (!sheets.some(({ sheet }) => sheet.isVisible))
        context.report("NO_VISIBLE_SHEET", `${place.source} leaves no visible sheet, and a workbook needs one.`);
    }),
  ];
}

function dropParts(source: OfficePackage, owner: string, kind: string): void {
  const kept = source.relationships(owner).filter((relationship) => kindOf(relationship) !== kind);
  if (kept.length === source.relationships(owner).length) return;
  for (const { name } of source.related(owner, kind)) source.remove(name);
  source.setRelationships(owner, kept);
}
