import { describe, expect, it } from "vitest";
import { cell, cellWith, table, xml } from "../../../support/word.js";
import { blocksOf, style, textOf } from "./read.js";

const withProperties = (properties, built) =>
  xml(built.markup.replace("<w:tblPr/>", `<w:tblPr>${properties}</w:tblPr>`));
const border = (side, size) => `<w:${side} w:val="${size ? "single" : "nil"}" w:sz="${8 * size}"/>`;
const GRID = `<w:tblBorders>${["top", "left", "bottom", "right"].map((side) => border(side, 2)).join("")}${border("insideH", 1)}${border("insideV", 1)}</w:tblBorders>`;
const each = ({ rows }, read) => rows.map(({ cells }) => cells.map(read));

describe("tables", () => {
  it("merges cells, and skips the columns that a row leaves out", async () => {
    const built = table(
      [cellWith('<w:vMerge w:val="restart"/>', "a"), cellWith('<w:gridSpan w:val="2"/>', "b")],
      [cellWith("<w:vMerge/>", ""), "c", "d"],
      ["e"],
    );
    const markup = built.markup.replace(/<w:tr>(?!.*<w:tr>)/, '<w:tr><w:trPr><w:gridBefore w:val="2"/></w:trPr>');
    const [read] = await blocksOf({}, xml(markup));
    expect(each(read, (one) => `${textOf(one.blocks[0])} ${one.column} ${one.columnSpan}x${one.rowSpan}`)).toEqual([
      ["a 0 1x2", "b 1 2x1"],
      ["c 1 1x1", "d 2 1x1"],
      ["e 2 1x1"],
    ]);
  });

  it("gives both neighbours the border that wins their edge", async () => {
    const bordered = (...sides) => cellWith(`<w:tcBorders>${sides.join("")}</w:tcBorders>`, "");
    const built = table([bordered(border("bottom", 0), border("right", 3)), bordered(border("left", 0))], ["", ""]);
    const [read] = await blocksOf({}, withProperties(GRID, built));
    const widths = ({ style: { borders } }) =>
      ["top", "right", "bottom", "left"].map((side) => borders[side]?.width ?? 0).join("");
    expect(each(read, widths)).toEqual([
      ["2302", "2213"],
      ["0122", "1221"],
    ]);
  });

  it("applies the conditional formats that the table asks for", async () => {
    const condition = (type, fill) =>
      `<w:tblStylePr w:type="${type}"><w:tcPr><w:shd w:val="clear" w:fill="${fill}"/></w:tcPr></w:tblStylePr>`;
    const fills = { firstRow: "000011", lastRow: "EEEE22", band1Horz: "EEEE33", firstCol: "EEEE44", lastCol: "EEEE55" };
    const styles = style(
      "table",
      "T",
      Object.entries(fills)
        .map((entry) => condition(...entry))
        .join(""),
    );
    const look = '<w:tblStyle w:val="T"/><w:tblLook w:firstRow="1" w:lastRow="1" w:firstColumn="0" w:lastColumn="1"/>';
    const [read] = await blocksOf({ parts: { styles } }, withProperties(look, table(...Array(4).fill(["a", "b"]))));
    expect(each(read, ({ style }) => style.shading?.at(-1))).toEqual([
      ["1", "1"],
      ["3", "5"],
      [undefined, "5"],
      ["2", "2"],
    ]);
    expect(read.rows[0].cells[0].blocks[0].inlines[0].style.colour).toBe("FFFFFF");
  });

  it.each([
    [14, 5],
    [15, 10],
  ])("in compatibility mode %i starts at %i points", async (mode, indent) => {
    const settings = `<w:compat><w:compatSetting w:name="compatibilityMode" w:val="${mode}"/></w:compat>`;
    const properties =
      '<w:tblInd w:w="200" w:type="dxa"/><w:tblCellMar><w:start w:w="100" w:type="dxa"/></w:tblCellMar>';
    const [read] = await blocksOf({ parts: { settings } }, withProperties(properties, table(["a"])));
    expect(read.indent).toBe(indent);
  });

  it("takes the widths from the cells where the grid has none", async () => {
    const sized = (share) => cellWith(`<w:tcW w:w="${share}%" w:type="pct"/>`, "a");
    const built = withProperties('<w:tblW w:w="4000" w:type="dxa"/>', table([sized(25), sized(75)]));
    const [read] = await blocksOf({}, xml(built.markup.replaceAll('w:w="2000"', 'w:w="100"')));
    expect(read.columns).toEqual([50, 150]);
  });

  it("names nested tables by their place, and shares equal styles", async () => {
    const [outer] = await blocksOf({}, withProperties(GRID, table(["a"], ["b"], ["c"], [cell(table(["d"]), "")])));
    expect(outer.rows[3].cells[0].blocks.map(({ location }) => location)).toEqual([
      "body, table 1, row 4, cell 1, table 1",
    ]);
    const [second, third] = [1, 2].map((row) => outer.rows[row].cells[0]);
    expect(second.style).toBe(third.style);
    expect(second.blocks[0].style).toBe(third.blocks[0].style);
  });
});
