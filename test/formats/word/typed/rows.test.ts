import { describe, expect, it } from "vitest";
import { kindsOf, refusalOf, render, warningsOf } from "../../../support/render.js";
import { blocks, cell, cellWith, docx, table, word2003, xml } from "../../../support/word.js";

const RESTART = '<w:vMerge w:val="restart"/>';
const START_ACROSS = '<w:tcW w:w="2000" w:type="dxa"/><w:hMerge w:val="restart"/>';
const ACROSS = '<w:tcW w:w="2000" w:type="dxa"/><w:hMerge/>';
const items = (...names) => names.map((n) => ({ n }));

describe("which rows repeat", () => {
  const LIST = { a: "LIST", "a[].n": "TEXT" };
  it.each([
    ["an underscore", [table(["${a_n}"])], LIST],
    ["a dot", [table(["${a.n}"])], LIST],
    ["brackets, beside a label", [table(["Label", "x ${a[].n}"])], LIST],
    ["a list of plain values", [table(["${a[]}"])], { a: "LIST", "a[]": "TEXT" }],
    ["a list that is counted elsewhere", ["${a?size}", table(["${a.n}"])], LIST],
    ["a merged side heading first", [table([cellWith(RESTART, "Side"), "${a_n}"])], LIST],
    ["a longer name", [table(["${a_unit_price}"])], { a: "LIST", "a[].unit_price": "TEXT" }],
    ["a label first", [table(["Name", "${a_n}"])], { a_n: "TEXT" }],
    ["text beside the marker", [table(["No. ${a_n}"])], { a_n: "TEXT" }],
    ["two prefixes", [table(["${a_n}", "${b_n}"])], { a_n: "TEXT", b_n: "TEXT" }],
    ["an object elsewhere", ["${a.m}", table(["${a.n}"])], { a: "OBJECT", "a.m": "TEXT", "a.n": "TEXT" }],
    ["a plain field elsewhere", ["${a}", table(["${a_n}"])], { a: "TEXT", a_n: "TEXT" }],
    ["a loop variable", ["<#list xs as a>", table(["${a.n}"]), "</#list>"], { xs: "LIST", "xs[].n": "TEXT" }],
    ["a totals row", [table(["${a_n}", ""], ["Total", "${a_total}"])], { ...LIST, a_total: "TEXT" }],
  ])("with %s", async (_, body, kinds) => {
    expect(await kindsOf(docx(...body))).toEqual(kinds);
  });

  it("warns of a guess, and says how to overrule it", async () => {
    expect(await warningsOf(docx(table(["Name"], ["${user_name}"])))).toEqual([
      'GUESSED_LIST body, table 1, row 2: This row repeats for each item of "user". If it should not, add the field setting ' +
        '{path: "user_name", kind: TEXT}. If it should, ${user[].name} says so.',
    ]);
    expect(await warningsOf(docx(table(["${user[].name}"])))).toEqual([]);
  });

  it.each([
    [["${a_n}"], { path: "a_n", kind: "TEXT" }, { a_n: "TEXT" }],
    [["${a_n}"], { path: "a", kind: "OBJECT" }, { a_n: "TEXT" }],
    [["${a.n}"], { path: "a", kind: "OBJECT" }, { a: "OBJECT", "a.n": "TEXT" }],
    [["Label", "${a_n}"], { path: "a", kind: "LIST" }, LIST],
  ])("lets a setting decide on %j", async (row, setting, kinds) => {
    expect(await kindsOf(docx(table(row)), { fields: [setting] })).toEqual(kinds);
    expect(await warningsOf(docx(table(row)), { fields: [setting] })).toEqual([]);
  });

  it("refuses two lists in one row", async () => {
    expect(await refusalOf(docx(table(["${a[].n}", "${b[].n}"])))).toEqual([
      "body, table 1, row 1, cell 1: ${a[].n} and ${b[].n} at body, table 1, row 1, cell 2 would repeat the same row over two lists. " +
        "Give each list its own row.",
    ]);
  });
});

describe("a repeated row", () => {
  it("counts, and prints plain markers in each copy", async () => {
    const { rows } = await render(docx(table(["${a?counter}", "${a_n}", "${unit}"])), {
      a: items("x", "y"),
      unit: "kg",
    });
    expect(rows).toEqual([
      ["1", "x", "kg"],
      ["2", "y", "kg"],
    ]);
  });

  it("repeats together with the next row over the same list", async () => {
    const { rows } = await render(docx(table(["${a.n}"], ["${a.n?upper_case}"], ["End"])), { a: items("x", "y") });
    expect(rows.flat()).toEqual(["x", "X", "y", "Y", "End"]);
  });

  it("nests lists, in rows and in inner tables", async () => {
    const data = {
      a: [
        { n: "A", b: items("1", "2") },
        { n: "B", b: items("3") },
      ],
    };
    expect((await render(docx(table(["${a[].n}"], ["${a[].b[].n}"])), data)).paragraphs).toEqual([
      "A",
      "1",
      "2",
      "B",
      "3",
    ]);
    const nested = docx(table(["${a[].n}", cell(table(["${a[].b[].n}"]), "")]));
    expect((await render(nested, data)).paragraphs).toEqual(["A", "1", "2", "", "B", "3", ""]);
  });

  it("is left out for items that fail a condition around it", async () => {
    const file = docx(table(["<#if a.show>${a[].n}", "x</#if>"]));
    expect(
      (
        await render(file, {
          a: [
            { n: "1", show: false },
            { n: "2", show: true },
          ],
        })
      ).rows,
    ).toEqual([["2", "x"]]);
  });

  it("disappears with an empty list, and takes an empty table along", async () => {
    expect((await render(docx(table(["Head"], ["${a_n}"])), { a: [] })).rows).toEqual([["Head"]]);
    expect((await render(docx(table(["${a_n}"])), { a: [] })).all("w:tbl")).toEqual([]);
  });

  it("keeps every copy in order when there are thousands", async () => {
    const names = Array.from({ length: 6000 }, (_, index) =>
      index === 3000 ? "long ".repeat(40_000) : `é😀 ${index}`,
    );
    const body = ["${top}", table(["Head"], ["${a_n}"]), "${top}"];
    for (const file of [docx(...body), word2003(blocks(body))]) {
      const { paragraphs } = await render(file, { top: "T", a: items(...names) });
      expect(paragraphs).toEqual(["T", "Head", ...names, "T"]);
    }
  });

  it("is a paragraph outside a table", async () => {
    expect((await render(docx("- ${a[].n}", "End"), { a: items("x", "y") })).paragraphs).toEqual(["- x", "- y", "End"]);
  });
});

describe("merged cells", () => {
  it("keep a side heading through every copy", async () => {
    const file = docx(table([cellWith(RESTART, "Side"), "Head"], [cellWith("<w:vMerge/>", ""), "${a_n}"]));
    expect((await render(file, { a: items("x", "y") })).merges(0)).toEqual(["restart", "continue", "continue"]);
  });

  it("keep a side heading that starts in the repeated row", async () => {
    const file = docx(table([cellWith(RESTART, "Side"), "${a_n}"], [cellWith("<w:vMerge/>", ""), "End"]));
    const result = await render(file, { a: items("x", "y") });
    expect([result.merges(0), result.rows.map(([side]) => side)]).toEqual([
      ["restart", "continue", "continue"],
      ["Side", "", ""],
    ]);
    expect((await render(file, { a: [] })).merges(0)).toEqual(["restart"]);
  });

  it.each([
    ["docx", docx],
    ["Word 2003", (content) => word2003(blocks([content]))],
  ])("follow equal values until a column to the left changes, in %s", async (_, build) => {
    const file = build(table(["Area", "Kind"], ["${a.area?merge}", "${a.kind?merge}"]));
    const result = await render(file, { a: ["Ax", "Ax", "Ay", "By"].map(([area, kind]) => ({ area, kind })) });
    expect(result.merges(0)).toEqual([null, "restart", "continue", "continue", "restart"]);
    expect(result.merges(1)).toEqual([null, "restart", "continue", "restart", "restart"]);
    expect(result.rows.slice(1)).toEqual([
      ["A", "x"],
      ["", ""],
      ["", "y"],
      ["B", "y"],
    ]);
  });

  it.each([
    ["docx", docx],
    ["Word 2003", (content) => word2003(content.markup.replaceAll("hMerge", "hmerge"))],
  ])("cover the whole of a cell that is merged across the old way, in %s", async (_, build) => {
    const file = build(table([cellWith(START_ACROSS, "${a.k?merge}"), cellWith(ACROSS, xml("<w:p/>")), "${a.n}"]));
    const result = await render(file, { a: ["K1", "K2"].map(([k, n]) => ({ k, n })) });
    expect(result.rows).toEqual([
      ["K", "1"],
      ["", "2"],
    ]);
    expect([result.merges(0), result.values("w:gridSpan"), result.values("w:tcW", "w:w")]).toEqual([
      ["restart", "continue"],
      ["2", "2"],
      ["4000", "4000"],
    ]);
  });

  it("keep the text of every part of a cell that is merged across", async () => {
    const file = docx(table([cellWith(START_ACROSS, "A"), cellWith(ACROSS, "B"), "C"], ["${a.k?merge}", "", ""]));
    const result = await render(file, { a: [] });
    expect([result.paragraphs, result.rows[0].length]).toEqual([["A", "B", "C"], 2]);
  });

  it("start afresh in each copy of a table", async () => {
    const file = docx("<#list ts as t>", table(["${t?merge}"]), "", "</#list>");
    expect((await render(file, { ts: ["A", "A"] })).merges(0)).toEqual(["restart", "restart"]);
  });

  it("are refused outside a table", async () => {
    expect(await refusalOf(docx("${a?merge}"))).toEqual([
      "body, paragraph 1: ${a?merge} merges table cells, so it must stand in a table.",
    ]);
  });
});

describe("repeated columns", () => {
  const file = docx(
    table(["Title", "Years"], ["<#list rs as r>${r.n}", "<#columns r.vs as v>${v}</#columns></#list>"]),
  );

  it("widen the grid, keep the table's width, and fill short rows", async () => {
    const result = await render(file, {
      rs: [
        { n: "A", vs: ["1", "2", "3"] },
        { n: "B", vs: ["4"] },
      ],
    });
    expect(result.rows).toEqual([
      ["Title", "Years"],
      ["A", "1", "2", "3"],
      ["B", "4", "", ""],
    ]);
    expect([result.values("w:gridCol", "w:w"), result.values("w:gridSpan")]).toEqual([
      ["1000", "1000", "1000", "1000"],
      ["3"],
    ]);
  });

  it("remove the column when every list is empty", async () => {
    const result = await render(file, { rs: [{ n: "A", vs: [] }] });
    expect([result.rows, result.values("w:gridCol", "w:w")]).toEqual([[["Title"], ["A"]], ["4000"]]);
    expect((await render(docx(table(["<#columns vs as v>${v}</#columns>"])), { vs: [] })).rows).toEqual([]);
  });

  it.each([
    [["1", "2", "3", "4"], "4", "4000"],
    [[], "0", "0"],
  ])("are skipped whole by a row that starts late or ends early: %j", async (vs, count, width) => {
    const skipping = (side) =>
      `<w:tr><w:trPr><w:grid${side} w:val="1"/><w:w${side} w:w="1" w:type="dxa"/></w:trPr>${cell(side).markup}</w:tr>`;
    const resultOf = (side, ...cells) =>
      render(
        docx(
          xml(
            table(cells)
              .markup.replace("</w:tbl>", `${skipping(side)}$&`)
              .replaceAll("2000", "2500"),
          ),
        ),
        { vs },
      );
    const repeated = "<#columns vs as v>${v}</#columns>";
    const [late, early] = [await resultOf("Before", repeated, "Sum"), await resultOf("After", "Name", repeated)];
    expect([late.values("w:gridBefore"), late.values("w:wBefore", "w:w")]).toEqual([[count], [width]]);
    expect([early.values("w:gridAfter"), early.values("w:wAfter", "w:w")]).toEqual([[count], [width]]);
  });

  it("repeat the whole of a cell that is merged across the old way", async () => {
    const merged = [cellWith(START_ACROSS, "<#columns vs as v>${v}</#columns>"), cellWith(ACROSS, xml("<w:p/>"))];
    const result = await render(docx(table(merged)), { vs: ["1", "2"] });
    expect([result.rows, result.values("w:gridSpan"), result.all("w:hMerge")]).toEqual([[["1", "2"]], ["2", "2"], []]);
  });

  it("are refused outside a cell", async () => {
    expect(await refusalOf(docx("<#columns vs as v>${v}</#columns>"))).toEqual([
      "body, paragraph 1: <#columns vs as v> must open and close in one table cell, outside any other block in that cell.",
    ]);
  });
});
