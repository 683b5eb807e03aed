import { escapeAttribute } from "../../../../package/xml/escape.js";
import { serialize } from "../../../../package/xml/serialize.js";
import type { HtmlElement } from "../../../html/parse-html.js";
import { backgroundOf } from "../../../html/text-format.js";
import type { BlockFormat } from "./block-format.js";
import { justification } from "./paragraph-properties.js";
import { placementOf } from "./placement.js";
import type { RichHost } from "./rich-host.js";
import { shading } from "./run-properties.js";
import { cellBorders, tableBorders } from "./table-borders.js";
import { tableGrid, type GridCell, type GridRow } from "./table-grid.js";
import { columnWidths, rowHeight, sum } from "./table-sizes.js";
import { widthAttributes } from "./width-attributes.js";

/** Returns the blocks of a cell, given its group, its row and (unless it is blank) itself, and the room inside it. */
export type CellWriter = (nodes: HtmlElement[], width: number) => string;

const HEADER_FILL = "F2F2F2";
const CELL_MARGIN = 108;
const NARROWEST_CELL = 240;
const VERTICAL_ALIGNMENTS = new Map([
  ["middle", "center"],
  ["bottom", "bottom"],
]);

/** A `w:tbl`, or undefined for a table without cells. Lengths are in twentieths of a point. */
export function richTable(
  table: HtmlElement,
  place: BlockFormat,
  host: RichHost,
  writeCell: CellWriter,
): string | undefined {
  const { dialect } = host;
  const rows = tableGrid(table);
  if (rows.length === 0) return undefined;
  const room = Math.max(place.width - place.indent, NARROWEST_CELL);
  const widths = columnWidths(table, rows, room, place.figure?.width);
  const rtl = place.rtl ?? false;
  const placement = placementOf(table) ?? place.figure?.placement;
  const firstBodyRow = rows.findIndex((row) => !isHeader(row));

  const cellXml = (cell: GridCell, row: GridRow): string => {
    const { node, start, end, rowsBelow, continued } = cell;
    const width = sum(widths.slice(start, end));
    const own = node ? [...row.nodes, node] : row.nodes;
    const fill = [table, ...own].map(backgroundOf).findLast(Boolean) ?? (isHeader(row) ? HEADER_FILL : undefined);
    const align = VERTICAL_ALIGNMENTS.get(node?.style.get("vertical-align") ?? node?.attributes.get("valign") ?? "");
    const properties = [
      `<w:tcW ${widthAttributes(width, dialect)}/>`,
      end - start > 1 ? `<w:gridSpan w:val="${end - start}"/>` : "",
      continued || rowsBelow > 0 ? `<${dialect.verticalMerge}${continued ? "" : ' w:val="restart"'}/>` : "",
      cellBorders(row.nodes[1], node, rtl, dialect),
      fill ? serialize(shading(fill)) : "",
      align ? `<w:vAlign w:val="${align}"/>` : "",
    ];
    const content = writeCell(continued ? row.nodes : own, Math.max(width - 2 * CELL_MARGIN, NARROWEST_CELL));
    return `<w:tc><w:tcPr>${properties.join("")}</w:tcPr>${content}</w:tc>`;
  };
  const rowXml = (row: GridRow, index: number): string => {
    const height = rowHeight(row);
    const properties =
      (height > 0 ? `<w:trHeight w:val="${height}"/>` : "") +
      (index < firstBodyRow ? "<w:cantSplit/><w:tblHeader/>" : "");
    return `<w:tr>${properties && `<w:trPr>${properties}</w:trPr>`}${row.cells.map((cell) => cellXml(cell, row)).join("")}</w:tr>`;
  };
  const properties = [
    `<w:tblStyle w:val="${escapeAttribute(host.styleId("Table Grid"))}"/>`,
    rtl ? "<w:bidiVisual/>" : "",
    `<w:tblW ${widthAttributes(sum(widths), dialect)}/>`,
    placement ? `<w:jc w:val="${justification(placement, rtl, dialect)}"/>` : "",
    place.indent > 0 ? `<w:tblInd ${widthAttributes(place.indent, dialect)}/>` : "",
    tableBorders(table, rtl, dialect),
  ];
  const grid = widths.map((width) => `<w:gridCol w:w="${width}"/>`).join("");
  return `<w:tbl><w:tblPr>${properties.join("")}</w:tblPr><w:tblGrid>${grid}</w:tblGrid>${rows.map(rowXml).join("")}</w:tbl>`;
}

function isHeader({ nodes: [group], cells }: GridRow): boolean {
  return group.tag === "thead" || cells.every(({ node }) => node?.tag !== "td");
}
