import { become, replaceChild } from "../../../../package/xml/editing.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { group, SILENT, tagNode, type TagNode } from "../../../program/nodes.js";
import type { Draft } from "../draft/draft.js";
import type { PlannedBlock } from "./plan-blocks.js";
import { liftInto, type Parents } from "./share-parent.js";

/** A table with repeated cells. Its grid and the width of its cells are known only once all rows are written. */
export interface TableWithColumnLoops extends XmlElement {
  repeatedCells?: Set<XmlElement>;
}

/** Turns each `<#columns>` into a `<#list>` around its cell. */
export function repeatColumns(blocks: readonly PlannedBlock[], parents: Parents, draft: Draft): void {
  for (const { open, sites, level, outer } of blocks.filter((block) => block.open.name === "columns")) {
    const { flow: cell, row, table } = sites[0]!;
    const isInsideOther = outer !== undefined && outer.level !== "rows" && outer.sites[0]!.flow === cell;
    const isSecond = (table as TableWithColumnLoops | undefined)?.repeatedCells?.has(cell);
    if (level === "rows" || cell.name !== "w:tc" || sites.length > 2 || isInsideOther || isSecond) {
      const rule = "must open and close in one table cell, outside any other block in that cell";
      draft.fault("MISPLACED_TAG", open.place.location, `${open.place.source} ${rule}.`);
      continue;
    }
    const [first, last] = sites.map(({ node }) => {
      const list = tagNode({ ...(node as TagNode).tag, name: "list" });
      become(node, () => group([], SILENT));
      return list;
    });
    // A content control around a cell cannot hold several.
    liftInto(row!, cell, parents);
    replaceChild(row!, cell, [first!, cell, last!]);
    const looped = table as TableWithColumnLoops;
    looped.repeatedCells ??= new Set();
    looped.repeatedCells.add(cell);
  }
}
