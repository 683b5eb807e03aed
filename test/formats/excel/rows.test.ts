import { describe, expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { failure, warningsOf } from "../../support/render.js";
import { fill } from "./fill.js";
import { attributes } from "./read-workbook.js";
import { cell, number, sheet, xlsx } from "./workbook.js";

const AREAS = [
  { name: "N", rate: 2, rows: [{ net: 1 }, { net: 2 }] },
  { name: "S", rate: 3, rows: [{ net: 10 }] },
];
const areas = (options = {}) => [{ areas: AREAS }, { ignoreUnknown: true, ...options }];

describe("rows", () => {
  it("repeat together when they are neighbours over one list", async () => {
    const { rows } = await fill(xlsx([["${xs[].a}", "${xs?counter}"], ["${xs[].b}"], ["end"]]), {
      xs: [
        { a: "a", b: "b" },
        { a: "c", b: "d" },
      ],
    });
    expect(rows).toEqual([["a", 1], ["b"], ["c", 2], ["d"], ["end"]]);
  });

  it("repeat over a list in a list", async () => {
    const { rows } = await fill(xlsx([["${areas[].name}"], [null, number("${areas[].rows[].net}")]]), ...areas());
    expect(rows).toEqual([["N"], [null, 1], [null, 2], ["S"], [null, 10]]);
  });

  it("take two lists side by side", async () => {
    const file = xlsx([
      ["${a[]}", "${title}", "${b[]}"],
      ["=SUM(A1)", null, "=SUM(C1)"],
    ]);
    expect((await fill(file, { a: [1], b: [2, 3], title: "t" })).rows).toEqual([
      [1, "t", 2],
      [null, "t", 3],
      [1, null, 5],
    ]);
    expect((await fill(file, { a: [], b: [], title: "t" })).rows).toEqual([[], [0, null, 0]]);
  });

  it("leave one blank row for an empty [] list, and none for <#list>", async () => {
    const brackets = await fill(xlsx([["${xs[]}", "=1/A1", "each"], ["=SUM(B1)"]]), { xs: [] });
    expect([brackets.rows, brackets.formulas]).toEqual([[[], [0]], { A2: "=SUM(B1)" }]);
    const block = await fill(
      xlsx([["<#list xs as x>"], [number("${x}")], ["<#else>"], ["none"], ["</#list>"], ["=SUM(A2)"]]),
      { xs: [] },
    );
    expect(block.rows).toEqual([["none"], [0]]);
  });

  it("are covered whole by tags in different cells, and filtered by a condition on the item", async () => {
    const file = xlsx([
      ["<#if xs[].on>${xs.name}", "</#if>"],
      ["<#if a>A"],
      ["<#else>B"],
      ["</#if><#if b>"],
      ["C", "</#if>"],
      ["<#list xs as x>${x.name}<#sep>, </#list>"],
    ]);
    const xs = [
      { on: true, name: "p" },
      { on: false, name: "q" },
      { on: true, name: "r" },
    ];
    expect((await fill(file, { xs, a: false, b: true })).rows.flat()).toEqual(["p", "r", "B", "C", "p, q, r"]);
  });

  it("see the variables that cells assign, and end with <#break>", async () => {
    const file = xlsx([
      ["<#assign total = 0><#list xs as x>"],
      ["<#if x gt 5><#break></#if>"],
      ["<#assign total += x>${total}"],
      ["</#list>"],
      ["end"],
    ]);
    expect((await fill(file, { xs: [1, 2, 9, 3] })).rows.flat()).toEqual([1, 3, "end"]);
  });

  it("merge equal neighbours with ?merge, from left to right", async () => {
    const xs = ["a1", "a1", "a2", "b2"].map(([p, q]) => ({ p, q }));
    const { merges, rows } = await fill(
      xlsx(sheet([["${xs[].p?merge}", null, "${xs[].q?merge}"]], { merges: ["A1:B1"] })),
      { xs },
    );
    expect([merges.sort(), rows]).toEqual([
      ["A1:B3", "A4:B4", "C1:C2"],
      [["a", null, "1"], [], [null, null, "2"], ["b", null, "2"]],
    ]);
  });
});

describe("references", () => {
  it("change in a copy as in copy and paste", async () => {
    const file = xlsx([
      ["Rate", 2],
      [null, 0],
      ["${xs[]}", "=B2+A3*$B$1", "=SUM(A$3:A3)", "=A3/SUM(A$3:A$3)", "=A3/$A$4"],
      ["=SUM(A3)", "=B3", '="A3"&B1'],
    ]);
    const { formulas, rows } = await fill(file, { xs: [1, 3] });
    expect(formulas).toMatchObject({
      B4: "=B3+A4*$B$1",
      C4: "=SUM(A$3:A4)",
      D3: "=A3/SUM(A$3:A$4)",
      E3: "=A3/$A$5",
      A5: "=SUM(A3:A4)",
      B5: "=B3",
      C5: '="A3"&B1',
    });
    expect(rows.slice(2)).toEqual([
      [1, 2, 1, 0.25, 0.25],
      [3, 8, 4, 0.75, 0.75],
      [4, 2, "A32"],
    ]);
  });

  it.each(["=B1+A3", "=B2+A3"])("make a running balance of %s across a row of tags", async (formula) => {
    const file = xlsx([[null, 5], ["<#list xs as x>"], ["${x}", formula], ["</#list>"]]);
    expect((await fill(file, { xs: [1, 2] })).formulas).toEqual({ B2: "=B1+A2", B3: "=B2+A3" });
    expect(await warningsOf(file)).toEqual([]);
  });

  it("warn where a copy would move away from a fixed cell", async () => {
    const file = xlsx([[[2], [], ["${xs[]}", "=A3*A1", "=A3*Sheet2!B1", "=A3*A$1"]], [[1]]].map((rows) => sheet(rows)));
    expect(await warningsOf(file)).toEqual([
      expect.stringMatching(/^UNANCHORED_REFERENCE .*B3: A1 .* Write A\$1 /),
      expect.stringMatching(/C3: .* Write Sheet2!B\$1 /),
    ]);
    expect((await fill(file, { xs: [1, 2] })).formulas).toMatchObject({ B4: "=A4*A2", C4: "=A4*Sheet2!B2" });
  });

  const GROUPS = [
    ["<#list areas as a>"],
    ["${a.name}", "${a.rate}"],
    ["${a.rows[].net}", "=A3*B$2"],
    ["=SUM(A3)", "=SUBTOTAL(9,B3:B3)"],
    ["</#list>"],
    ["=SUM(A4)", "=SUM(B3:B3)", "=SUBTOTAL(9,B3:B4)", "=MAX(A3)"],
  ];

  it("cover their own group from inside, and every group from outside", async () => {
    const { formulas, rows } = await fill(xlsx(GROUPS), ...areas());
    expect(formulas).toMatchObject({
      B3: "=A3*B$1",
      B6: "=A6*B$5",
      A4: "=SUM(A2:A3)",
      A7: "=SUM(A6)",
      A8: "=SUM(A4,A7)",
      B8: "=SUM(B2:B3,B6:B6)",
    });
    expect(rows.at(-1)).toEqual([13, 36, 36, 10]);
  });

  it("keep to their group with $ too, but run on over their own row", async () => {
    const file = xlsx([...GROUPS.slice(0, 3), ["=SUM($A$3)*$B$2", "=SUM(A$4:A4)"], ["</#list>"]]);
    expect((await fill(file, ...areas())).formulas).toMatchObject({ A7: "=SUM($A$6)*$B$5", B7: "=SUM(A$4:A4,A$7:A7)" });
  });

  it("sum hundreds of subtotals, and refuse what Excel cannot hold", async () => {
    const many = (length) => ({ areas: Array.from({ length }, () => AREAS[1]) });
    const { values, formulas } = await fill(xlsx(GROUPS), many(300));
    expect([values.A901, formulas.A901.slice(0, 12)]).toEqual([3000, "=SUM((A3,A6,"]);
    const { code, message } = await failure((await compile(xlsx(GROUPS))).render(many(2000)));
    expect([code, message]).toEqual(["LIMIT_EXCEEDED", expect.stringMatching(/cell A6: .*8,192/)]);
  });

  it("warn where a function cannot leave out the rows between copies", async () => {
    expect(await warningsOf(xlsx([...GROUPS, ["=SUMPRODUCT(A3,B3)"]]))).toEqual(
      Array(2).fill(expect.stringMatching(/^RANGE_WITH_GAPS .*A7/)),
    );
  });

  it("shrink with removed rows, and read as blank when all are gone", async () => {
    const file = xlsx([
      [1],
      ["<#if a>", 2, "</#if>"],
      [3, 4],
      ["=SUM(A1:B3)", "=B2+1", '=B2&"x"', "=SUM(B2:B2)", '=SUMIF(B2,">0",B2)'],
    ]);
    const { formulas, rows } = await fill(file, { a: false });
    expect([formulas.A3, rows[2]]).toEqual(["=SUM(A1:B2)", [8, 1, "x", 0, 0]]);
  });

  it("are written out for shared formulas, and move with an array", async () => {
    const shared = (markup) => cell(null, "General", `>${markup}<v>9</v>`);
    const rows = [
      ["${xs[]}", shared('<f t="shared" ref="B1:C1" si="0">A1*2</f>'), shared('<f t="shared" si="0"/>')],
      [shared('<f t="array" ref="A2">SUM(B1:B1*C1:C1)</f>'), shared('<f t="array" ref="B2:C2">B1:C1</f>'), 999, "=C2"],
    ];
    const { formulas, root, rows: result } = await fill(xlsx(rows), { xs: [1, 2] });
    expect([formulas.C2, attributes(root, "f", "ref").filter(Boolean), result[2]]).toEqual([
      "=B2*2",
      ["A3", "B3:C3"],
      [40],
    ]);
  });
});

describe("columns", () => {
  const CROSS = [
    ["Name", "<#columns years as y>FY${y}</#columns>", "All"],
    ["${xs[].name}", "<#columns xs[].sales as s>${s}</#columns>", "=SUM(B2)"],
    ["Total", "=SUM(B2)", "=SUM(C2)"],
  ];

  it("repeat with their formulas, widths, merges and table, and the longest list decides", async () => {
    const before = '<cols><col min="2" max="2" width="7"/><col min="3" max="16384" width="9"/></cols>';
    const file = xlsx(sheet([...CROSS, ["Note"]], { before, merges: ["A4:C4"], tables: { T: "A1:C2" } }));
    const { rows, formulas, root, merges, tables } = await fill(file, {
      years: ["1", "1"],
      xs: [
        { name: "a", sales: [1, 2, 3] },
        { name: "b", sales: [4] },
      ],
    });
    expect(rows.slice(1, 4)).toEqual([
      ["a", 1, 2, 3, 6],
      ["b", 4, null, null, 4],
      ["Total", 5, 2, 3, 10],
    ]);
    expect(formulas).toMatchObject({ E3: "=SUM(B3:D3)", C4: "=SUM(C2:C3)" });
    expect([attributes(root, "col", "max"), merges, tables.T]).toEqual([
      ["4", "16384"],
      ["A5:E5"],
      ["A1:E3", "Name", "FY1", "FY12", "Column4", "All"],
    ]);
  });

  it("go when their lists are empty", async () => {
    expect((await fill(xlsx(CROSS), { years: [], xs: [{ name: "a", sales: [] }] })).rows).toEqual([
      ["Name", "All"],
      ["a", 0],
      ["Total", 0],
    ]);
  });

  it("repeat in groups", async () => {
    const file = xlsx([["<#columns ys as y>${y.plan}", "${y.real}", "=B1-A1", "</#columns>", "=SUM(C1)"]]);
    const { rows, formulas } = await fill(file, {
      ys: [
        { plan: 1, real: 3 },
        { plan: 2, real: 7 },
      ],
    });
    expect([rows[0], formulas.I1]).toEqual([[1, 3, 2, null, 2, 7, 5, null, 7], "=SUM(C1,G1)"]);
  });
});

describe("results", () => {
  it("are left out where a function is unknown, and where they depend on one", async () => {
    const { values, workbook } = await fill(
      xlsx([["=TODAY()", "=A1+1", "=IFERROR(A1,0)", "=D1", "=[1]Other!A1", "=1+1", "=1/0"]]),
    );
    expect([values, attributes(workbook, "calcPr", "fullCalcOnLoad")]).toEqual([{ F1: 2, G1: "#DIV/0!" }, ["1"]]);
  });

  it("follow a chain of any length from above", async () => {
    const file = xlsx([["=INDEX(B3:B3,ROWS(B3:B3))"], [null, 0], ["${xs[]}", "=B2+A3"]]);
    expect((await fill(file, { xs: Array(3000).fill(1) })).values.A1).toBe(3000);
  });
});
