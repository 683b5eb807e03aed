import type { FieldKind } from "../../../fields/field.js";
import type { Part } from "../../../package/part.js";
import { NAMESPACES, shareDeclarations, STRICT, STRICT_NAMESPACES } from "../../../package/xml/namespaces.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { child, descendants, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import type { Attachment, TextSite } from "../template/attach.js";
import { sheetsOf, type Sheet } from "../template/model.js";
import { dataWriter, formulaOf, type Role } from "./chart-data.js";
import { seriesRule, type SeriesCount } from "./chart-series.js";
import { drawnText } from "./drawn-text.js";
import { formulaRule, WHOLE_RANGE } from "./range-rules.js";
import type { SheetCompilation } from "./site.js";
import { XmlCompiler, type Rules, type Writer } from "./xml-writer.js";

const PLOTTED = ["c:val", "c:yVal", "c:xVal", "c:bubbleSize"];

/** Sets the writer of a chart on a sheet. A chart whose cells no document changes is left alone. */
export function compileChart(
  part: Part,
  { parts, draft: { workbook } }: SheetCompilation,
  site: TextSite,
  note: (attachment: Attachment) => void,
): void {
  const root = withPrefix(part.root, "c");
  let hasMarkers = false;
  const rich: Rules[string] = (node, xml) => {
    const text = drawnText(elementsOf(node), site, note);
    if (!text) return undefined;
    hasMarkers = true;
    const write = xml.element(node, text);
    return (job) => write(job);
  };
  const write = chartWriter(root, site, { rich });
  const sources = descendants(root, "c:numRef", "c:strRef", "c:multiLvlStrRef").flatMap(
    (node) => formulaOf(node).references,
  );
  const mayChange = (sheet: Sheet): boolean => sheet.isDynamic || (sheet.hasFormulas && workbook.isDynamic);
  parts.setXmlWriter(
    part,
    root,
    write,
    () => hasMarkers || sources.some((reference) => sheetsOf(reference, undefined, workbook).some(mayChange)),
  );
}

/** Notes what a chart expects of the cells that it plots, and returns how to write it from them. */
export function chartWriter(
  root: XmlElement,
  { draft, location }: Pick<TextSite, "draft" | "location">,
  more: Rules = {},
): Writer {
  const expectOf = (kind: FieldKind, ...names: string[]): void => {
    for (const holder of descendants(root, ...names).flatMap((node) => elementsOf(node)))
      for (const reference of formulaOf(holder).references)
        draft.plotted.push({ kind, reference, location: `the chart in ${location}` });
  };
  expectOf("NUMBER", ...PLOTTED);
  if (descendants(root, "c:dateAx").length > 0) expectOf("DATE", "c:cat");
  const { styles } = draft;
  shareDeclarations(root);
  root.attributes["xmlns:a"] ??= root.attributes["xmlns:c"]?.startsWith(STRICT) ? STRICT_NAMESPACES.a! : NAMESPACES.a;
  const data = (role: Role): Rules => {
    const rule: Rules[string] = (node) => dataWriter(node, role, styles);
    return { numRef: rule, strRef: rule, multiLvlStrRef: rule };
  };
  const holding =
    (role: Role): Rules[string] =>
    (node, xml) => {
      const write = xml.with(data(role)).element(node);
      return (job) => write(job);
    };
  const highestIndex = Math.max(
    0,
    ...descendants(root, "c:ser").map((node) => Number(child(node, "c:idx")?.attributes.val) || 0),
  );
  const seriesNames = new Set(descendants(root, "c:ser").map((node) => child(node, "c:tx")));
  const count: SeriesCount = { order: 0, lastIndex: highestIndex };
  const write = new XmlCompiler({
    ...data("values"),
    tx: (node, xml) => holding(seriesNames.has(node) ? "name" : "title")(node, xml),
    cat: holding("categories"),
    xVal: holding("categories"),
    ser: (node, xml) => seriesRule(node, xml, count),
    f: (node, xml) => formulaRule(node, xml, WHOLE_RANGE),
    ...more,
  }).node(root);
  return (job) => {
    Object.assign(count, { order: 0, lastIndex: highestIndex });
    return write({ ...job, row: 0, column: 0 });
  };
}
