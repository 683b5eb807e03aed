import { describe, expect, it } from "vitest";
import { warningsOf } from "../../support/render.js";
import { png } from "../../support/word.js";
import { fill } from "./fill.js";
import { all, attributes } from "./read-workbook.js";
import { number, sheet, xlsx } from "./workbook.js";

const xs = ["a", "b"];
const codesOf = async (file) => (await warningsOf(file)).map((warning) => warning.split(" ")[0]);

describe("an item that is merged over two rows", () => {
  it.each([
    ["[]", ["${xs[]}"]],
    ["<#list>", ["<#list xs as x>${x}", "</#list>"]],
    ["[] in a condition", ["<#if xs?has_content>${xs[]}", "</#if>"]],
  ])("takes both with %s", async (_, row) => {
    const file = xlsx(sheet([row, [null, "note"], ["End"]], { merges: ["A1:A2"] }));
    const { rows, merges } = await fill(file, { xs });
    expect([rows, merges]).toEqual([
      [["a"], [null, "note"], ["b"], [null, "note"], ["End"]],
      ["A1:A2", "A3:A4"],
    ]);
    expect(await warningsOf(file)).toEqual([]);
  });

  it("takes both side by side, and at the sheet's end", async () => {
    const { merges } = await fill(xlsx(sheet([["${xs[]}", "${ys[]}"]], { merges: ["B1:B2"] })), { xs, ys: xs });
    expect(merges).toEqual(["B1:B2", "B3:B4"]);
  });

  it("stretches over the list inside it", async () => {
    const rows = [
      ["${gs[].name}", "${gs[].xs[]}"],
      [null, "=SUM(B1)"],
    ];
    const gs = xs.map((name) => ({ name, xs: [1, 2] }));
    const { merges, values } = await fill(xlsx(sheet(rows, { merges: ["A1:A2"] })), { gs });
    expect([merges, values.B6]).toEqual([["A1:A3", "A4:A6"], 3]);
  });

  it("is not a label beside the list", async () => {
    const file = xlsx(
      sheet(
        [
          ["${title}", "${xs[]}"],
          [null, "Total"],
        ],
        { merges: ["A1:A2"] },
      ),
    );
    expect((await fill(file, { title: "t", xs })).merges).toEqual(["A1:A3"]);
  });

  it("is reported where only its formula is merged", async () => {
    const file = xlsx(sheet([["${xs[]}", "=A1*2"], ["End"]], { merges: ["B1:B2"] }));
    expect(await codesOf(file)).toEqual(["HIDDEN_BY_MERGE"]);
  });

  it("is reported where its second row belongs to another list", async () => {
    const file = xlsx(sheet([["${xs[]}"], [null, "${ys[]}"]], { merges: ["A1:A2"] }));
    expect(await codesOf(file)).toEqual(["HIDDEN_BY_MERGE"]);
  });
});

it("ends formulas with the list that they read", async () => {
  const rows = [
    [number("${ins[]}"), number("${outs[]}"), "=B1+1", "=C1/SUM(A$1:A$1)", "=Out*2", "=A1-B1"],
    [null, null, "=SUM(C1)"],
  ];
  const file = xlsx(rows, { names: { Out: "Sheet1!$B$1" } });
  expect((await fill(file, { ins: [1, 3], outs: [7] })).rows).toEqual([
    [1, 7, 8, 2, 14, -6],
    [3, null, null, null, null, 3],
    [null, null, 8],
  ]);
  expect(Object.keys((await fill(file, { ins: [1], outs: [] })).formulas)).toEqual(["F1", "C2"]);
});

describe("a name for a repeated cell", () => {
  it("covers all copies, and means the own or the first one as a value", async () => {
    const rows = [
      ["${xs[]}", "=Price*Rate", "=Alias+1"],
      ["=Price", "=SUM(Price)", 2],
    ];
    const names = { Price: "Sheet1!$A$1", Alias: "Price", Rate: "Sheet1!$C$2" };
    const book = await fill(xlsx(sheet(rows, { conditions: { A1: "Price>1" } }), { names }), { xs: [1, 3] });
    expect([book.names.Price, book.formulas.B2, all(book.root, "formula")[0].text]).toEqual([
      "Sheet1!$A$1:$A$2",
      "=$A2*Rate",
      "$A1>1",
    ]);
    expect(book.rows).toEqual([
      [1, 2, 2],
      [3, 6, 4],
      [1, 4, 2],
    ]);
  });

  it("is reported inside another name, and with other rows between its copies", async () => {
    const names = { Price: "Sheet1!$A$1", Double: "Price*2" };
    const file = xlsx([["${xs[].price}", "=Double"], ["${xs[].note}"], ["=LARGE(Price,2)"]], { names });
    expect(await codesOf(file)).toEqual(["FIRST_COPY_ONLY", "RANGE_WITH_GAPS"]);
  });

  it("means its own group's heading", async () => {
    const rows = [["<#list gs as g>"], ["${g.rate}"], ["${g.xs[]}", "=A3*Rate"], ["</#list>"]];
    const gs = [2, 3].map((rate) => ({ rate, xs: [1, 10] }));
    const { values } = await fill(xlsx(rows, { names: { Rate: "Sheet1!$A$2" } }), { gs });
    expect([values.B3, values.B6]).toEqual([20, 30]);
  });
});

describe("a summary of repeated sheets", () => {
  const region = sheet([["<#sheet regions as r>${r.name}"], ["Net", number("${r.net}")]], { name: "R" });
  const summary = (...rows) => xlsx([sheet(rows), region], { names: { Net: "R!$B$2" } });
  const regions = [3, 10].map((net) => ({ name: "n", net }));

  it("reads the same cell of each item's sheet", async () => {
    const file = summary(["${regions[].name}", "=R!B2", "=SUM(R!B1:B2)", "=Net"]);
    expect((await fill(file, { regions })).rows.flat()).toEqual(["n", 3, 3, 3, "n", 10, 10, 10]);
    expect(await warningsOf(file)).toEqual([]);
  });

  it("does so in columns too", async () => {
    const file = summary(["<#columns regions as r>${r.name}</#columns>"], ["=R!B2"]);
    expect((await fill(file, { regions })).rows[1]).toEqual([3, 10]);
    expect(await warningsOf(file)).toEqual([]);
  });

  it("is reported where it gets only the first sheet", async () => {
    const file = summary(["${others[]}", "=R!$B$2"], ['=SUMIF(R!A2,"Net",B9)', "=R!B2", "=SUM(R!B2)"]);
    expect(await codesOf(file)).toEqual(["FIRST_COPY_ONLY", "FIRST_COPY_ONLY"]);
  });
});

describe("a page break", () => {
  const breaking = (rows, id) => xlsx(sheet(rows, { after: `<rowBreaks><brk id="${id}" man="1"/></rowBreaks>` }));
  const breaksOf = async (file, data = { xs }) => attributes((await fill(file, data)).root, "brk", "id").map(Number);

  it("under an item's last row follows each item", async () => {
    expect(await breaksOf(breaking([["${xs[]}"], ["${xs[]}"], ["End"]], 2))).toEqual([2, 4]);
    expect(await breaksOf(breaking([["${xs[]}"]], 1))).toEqual([1, 2]);
  });

  it("comes once, with a warning, after more items than Excel has breaks", async () => {
    const told = [];
    const data = { xs: Array(1100).fill("a") };
    const { root } = await fill(breaking([["${xs[]}"]], 1), data, { onWarning: ({ code }) => told.push(code) });
    expect([attributes(root, "brk", "id"), told]).toEqual([["1100"], ["AMBIGUOUS_PAGE_BREAK"]]);
  });

  it("comes once after a closing tag, and with a warning between a plain list and the rest", async () => {
    expect(await breaksOf(breaking([["<#list xs as x>"], ["${x}"], ["-"], ["</#list>"], ["End"]], 4))).toEqual([4]);
    const file = breaking([["${xs[]}"], ["End"]], 1);
    expect([await breaksOf(file), await codesOf(file)]).toEqual([[2], ["AMBIGUOUS_PAGE_BREAK"]]);
  });

  it.each([
    [
      [["Top"], ["<#pagebreak>${xs[]}"]],
      [1, 2],
    ],
    [
      [["Top"], ["${xs[]}", "<#pagebreak>"]],
      [2, 3],
    ],
    [[["${xs[]}"], ["<#pagebreak>"], ["End"]], [2]],
    [[["<#list xs as x>"], ["${x}"], ["<#sep><#pagebreak></#sep>"], ["</#list>"]], [1]],
    [[["${xs[]}<#if xs?has_next><#pagebreak></#if>"]], [1]],
  ])("is typed as in %j", async (rows, breaks) => {
    expect(await breaksOf(xlsx(rows))).toEqual(breaks);
  });
});

it("puts the pictures of a cell side by side", async () => {
  const photos = [png(8, 8), png(9, 9), png(10, 10)].map((bytes) => bytes.toString("base64"));
  const { pictures, drawing } = await fill(xlsx([["<#list photos as photo>@{photo}</#list>@{more!}"]]), { photos });
  const lefts = all(drawing, "colOff").map(({ text }) => Number(text));
  expect([new Set(pictures).size, lefts]).toEqual([3, [6350, 209550, 412750]]);
});

it("tells when a cell gets several links", async () => {
  const told = [];
  const urls = ["https://example.com/", "https://example.org/"];
  await fill(
    xlsx([["<#list urls as url>${url?link} </#list>"]]),
    { urls },
    { onWarning: ({ code }) => told.push(code) },
  );
  expect(told).toEqual(["SEVERAL_LINKS"]);
});

describe("a formula beside a list", () => {
  const beside = (formula) => codesOf(xlsx([["${xs[].a}", number("${xs[].b}"), formula]]));

  it.each([
    "=SUM(B1)",
    "=SUM(B$1:B$1)*1.19",
    "=AVERAGE(B:B)",
    '=SUMIF(A1,"x",B1)',
    "=SUBTOTAL(9,B1:B1)",
    "=COUNTA(A1)",
  ])("is reported as a total in %s", async (formula) => expect(await beside(formula)).toEqual(["TOTAL_BESIDE_LIST"]));

  it.each(["=MAX(B1,0)", "=SUM(B$1:B1)", "=B1/SUM(B$1:B$1)", '=IF(COUNTIF(A1,"*x*"),1,0)', "=SUM(B1*2)"])(
    "is its item's own in %s",
    async (formula) => expect(await beside(formula)).toEqual([]),
  );
});
