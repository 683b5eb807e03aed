import { describe, expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { failure } from "../../support/render.js";
import { fill } from "./fill.js";
import { PRODUCERS, rewritten } from "./producers.js";
import { all, attributes } from "./read-workbook.js";
import { number, sheet, xlsx } from "./workbook.js";

const X14 = 'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"';
const XM = 'xmlns:xm="http://schemas.microsoft.com/office/excel/2006/main"';

describe("a prefix that is declared on each element", () => {
  it("serves tables and new links", async () => {
    const rows = [["Name"], ["${xs[]}"], ["${url?link}", "Home"]];
    const file = xlsx(sheet(rows, { tables: { T: "A1:A2" }, links: { B3: "https://example.com/" } }));
    const { tables, links } = await fill(PRODUCERS.openpyxl(file), { xs: ["a", "b"], url: "https://example.org/" });
    expect([tables.T[0], links]).toEqual(["A1:A3", { A4: "https://example.org/", B4: "https://example.com/" }]);
  });

  it("serves the colours of further series", async () => {
    const rows = [
      [null, "<#columns ys as y>${y.name}</#columns>"],
      ["a", "<#columns ys as y>${y.size}</#columns>"],
    ];
    const drawings = { "D5:F9": { series: [["Sheet1!$B$1", "Sheet1!$A$2", "Sheet1!$B$2"]] } };
    const ys = [1, 2].map((size) => ({ name: "y", size }));
    const { charts } = await fill(PRODUCERS.openpyxl(xlsx(sheet(rows, { drawings }))), { ys });
    expect(attributes(charts[0], "schemeClr", "val")).toEqual(["accent2"]);
  });
});

describe("a custom view", () => {
  const viewed = (rows) =>
    sheet(rows, {
      parts: [["printerSettings", "spreadsheetml.printerSettings", "<settings/>"]],
      after:
        '<customSheetViews><customSheetView guid="{1}"><pageSetup r:id="rId1"/></customSheetView></customSheetViews>',
    });

  it("keeps its printer settings in a workbook without markers", async () => {
    expect((await fill(xlsx(viewed([["=1+1"]])))).related("printerSettings")).toHaveLength(1);
  });

  it("goes from every sheet of a workbook with markers", async () => {
    const { text } = await fill(xlsx([viewed([["${a}"]]), viewed([["fixed"]])]), { a: "a" });
    expect(text).not.toMatch(/customSheetView|printerSettings/);
  });
});

it("gives each group's copy of a conditional format its own priority and id", async () => {
  const id = "{DA7ABA51-AAAA-BBBB-0001-000000000001}";
  const bar = `<dataBar><cfvo type="min"/><cfvo type="num" val="$A$2"/></dataBar><extLst><ext ${X14}><x14:id>${id}</x14:id></ext></extLst>`;
  const half = `<x14:cfRule type="dataBar" id="${id}"><x14:dataBar><x14:cfvo type="num"><xm:f>$A$2</xm:f></x14:cfvo></x14:dataBar></x14:cfRule>`;
  const rows = [["<#list gs as g>"], [number("${g.most}")], [number("${g.xs[]}")], ["</#list>"]];
  const file = xlsx(
    sheet(rows, {
      conditions: { A3: "A3>A$2", "A1:A4": "A1<0" },
      after: `<conditionalFormatting sqref="A3"><cfRule type="dataBar" priority="3">${bar}</cfRule></conditionalFormatting>`,
      last: `<extLst><ext ${X14}><x14:conditionalFormattings><x14:conditionalFormatting ${XM}>${half}<xm:sqref>A3</xm:sqref></x14:conditionalFormatting></x14:conditionalFormattings></ext></extLst>`,
    }),
  );
  const { root } = await fill(file, { gs: [1, 2].map((most) => ({ most, xs: [1, 2] })) });
  const ids = attributes(root, "cfRule", "id").filter(Boolean);
  expect(attributes(root, "cfRule", "priority").filter(Boolean)).toEqual(["1", "2", "3", "5", "6"]);
  expect([new Set(ids).size, all(root, "id").map(({ text }) => text)]).toEqual([2, ids]);
  expect(attributes(root, "cfvo", "val").filter(Boolean)).toEqual(["$A$1", "$A$4"]);
});

describe("at the sheet's end", () => {
  const ending = (markup) => xlsx([["${xs[]}"]], { edit: (xml) => xml.replace("</sheetData>", `${markup}$&`) });

  it("empty rows fall off", async () => {
    const file = ending('<row r="1048575" ht="9"/><row r="1048576"><c r="A1048576" s="0"/></row>');
    expect(attributes((await fill(file, { xs: ["a", "b"] })).root, "row", "r")).toEqual(["1", "2", "1048576"]);
  });

  it("empty cells fall off", async () => {
    const edit = (xml) => xml.replace("</row>", '<c r="XFD1" s="0"/>$&');
    const { root } = await fill(xlsx([["<#columns xs as x>${x}</#columns>"]], { edit }), { xs: ["a", "b"] });
    expect(attributes(root, "c", "r")).toEqual(["A1", "B1"]);
  });

  it("a value is never lost", async () => {
    const template = await compile(ending('<row r="1048576"><c r="A1048576"><v>1</v></c></row>'));
    expect((await failure(template.render({ xs: ["a", "b"] }))).code).toBe("LIMIT_EXCEEDED");
  });
});

describe("text that looks like an escape", () => {
  const [text, escaped] = ["a_x000D_b", "a_x005F_x000D_b"];

  it("is escaped in footers, tips, headings and totals labels", async () => {
    const rows = [["${text}"], [1], ["${text}"], ["=SUM(T[${text}])"]];
    const after = "<headerFooter><oddFooter>_x000D_${text}</oddFooter></headerFooter>";
    const edit = (xml) => xml.replace("<hyperlink ", '$&tooltip="${text}" ');
    const file = rewritten(
      xlsx(sheet(rows, { after, tables: { T: "A1:A3" }, links: { A2: "#A1" } }), { edit }),
      (xml) => xml.replace(/^<table /, '$&totalsRowCount="1" ').replace("<tableColumn ", '$&totalsRowLabel="${text}" '),
    );
    const { root, related, formulas } = await fill(file, { text });
    expect([
      all(root, "oddFooter")[0].text,
      ...attributes(root, "hyperlink", "tooltip"),
      ...attributes(related("table")[0], "tableColumn", "totalsRowLabel"),
      formulas.A4,
    ]).toEqual([`_x000D_${escaped}`, escaped, escaped, `=SUM(T[${escaped}])`]);
  });

  it("is escaped wherever a tab is named", async () => {
    const file = xlsx(
      [sheet([["='${text}'!A1"]], { links: { A1: "#'${text}'!A1" } }), sheet([[5]], { name: "${text}" })],
      { names: { Five: "'${text}'!$A$1" } },
    );
    const { tabs, formulas, links, names } = await fill(file, { text });
    expect([tabs[1], formulas.A1, links.A1, names.Five]).toEqual([
      escaped,
      `=${escaped}!A1`,
      `${escaped}!A1`,
      `${escaped}!$A$1`,
    ]);
  });

  it("is read in the template's own formulas", async () => {
    const file = xlsx([sheet([[`=SUM(${escaped}!A1)`, `="${escaped}"`]]), sheet([["${xs[]}"]], { name: escaped })]);
    expect((await fill(file, { xs: [1, 2] })).rows).toEqual([[3, text]]);
  });
});
