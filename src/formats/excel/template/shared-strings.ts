import { serialize } from "../../../package/xml/serialize.js";
import { element, elementsOf } from "../../../package/xml/tree.js";
import { holds } from "../../../package/spreadsheet/area.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import type { Draft } from "./draft.js";
import { attributesXml } from "./read-workbook.js";

/**
 * Leaves in the table of shared strings only what every document shows, so that a dropped row or sheet leaves no text
 * behind. The other cells carry their own. Needs the sheets' plans.
 */
export function keepCertainStrings({ package: source, workbook, sheets }: Draft): void {
  const [part] = source.related(source.main.name, "sharedStrings");
  if (!part?.bytes.length || !workbook.isDynamic) return;
  const kept = new Set<number>();
  for (const { sheet, stored, blocks } of sheets.values()) {
    const uncertainRows = [...blocks, ...sheet.rowPlan.loops];
    for (const { number, cells } of sheet.rows.values()) {
      const isUncertain = sheet.tag !== undefined || uncertainRows.some((rows) => holds(rows, number));
      for (const cell of cells) {
        const { node, item } = stored.get(cell)!;
        if (!item || node.attributes.t !== "s" || cell.value === undefined) continue;
        if (isUncertain || sheet.columnPlan.loops.some((columns) => holds(columns, cell.column)))
          cell.rest = `${attributesXml(node, "r", "s", "t")} t="inlineStr"><is>${item.children.map(serialize).join("")}</is></c>`;
        else kept.add(Number(/<v>([^<]*)/.exec(cell.rest)?.[1]));
      }
    }
  }
  // The places stay, so that a sheet without markers can be copied as it is.
  const root = withPrefix(part.root, "");
  const items = elementsOf(root, "si").map((item, index) =>
    kept.has(index) ? item : element("si", {}, [element("t")]),
  );
  const attributes = Object.fromEntries(Object.entries(root.attributes).filter(([name]) => !/count$/i.test(name)));
  Object.assign(part.edit(), element(root.name, attributes, items));
}
