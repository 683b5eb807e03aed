import { append } from "../../../../package/xml/editing.js";
import { child, type XmlElement } from "../../../../package/xml/tree.js";
import { cellsOf, gridCellsOf, rowsOf } from "../../wordml/structure.js";
import { textIn, type Paragraph } from "./read-stories.js";

export interface CellText {
  text: string;
  isInFirstRow: boolean;
}

const RANGE = /^([A-Z]{0,2})(\d*)(?::([A-Z]{0,2})(\d*))?$/;

/** Finds the cells that a formula names. */
export class TableCells {
  readonly #paragraphs = new Map<XmlElement, Paragraph[]>();

  constructor(paragraphs: readonly Paragraph[]) {
    for (const paragraph of paragraphs) if (paragraph.cell) append(this.#paragraphs, paragraph.cell.node, paragraph);
  }

  /** `name` is `ABOVE`, `BELOW`, `LEFT`, `RIGHT`, `B2`, `B2:C9` or `B:B`, as seen from the paragraph. */
  named(name: string, { cell }: Paragraph): CellText[] | undefined {
    const cells = cell && (beside(name, cell) ?? inRange(name, cell.table));
    if (!cells) return undefined;
    const firstRow = cellsOf(child(cell.table, "w:tr") ?? cell.row);
    return cells
      .filter((node) => node !== cell.node)
      .map((node) => ({
        text: (this.#paragraphs.get(node) ?? []).map((paragraph) => textIn(paragraph)).join("\n"),
        isInFirstRow: firstRow.includes(node),
      }));
  }
}

function beside(direction: string, { table, row, node }: NonNullable<Paragraph["cell"]>): XmlElement[] | undefined {
  const own = cellsOf(row);
  if (direction === "LEFT") return own.slice(0, own.indexOf(node));
  if (direction === "RIGHT") return own.slice(own.indexOf(node) + 1);
  if (direction !== "ABOVE" && direction !== "BELOW") return undefined;
  const rows = rowsOf(table);
  const { column } = gridCellsOf(row).find(({ cell }) => cell === node)!;
  return (direction === "ABOVE" ? rows.slice(0, rows.indexOf(row)) : rows.slice(rows.indexOf(row) + 1))
    .filter((other) => !child(other, "w:trPr", "w:tblHeader"))
    .flatMap((other) => gridCellsOf(other).find((cell) => cell.column === column)?.cell ?? []);
}

function inRange(name: string, table: XmlElement): XmlElement[] | undefined {
  const [, left, top, right = left, bottom = top] = RANGE.exec(name) ?? [];
  if (!name.includes(":") && !(left && top)) return undefined;
  const columnOf = (letters: string = ""): number =>
    [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
  const between = <Item>(items: Item[], first: number, last: number): Item[] =>
    items.slice(Math.max(0, first - 1), last || undefined);
  return between(rowsOf(table), Number(top), Number(bottom)).flatMap((row) =>
    between(cellsOf(row), columnOf(left), columnOf(right)),
  );
}
