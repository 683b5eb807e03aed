import type { TextRuler } from "../../../pages/text-ruler.js";
import { measureBody, type Levels } from "../../drawingml/measure-body.js";
import { attributeIn, pointsOf } from "../../drawingml/text-style.js";

const ROW = /(<a:tr\b[^>]*>)(.*?)<\/a:tr>/gs;
const CELL = /<a:tc(\s[^>]*?)?(?:\/>|>(.*?)<\/a:tc>)/gs;
const MARGINS = { marL: 7.2, marR: 7.2, marT: 3.6, marB: 3.6 };

export interface MeasuredCell {
  /** As markup. */
  attributes: string;
  content: string;
  /** The rows from this one on that it covers. 0 when the cell above covers it. */
  rowSpan: number;
  /** In points, with its margins. */
  height: number;
}

export interface MeasuredRow {
  startTag: string;
  /** The least height, which the author has set. */
  height: number;
  cells: MeasuredCell[];
}

/** Reads a written table. */
export function measureRows(xml: string, levels: Levels, ruler: TextRuler): MeasuredRow[] {
  const start = xml.slice(0, xml.indexOf("</a:tblGrid>"));
  const widths = Array.from(start.matchAll(/<a:gridCol w="(\d+)"/g), ([, emu]) => pointsOf(emu)!);
  const rows = [...xml.matchAll(ROW)];
  // Office's table styles make these bold.
  const [firstRow, lastRow, firstCol, lastCol] = ["firstRow", "lastRow", "firstCol", "lastCol"].map(
    (name) => start.includes("<a:tableStyle") && isSet(start, name),
  );
  const boldLevels = levels.map((level) => level.with('<a:rPr b="1"/>'));
  return rows.map(([, startTag = "", inner = ""], top) => {
    const cells = Array.from(inner.matchAll(CELL), ([, attributes = "", content = ""], left): MeasuredCell => {
      const rowSpan = isSet(attributes, "vMerge") ? 0 : Number(attributeIn(attributes, "rowSpan")) || 1;
      if (rowSpan === 0 || isSet(attributes, "hMerge")) return { attributes, content, rowSpan, height: 0 };
      const right = left + (Number(attributeIn(attributes, "gridSpan")) || 1);
      const width = widths.slice(left, right).reduce((total, own) => total + own, 0);
      const isBold =
        (firstRow && top === 0) ||
        (lastRow && top === rows.length - 1) ||
        (firstCol && left === 0) ||
        (lastCol && right === widths.length);
      return { attributes, content, rowSpan, height: cellHeight(content, width, isBold ? boldLevels : levels, ruler) };
    });
    return { startTag, height: pointsOf(attributeIn(startTag, "h")) ?? 0, cells };
  });
}

function isSet(xml: string, name: string): boolean {
  return ["1", "true"].includes(attributeIn(xml, name) ?? "");
}

function cellHeight(content: string, width: number, levels: Levels, ruler: TextRuler): number {
  const properties = /<a:tcPr\b[^>]*/.exec(content)?.[0] ?? "";
  const margin = (name: keyof typeof MARGINS): number => pointsOf(attributeIn(properties, name)) ?? MARGINS[name];
  // Text that runs down a cell wraps at the row's height.
  if ((attributeIn(properties, "vert") ?? "horz") !== "horz") return 0;
  const { height } = measureBody(content, levels, width - margin("marL") - margin("marR"), ruler);
  return margin("marT") + height + margin("marB");
}

/** The height of a row without the cells that are merged down from it. */
export function ownHeight({ height, cells }: MeasuredRow): number {
  return cells.reduce((most, cell) => (cell.rowSpan === 1 ? Math.max(most, cell.height) : most), height);
}

/** A merged cell whose rows are too low for it makes the last of them higher. */
export function tableHeight(rows: readonly MeasuredRow[]): number {
  const leastBottoms = new Map<number, number>();
  let bottom = 0;
  for (const [index, row] of rows.entries()) {
    for (const { rowSpan, height } of row.cells) {
      const last = index + rowSpan - 1;
      if (rowSpan > 1) leastBottoms.set(last, Math.max(leastBottoms.get(last) ?? 0, bottom + height));
    }
    bottom = Math.max(bottom + ownHeight(row), leastBottoms.get(index) ?? 0);
  }
  return bottom;
}
