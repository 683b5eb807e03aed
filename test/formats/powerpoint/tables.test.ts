import { expect, it } from "vitest";
import { table } from "../../../scripts/examples/deck.js";
import { all, attributes } from "../excel/read-workbook.js";
import { fill, pptx } from "./read-deck.js";

const filled = (rows, data) => fill(pptx([table(rows, { at: [0, 0, 300, 20 * rows.length] })]), data);
const rowsOf = async (rows, data) => (await filled(rows, data)).rows.map((row) => row.join(" "));
const items = [
  { a: "x", b: "1" },
  { a: "x", b: "2" },
  { a: "y", b: "2" },
];

it("repeats a row, and grows the frame", async () => {
  const { rows, root } = await filled([["A"], ["${items[].a}"]], { items: items.map(({ a }) => ({ a })) });
  expect([rows.flat(), attributes(all(root, "graphicFrame")[0], "ext", "cy")]).toEqual([
    ["A", "x", "x", "y"],
    [String(80 * 12700)],
  ]);
});

it("covers rows between cells, and drops rows of tags", async () => {
  expect(
    await rowsOf(
      [
        ["<#list items as i>", ""],
        ["${i.a}", "${i.b}"],
        ["", "</#list>"],
      ],
      { items },
    ),
  ).toEqual(["x 1", "x 2", "y 2"]);
  expect(await rowsOf([["<#if items[].b == '2'>${items[].a}", "${items[].b}</#if>"]], { items })).toEqual([
    "x 2",
    "y 2",
  ]);
  expect(
    await rowsOf([["<#list items as i>${i.a}", "${i.b}<#if i.b == '2'><#break></#if></#list>"]], { items }),
  ).toEqual(["x 1", "x 2"]);
  expect(
    await rowsOf(
      [
        ["<#if on>a", "b"],
        ["<#else>c", "d</#if>"],
      ],
      { on: false },
    ),
  ).toEqual(["c d"]);
});

it("leaves out a table without rows", async () => {
  expect((await filled([["${items[].a}"]], { items: [] })).xml).not.toContain("graphicFrame");
});

it("merges equal cells, anew where the left one changes", async () => {
  expect(await rowsOf([["${items[].a?merge}", "${items[].b?merge}"]], { items })).toEqual(["x 1", "^ 2", "y 2"]);
});

it("keeps the author's merges whole", async () => {
  const [top, below] = [
    { text: "Side", span: 'rowSpan="2"' },
    { text: "", span: 'vMerge="1"' },
  ];
  expect(
    await rowsOf(
      [
        [top, "Head"],
        [below, "${n[]}"],
      ],
      { n: ["1", "2"] },
    ),
  ).toEqual(["Side Head", "^ 1", "^ 2"]);
  expect(
    await rowsOf(
      [
        [top, "Head"],
        [below, "${n[]}"],
      ],
      { n: [] },
    ),
  ).toEqual(["Side Head"]);
  expect(
    await rowsOf(
      [
        [top, "${n[]}"],
        [below, "Sum"],
      ],
      { n: ["1", "2"] },
    ),
  ).toEqual(["Side 1", "^ 2", "^ Sum"]);
  expect(
    await rowsOf(
      [
        [top, "${n[]}"],
        [below, "${n[]}"],
      ],
      { n: ["1", "2"] },
    ),
  ).toEqual(["Side 1", "^ 1", "Side 2", "^ 2"]);
});

it("repeats columns within the table's width", async () => {
  const rows = [
    ["", "Years"],
    ["", "<#columns years as y>${y}</#columns>"],
    ["${rows[].name}", "<#columns rows[].values as v>${v}</#columns>"],
  ];
  const deck = await filled(rows, {
    years: ["25", "26"],
    rows: [
      { name: "a", values: ["1", "2"] },
      { name: "b", values: ["3"] },
    ],
  });
  expect(deck.rows).toEqual([
    ["", "Years", "<"],
    ["", "25", "26"],
    ["a", "1", "2"],
    ["b", "3", ""],
  ]);
  expect(attributes(deck.root, "gridCol", "w")).toEqual(Array(3).fill(String(100 * 12700)));
  expect((await filled(rows, { years: [], rows: [] })).rows).toEqual([[""], [""]]);
});

it("merges equal cells to the left", async () => {
  const rows = [["${items[].a}", "${items[].b?merge('left')}"]];
  expect(
    await rowsOf(rows, {
      items: [
        { a: "x", b: "x" },
        { a: "x", b: "y" },
      ],
    }),
  ).toEqual(["x <", "x y"]);
});

it("colours cells and text, and keeps the template's look for an empty colour", async () => {
  const rows = [["Head"], ["${items[].a?merge?color(items[].ink)?fill(items[].paper)}"]];
  const { root } = await filled(rows, {
    items: [
      { a: "x", ink: "red", paper: "#00f" },
      { a: "y", ink: "", paper: "" },
    ],
  });
  const looks = all(root, "tc")
    .slice(1)
    .map((cell) =>
      ["rPr", "tcPr"].map((name) => {
        const { name: kind, children } = all(cell, name)[0].children.at(-1);
        return children[0]?.attributes.val ?? kind;
      }),
    );
  expect(looks).toEqual([
    ["FF0000", "0000FF"],
    ["tx1", "noFill"],
  ]);
});
