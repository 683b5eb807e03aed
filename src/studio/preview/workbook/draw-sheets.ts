import { strFromU8 } from "fflate";
import { readCellStyles } from "./cell-styles.js";
import { drawGrid, MOST_COLUMNS, MOST_ROWS, stringOf, type Book, type Grid } from "./draw-grid.js";
import { all, attribute, first, isOn, Package } from "./read-package.js";

const EMU_PER_PIXEL = 9525;

const STYLE = `
  section { box-sizing: border-box; width: max-content; margin: 28px auto; padding: 20px 28px 28px; background: #fff; color: #000;
    box-shadow: 0 1px 3px #10182829, 0 8px 28px #1018281a; font: 11pt Calibri, sans-serif; }
  h1, p { margin: 0 0 12px; color: #555; font: 600 10pt sans-serif; }
  p { margin: 12px 0 0; font-weight: normal; }
  .cells { position: relative; }
  table { border-collapse: collapse; table-layout: fixed; }
  td { padding: 0 3px; white-space: pre; vertical-align: bottom; line-height: 1.15; }
  .gridlines td { outline: 1px solid #0000000d; outline-offset: -0.5px; }
  .uncalculated::after { content: "Calculated in Excel"; color: #666; font: italic 8pt sans-serif; }
  .drawing { position: absolute; box-sizing: border-box; overflow: hidden; white-space: pre-wrap; }
  div.drawing { padding: 6px; border: 1px solid #ccc; background: #fff; }
  div.chart { display: grid; place-items: center; color: #555; background: #f6f7f9; }`;

/** An .xlsx as a style sheet and one page for each visible sheet, ready for the sandboxed frame. */
export function drawSheets(xlsx: Uint8Array): Node[] {
  const file = new Package(xlsx);
  const main = file.related("", "officeDocument") ?? "";
  const shared = (kind: string): Element | undefined => file.root(file.related(main, kind));
  const workbook = file.root(main);
  const book: Book = {
    strings: all(shared("sharedStrings"), "si").map(stringOf),
    styles: readCellStyles(shared("styles"), shared("theme")),
    is1904: isOn(attribute(first(workbook, "workbookPr"), "date1904")),
  };
  const tabs = all(workbook, "sheet").filter((tab) => (attribute(tab, "state") ?? "visible") === "visible");
  const pages = tabs.map((tab) =>
    drawSheet(file, file.related(main, attribute(tab, "r:id")) ?? "", attribute(tab, "name") ?? "", book),
  );
  return [made("style", STYLE), ...pages];
}

function made(name: string, textContent = "", className = ""): HTMLElement {
  return Object.assign(document.createElement(name), { textContent, className });
}

function drawSheet(file: Package, part: string, name: string, book: Book): HTMLElement {
  const page = made("section");
  const cells = made("div", "", "cells");
  const sheet = file.root(part);
  page.append(made("h1", name), cells);
  if (!sheet) return page;
  const grid = drawGrid(sheet, book);
  cells.append(grid.table);
  const drawing = file.related(part, "drawing");
  for (const anchor of drawing ? [...(file.root(drawing)?.children ?? [])] : []) {
    const frame = frameOf(anchor, grid);
    if (!frame) continue;
    const shape = cells.appendChild(drawShape(file, drawing!, anchor));
    for (const [side, pixels] of Object.entries(frame)) shape.style.setProperty(side, `${pixels}px`);
    cells.style.minWidth = `${Math.max(parseFloat(cells.style.minWidth) || 0, frame.left + frame.width)}px`;
    cells.style.minHeight = `${Math.max(parseFloat(cells.style.minHeight) || 0, frame.top + frame.height)}px`;
  }
  if (grid.isCut)
    page.append(
      made("p", `The preview ends after ${MOST_ROWS} rows and ${MOST_COLUMNS} columns. The download has all.`),
    );
  return page;
}

function frameOf(
  anchor: Element,
  { heightOf, widthOf }: Grid,
): Record<"left" | "top" | "width" | "height", number> | undefined {
  const distance = (corner: Element, line: "row" | "col"): number => {
    const count = Number(first(corner, line)?.textContent);
    let pixels = Number(first(corner, `${line}Off`)?.textContent) / EMU_PER_PIXEL;
    for (let index = 0; index < Math.min(count, 2 * MOST_ROWS); index++)
      pixels += line === "row" ? heightOf(index) : widthOf(index);
    return pixels;
  };
  const [from, to] = [first(anchor, "from"), first(anchor, "to")];
  if (!from || Number(first(from, "row")?.textContent) > MOST_ROWS) return undefined;
  const [left, top] = [distance(from, "col"), distance(from, "row")];
  const extent = (name: string): number => Number(attribute(first(anchor, "ext"), name)) / EMU_PER_PIXEL;
  return {
    left,
    top,
    width: to ? distance(to, "col") - left : extent("cx"),
    height: to ? distance(to, "row") - top : extent("cy"),
  };
}

function drawShape(file: Package, drawing: string, anchor: Element): HTMLElement {
  if (first(anchor, "graphicFrame")) return made("div", "A chart. The PDF and the workbook show it.", "drawing chart");
  const blip = first(anchor, "blip");
  const picture = blip && file.bytes(file.related(drawing, attribute(blip, "r:embed")));
  if (!picture)
    return made(
      "div",
      all(anchor, "p")
        .map(({ textContent }) => textContent)
        .join("\n"),
      "drawing",
    );
  // A browser tells the kind of a picture by its content.
  return Object.assign(made("img", "", "drawing"), {
    src: `data:image/png;base64,${btoa(strFromU8(picture, true))}`,
    alt: "",
  });
}
