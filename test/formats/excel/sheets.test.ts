import { describe, expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { png } from "../../support/word.js";
import { fill } from "./fill.js";
import { all, attributes, textOf } from "./read-workbook.js";
import { sheet, xlsx } from "./workbook.js";

const named = (...names) => ({ regions: names.map((name, index) => ({ name, nets: Array(index + 1).fill(1) })) });
const REGION = sheet([["<#sheet regions as r>"], ["Net"], ["${r.nets[]}"], ["=SUM(Figures[Net])", "=Total"]], {
  name: "${r.name}",
  before: '<sheetViews><sheetView tabSelected="1" workbookViewId="0"/></sheetViews>',
  tables: { Figures: "A2:A3" },
  notes: { A4: "A note" },
  drawings: {
    "C6:F9": { series: [["'${r.name}'!$A$2", "'${r.name}'!$A$3", "'${r.name}'!$A$3"]], title: "Sales in ${r.name}" },
  },
});

describe("<#sheet>", () => {
  it("cleans, cuts and numbers the names of tabs", async () => {
    const long = "x".repeat(40);
    const { tabs } = await fill(
      xlsx([REGION, sheet([[1]], { name: "Sum" })]),
      named("North", "S/W", "north", long, long, "sum", "History", "'q'", "''"),
    );
    expect(tabs).toEqual([
      "North",
      "S-W",
      "north (2)",
      "x".repeat(31),
      `${"x".repeat(27)} (2)`,
      "sum (2)",
      "History (2)",
      "q",
      "Sheet",
      "Sum",
    ]);
  });

  it("gives each copy its own tables, names, notes and charts", async () => {
    const file = xlsx(REGION, { names: { Total: "'${r.name}'!$A$4", "_xlnm.Print_Area@0": "'${r.name}'!$A$2:$B$4" } });
    const { sheets, names } = await fill(file, named("A", "B b"));
    const [, second] = sheets;
    expect([second.tables, second.formulas.A4, second.rows[3]]).toEqual([
      { Figures_2: ["A1:A3", "Net"] },
      "=SUM(Figures_2[Net])",
      [2, 2],
    ]);
    expect(names).toEqual({
      Total: "A!$A$3",
      "Total@1": "'B b'!$A$4",
      "_xlnm.Print_Area@0": "A!$A$1:$B$3",
      "_xlnm.Print_Area@1": "'B b'!$A$1:$B$4",
    });
    expect(sheets.map((one) => attributes(one.related("comments")[0], "comment", "ref"))).toEqual([["A3"], ["A4"]]);
    expect([textOf(all(second.charts[0], "title")[0]), all(second.charts[0], "f").at(-1).text]).toEqual([
      "Sales in B b",
      "'B b'!$A$2:$A$3",
    ]);
    expect(sheets.map(({ root }) => attributes(root, "sheetView", "tabSelected")[0])).toEqual(["1", undefined]);
  });

  const SUMMARY = sheet([["=SUM('${r.name}'!A4)", "='${r.name}'!A4", "=SUM(Figures[Net])", "=SUM(Total)"]], {
    name: "All",
  });
  const withSummary = xlsx([SUMMARY, REGION], { names: { Total: "'${r.name}'!$A$4" } });

  it("lets a sum cover every copy", async () => {
    const { formulas, rows } = await fill(withSummary, named("A", "B"));
    expect([formulas.A1, formulas.B1, rows[0]]).toEqual(["=SUM(A!A3,B!A4)", "=A!A3", [3, 1, 3, 3]]);
  });

  it("pairs each row of an index with the sheet of its item", async () => {
    const index = sheet([["${regions[].name}", "='${r.name}'!$A$4"]], { links: { A1: "#'${r.name}'!A2" } });
    const { formulas, links } = await fill(xlsx([index, REGION]), named("A", "B"));
    expect([formulas, links]).toEqual([
      { B1: "=A!$A$3", B2: "=B!$A$4" },
      { A1: "A!A1", A2: "B!A1" },
    ]);
  });

  it("reads no copy as blank", async () => {
    const { tabs, rows } = await fill(withSummary, named());
    expect([tabs, rows[0]]).toEqual([["All"], [0, 0, 0, 0]]);
  });

  it("keeps a reference across sheets right", async () => {
    const month = (name, first) => sheet([[first], [5]], { name });
    const file = xlsx([
      sheet([["=SUM(Jan:Mar!A2)"]]),
      month("Jan", "<#sheet if jan>x"),
      month("Feb", "x"),
      month("Mar", "${xs[]}"),
    ]);
    expect((await fill(file, { jan: false, xs: ["a"] })).formulas.A1).toBe("=SUM(Feb:Mar!A2)");
    const { formulas, values } = await fill(file, { jan: true, xs: ["a", "b"] });
    expect([formulas.A1, values.A1]).toEqual(["=SUM(Jan!A2,Feb!A2,Mar!A3)", 15]);
  });

  it("leaves nothing of a dropped sheet or row", async () => {
    const secret = sheet([["<#sheet if inside>"], ["Secret text"]], {
      name: "Secret tab",
      notes: { A2: "Secret note" },
      drawings: { B2: { picture: png(2, 2) } },
    });
    const open = sheet([["Kept"], ["<#if inside>", "Secret row", "</#if>"]], { links: { A1: "#'Secret tab'!A2" } });
    const titles =
      '<Properties xmlns="urn:p" xmlns:vt="urn:vt"><TitlesOfParts><vt:vector><vt:lpstr>Secret tab</vt:lpstr></vt:vector></TitlesOfParts></Properties>';
    const files = {
      "docProps/app.xml": ["extended-properties", "extended-properties", titles],
      "docProps/thumbnail.png": ["thumbnail", "image/png", png(3, 3)],
    };
    const file = xlsx([secret, open], {
      files,
      workbook: '<bookViews><workbookView activeTab="1"/></bookViews>',
      names: { "Own@0": "'Secret tab'!$A$2" },
    });
    const result = await fill(file, { inside: false });
    expect([result.rows, attributes(result.workbook, "workbookView", "activeTab")]).toEqual([[["Kept"]], ["0"]]);
    expect(result.text + Object.keys(result.files)).not.toMatch(/Secret|inside|\.png/);
    expect((await fill(file, { inside: true })).rows).toEqual([["Secret text"]]);
  });

  it("refuses a result without a visible sheet", async () => {
    const template = await compile(xlsx([sheet([["<#sheet if a>"]]), sheet([[1]], { hidden: true })]));
    expect(await template.validate({ a: false })).toMatchObject([
      { code: "NO_VISIBLE_SHEET", location: 'sheet "Sheet1", cell A1' },
    ]);
  });
});
