import { NAMESPACES, STRICT, STRICT_NAMESPACES } from "../../../package/xml/namespaces.js";
import { serialize, XML_DECLARATION } from "../../../package/xml/serialize.js";
import { child, element, type XmlElement } from "../../../package/xml/tree.js";
import { isPicture } from "../../markers/marker.js";
import { markersOf, type Draft, type SheetDraft } from "../template/draft.js";
import { misplaced } from "../template/row-blocks.js";
import { compileDrawing, controlAnchorRule } from "./drawing-part.js";
import { layoutRules } from "./layout-rules.js";
import { linkRules } from "./links.js";
import { compileNotes } from "./notes.js";
import { compilePivotTables } from "./pivots.js";
import { rangeRules } from "./range-rules.js";
import type { SheetCompilation } from "./site.js";
import { compileTables } from "./table-part.js";
import { writeRows } from "./write-rows.js";
import { withChild, XmlCompiler } from "./xml-writer.js";

// The order of a worksheet's children, from the back.
const AFTER_DRAWING =
  "legacyDrawing legacyDrawingHF drawingHF picture oleObjects controls AlternateContent webPublishItems tableParts extLst";
const AFTER_BREAKS = `colBreaks customProperties cellWatches ignoredErrors smartTags drawing ${AFTER_DRAWING}`;
const AFTER_LINKS = `printOptions pageMargins pageSetup headerFooter rowBreaks ${AFTER_BREAKS}`;
const AFTER_MERGES = `phoneticPr conditionalFormatting dataValidations hyperlinks ${AFTER_LINKS}`;
const ROWS = "\0";

/** Gives a sheet the empty lists, and the drawing, that its markers will fill. */
export function prepareSheet({ sheet, marked, pageBreaks }: SheetDraft, { package: source, context }: Draft): void {
  const markers = marked.flatMap(({ items }) => markersOf(items));
  const ensure = (name: string, followers: string, attributes?: Record<string, string>): void => {
    const root = sheet.root!;
    // An `mc:AlternateContent` may stand before the rows too.
    const start = root.children.indexOf(child(root, "sheetData")!);
    const rest = withChild({ ...root, children: root.children.slice(start) }, element(name, attributes), followers);
    const namespace = source.isStrict ? STRICT_NAMESPACES.r! : NAMESPACES.r;
    sheet.root = {
      ...root,
      attributes: { ...root.attributes, "xmlns:r": namespace },
      children: [...root.children.slice(0, start), ...rest.children],
    };
  };
  if (markers.some(({ merge, mergeLeft }) => merge || mergeLeft) && !child(sheet.root, "mergeCells"))
    ensure("mergeCells", AFTER_MERGES);
  if (markers.some(({ kind }) => kind === "link") && !child(sheet.root, "hyperlinks"))
    ensure("hyperlinks", AFTER_LINKS);
  if (pageBreaks.size > 0 && !child(sheet.root, "rowBreaks")) ensure("rowBreaks", AFTER_BREAKS);
  if (markers.some(isPicture) && !child(sheet.root, "drawing")) {
    const name = source.unusedName(source.main.name.replace(/[^/]*$/, "drawings/drawing1.xml"));
    const drawing = source.add(
      name,
      "application/vnd.openxmlformats-officedocument.drawing+xml",
      emptyDrawing(source.isStrict),
    );
    ensure("drawing", AFTER_DRAWING, { "r:id": source.relate(sheet.part!.name, "drawing", drawing) });
  }
  if (sheet.tag && ["slicer", "timeline"].some((kind) => source.related(sheet.part!.name, kind).length > 0))
    context.faults.push(
      misplaced(
        sheet.tag,
        "cannot copy or drop a sheet with a slicer or a timeline. Remove that, or move it to another sheet.",
      ),
    );
}

function emptyDrawing(isStrict: boolean): XmlElement {
  const namespace = isStrict
    ? `${STRICT}/drawingml/spreadsheetDrawing`
    : "http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing";
  return element("xdr:wsDr", { "xmlns:xdr": namespace });
}

/** Sets the writers of a sheet and of the parts that belong to it. */
export function compileSheet(site: SheetCompilation): void {
  const {
    draft,
    parts,
    sheet: { sheet },
  } = site;
  const { workbook } = draft;
  const { part, root } = sheet;
  if (!part || !root) return;
  const write = new XmlCompiler({
    ...layoutRules(site),
    ...rangeRules(sheet),
    ...linkRules(site),
    ...compileTables(site),
    anchor: controlAnchorRule,
    sheetData: () => () => `<sheetData>${ROWS}</sheetData>`,
    // They name their sheets and cells by ids and addresses of their own.
    customSheetViews: (node) => {
      const asTyped = new XmlCompiler({}).node(node);
      return (job) => (workbook.isDynamic ? "" : asTyped(job));
    },
  }).element(root);
  for (const drawing of draft.package.related(part.name, "drawing")) compileDrawing(drawing, site);
  compileNotes(site);
  compilePivotTables(site);
  const namesOthers =
    /[![]|location=|<customSheetViews/.test(serialize(root)) ||
    draft.package.related(part.name, "pivotTable").length > 0;
  parts.setWriter(
    part,
    root,
    (job) => {
      const [head = "", tail = ""] = write(job, job.sheet!.copy > 0 ? { "xr:uid": undefined } : undefined).split(ROWS);
      return writeRows(XML_DECLARATION + head, tail, job);
    },
    () => sheet.isDynamic || sheet.hasFormulas || (namesOthers && workbook.isDynamic),
  );
}
