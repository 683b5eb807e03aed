import { describe, expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { kindsOf, warningsOf } from "../../support/render.js";
import { fill } from "./fill.js";
import { rewritten } from "./producers.js";
import { attributes } from "./read-workbook.js";
import { cell, number, sheet, xlsx } from "./workbook.js";

const array = (formula, ref, more = "") => cell(null, "General", `${more}><f t="array" ref="${ref}">${formula}</f>`);
const calculating = (file, settings) => rewritten(file, (xml) => xml.replace("</workbook>", `<calcPr ${settings}/>$&`));

describe("a General cell", () => {
  const TABLE = [
    ["Code", "Name", "Day"],
    [1, "one", cell(46023, "yyyy-mm-dd")],
    [2, "two"],
  ];
  const beside = (...formulas) => xlsx([sheet([["${a}", "${b}", ...formulas]]), sheet(TABLE, { name: "T" })]);

  it.each([
    ['=IF(A1<5,"Order","OK")', "NUMBER TEXT"],
    ['=IF(A1=0,"Out",B1)', "NUMBER TEXT"],
    ["=A1>B1", "NUMBER NUMBER"],
    ["=A1=B1", "TEXT TEXT"],
    ["=AND(A1=B1,B1=T!A2)", "NUMBER NUMBER"],
    ['=IF(A1>"m",B1="",0)', "TEXT TEXT"],
    ['=IF(A1=0,"",A1)', "TEXT TEXT"],
    ["=AND(A1<TODAY()-30,B1>=T!C2)", "DATE DATE"],
    ["=A1=TRUE", "BOOLEAN TEXT"],
    ['=COUNTIFS(A1,"<5",B1,"x")', "NUMBER TEXT"],
    ['=COUNTIF(T!A:A,">"&B1)', "TEXT NUMBER"],
    ["=VLOOKUP(A1,T!A:B,2,0)&VLOOKUP(B1,T!B:C,2,0)", "NUMBER TEXT"],
    ["=MATCH(7,A1,0)", "NUMBER TEXT"],
    ['=VLOOKUP("k",A1:B1,2,0)*2', "TEXT NUMBER"],
    ['=SUM(_xlfn.XLOOKUP("k",A1,B1))', "TEXT NUMBER"],
    ['=ROUND(IF(A1="x",B1,0),2)', "TEXT NUMBER"],
    ['=_xlfn.SWITCH(A1,1,"one",B1)', "NUMBER TEXT"],
    ["=PMT(A1,12,100)", "NUMBER TEXT"],
  ])("in %s is %s", async (formula, kinds) => {
    expect(Object.values(await kindsOf(beside(formula))).join(" ")).toBe(kinds);
  });

  it("takes the kind of the cells that pass it on", async () => {
    expect(await kindsOf(beside("=A1", "=C1", "=D1*2", "=B1"))).toEqual({ a: "NUMBER", b: "TEXT" });
    expect(await kindsOf(beside(number("=A1"), cell("=B1", "d mmm")))).toEqual({ a: "NUMBER", b: "DATE" });
    expect(await kindsOf(beside("=A1", "=SUM(C:C)"))).toEqual({ a: "TEXT", b: "TEXT" });
  });

  it("takes the kind that a conditional format compares it with", async () => {
    const rows = [["${title}"], ["${xs[].a}", "${xs[].b}", "${xs[].c}"]];
    const after =
      '<conditionalFormatting sqref="B2"><cfRule type="cellIs" operator="lessThan" priority="2"><formula>5</formula></cfRule></conditionalFormatting>';
    const kinds = await kindsOf(xlsx(sheet(rows, { conditions: { "A1:C9": "$A1>5" }, after })));
    expect(kinds).toMatchObject({ title: "TEXT", "xs[].a": "NUMBER", "xs[].b": "NUMBER", "xs[].c": "TEXT" });
  });

  it("keeps its kind in a stored version, which gains a warning", async () => {
    const { fields: storedFields } = await compile(beside("=B1*2"));
    const file = beside("=A1<5", "=B1*2");
    expect(await kindsOf(file, { storedFields })).toEqual({ a: "TEXT", b: "NUMBER" });
    expect(await warningsOf(file, { storedFields })).toEqual([expect.stringMatching(/^NUMBER_AS_TEXT .*A1: .*again/)]);
    expect(await warningsOf(file)).toEqual([]);
    const told = [];
    await fill(file, { a: "2", b: 1 }, { compile: { storedFields }, onWarning: ({ code }) => told.push(code) });
    expect(told).toEqual(["NUMBER_AS_TEXT"]);
  });
});

describe("a function under a repeated row", () => {
  const under = (formula) => xlsx([["${xs[].a}", number("${xs[].b}")], [formula]]);
  const xs = [1, 2].map((b) => ({ a: "x", b }));

  it.each([
    '_xlfn._xlws.FILTER(B1,A1="x")',
    "_xlfn.CONCAT(A1)",
    "XIRR(B1,A1)",
    "_xlfn.SORTBY(A1,B1,-1)",
    '_xlfn.XLOOKUP(1,(A1="x")*(B1>1),B1)',
    "SUM(_xlfn._xlws.FILTER(B1,B1>AVERAGE(B1)))",
  ])("covers all copies in %s", async (formula) => {
    const file = under(`=${formula}`);
    expect((await fill(file, { xs })).formulas.A3).toBe(`=${formula.replace(/([AB])1/g, "$11:$12")}`);
    expect(await warningsOf(file)).toEqual([]);
  });

  it("covers all copies in an array formula", async () => {
    const { formulas, values } = await fill(under(array('SUM(IF(A1="x",B1))', "A2")), { xs });
    expect([formulas.A3, values.A3]).toEqual(['=SUM(IF(A1:A2="x",B1:B2))', 3]);
  });

  it.each(["=ZTEST(B1,4)", "=_xlfn.LET(_xlpm.x,B1,SUM(_xlpm.x))", "=SUM(B1*2)", '=_xlfn.CONCAT(B1," each")'])(
    "is reported in %s",
    async (formula) => {
      expect(await warningsOf(under(formula))).toEqual([expect.stringMatching(/^FIRST_COPY_ONLY .*A2: .* B1:B1/)]);
    },
  );

  it("is not reported where its meaning is plain", async () => {
    const rows = [
      [number("${xs[]}"), "=BESSELJ(A1,1)", "=MAX(A1-5,0)"],
      ["=ZTEST(A1:A1,4)", "=LOG10(A1)", "=SUM(OFFSET(A1,0,0,2))"],
    ];
    expect(await warningsOf(xlsx(rows))).toEqual([]);
  });
});

describe("a stored result", () => {
  it("is rounded as it is shown, where the workbook asks for that", async () => {
    const rows = [
      [number("${xs[]}"), number("=A1*0.19")],
      ["=SUM(A1)", "=SUM(B1)", cell("=1/3", "0.0%"), cell("=-1/3", "0.00;(0.0)"), cell("=1500", "0,"), "=1/8"],
      [cell("=1/3", "# ?/?")],
    ];
    const { rows: result } = await fill(calculating(xlsx(rows), 'fullPrecision="0"'), { xs: [0.554, 0.545] });
    expect(result).toEqual([
      [0.55, 0.1],
      [0.55, 0.1],
      [1.1, 0.2, 0.333, -0.3, 2000, 0.125],
    ]);
  });

  it("is left out where Excel's answer is not known", async () => {
    const unknown = ['="m²"="m2"', '="ß"="ss"', '=COUNTIF(A2,">=1 January 2026")', '=COUNTIF(A2,"1. März 2026")'];
    const known = [46023, "Room 12", '="É"="é"', '="é"="e"', '=COUNTIF(B2,"room 12")', "=DATE(1900,1,22222)"];
    expect((await fill(xlsx([unknown, known]))).rows).toEqual([[], [46023, "Room 12", true, false, 1, 22222]]);
  });

  it("is left out for the cells that an array may fill", async () => {
    const rows = [
      ["=A4", "=COUNTA(A9:A20)", "=D4", "=C4", "=F4", "=G5"],
      ["${xs[]}"],
      [
        array("_xlfn.UNIQUE(A2)", "A3", ' cm="1"'),
        null,
        "x",
        array("{1;2}", "D3:D4"),
        "x",
        array("1+1", "F3", ' cm="1"'),
      ],
    ];
    expect((await fill(xlsx(rows), { xs: ["a", "b"] })).rows[0]).toEqual([null, null, null, 0, 0, 0]);
  });

  it("is worked out on opening, also where calculation was manual", async () => {
    const { workbook } = await fill(calculating(xlsx([["=TODAY()"]]), 'calcMode="manual"'));
    expect(attributes(workbook, "calcPr", "calcMode")).toEqual([undefined]);
  });
});
