import { areaText, parseArea, sizeOf } from "../../../package/spreadsheet/area.js";
import { decodeString, encodeString } from "../../../package/spreadsheet/string-escapes.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import type { Draft } from "../template/draft.js";
import type { SheetCompilation } from "./site.js";
import type { TemplateParts } from "./template-parts.js";
import { elementXml, XmlCompiler, type Rules } from "./xml-writer.js";

/** A pivot table moves with its first cell. Its size is Excel's to settle when it refreshes. */
export function compilePivotTables({ draft, parts, sheet: { sheet } }: SheetCompilation): void {
  const location: Rules[string] = ({ name, attributes }) => {
    const area = parseArea(attributes.ref);
    if (!area) return undefined;
    return ({ sheet: filled }) => {
      const [top, left] = [filled!.rows.firstFrom(area.rows.first), filled!.columns.firstFrom(area.columns.first)];
      const rows = { first: top, last: top + sizeOf(area.rows) - 1 };
      const columns = { first: left, last: left + sizeOf(area.columns) - 1 };
      return elementXml(name, { ...attributes, ref: areaText({ rows, columns }) });
    };
  };
  for (const part of draft.package.related(sheet.part!.name, "pivotTable"))
    parts.setXmlWriter(part, part.root, new XmlCompiler({ location }).node(part.root), () => sheet.isDynamic);
}

/** A pivot cache follows its source's cells, and asks Excel to refresh it on opening. */
export function compilePivotCaches({ package: source, workbook }: Draft, parts: TemplateParts): void {
  let hasOwnSource = false;
  const worksheetSource: Rules[string] = ({ name, attributes }) => {
    hasOwnSource = !attributes["r:id"];
    const template = hasOwnSource && workbook.sheetsByName.get(decodeString(attributes.sheet ?? "").toLowerCase());
    if (!template) return undefined;
    const area = parseArea(attributes.ref);
    return (job) => {
      const [sheet] = job.workbook.copiesOf(template);
      const now = area && sheet?.hullOf(area);
      return elementXml(name, {
        ...attributes,
        sheet: sheet ? encodeString(sheet.name) : attributes.sheet,
        ref: now ? areaText(now) : attributes.ref,
      });
    };
  };
  for (const part of source.related(source.main.name, "pivotCacheDefinition")) {
    hasOwnSource = false;
    const root = withPrefix(part.root, "");
    const write = new XmlCompiler({ worksheetSource }).element(root);
    if (hasOwnSource)
      parts.setXmlWriter(
        part,
        root,
        (job) => write(job, { refreshOnLoad: 1 }),
        () => workbook.isDynamic,
      );
  }
}
