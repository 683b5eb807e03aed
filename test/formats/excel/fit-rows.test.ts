import { expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { fill } from "./fill.js";
import { all } from "./read-workbook.js";
import { sheet } from "./workbook.js";
import { COLUMNS, LONG, wrapped, wrappingBook } from "./wrapping.js";

/** Each row's height, with "!" if it is set, and the warnings. A line of Calibri 11 is 15 pt. */
async function fitted(rows, data, { merges, before = COLUMNS, ...options } = {}) {
  const warnings = [];
  const file = wrappingBook(sheet(rows, { merges, before }), options);
  const { root } = await fill(file, data, { onWarning: (warning) => warnings.push(warning) });
  const heights = all(root, "row").map(({ attributes: { ht = "-", customHeight } }) => ht + (customHeight ? "!" : ""));
  return { heights: heights.join(" "), warnings };
}
const heightsOf = async (...given) => (await fitted(...given)).heights;
const items = [[wrapped("${items[]}")], ["Total"]];

it("gives each row the lines that its text needs", async () => {
  expect(await heightsOf(items, { items: [LONG, "Short", "a\nb\n\nc", "x".repeat(50), "漢".repeat(20)] })).toBe(
    "90 - 60 45 45 -",
  );
});

it("replaces a height that Excel had worked out for the marker", async () => {
  expect(await heightsOf(items, { items: [LONG, "Short"] }, { rows: { 1: 'ht="30"' } })).toBe("90 15 -");
});

it("follows the font and the column", async () => {
  const font = '<b/><sz val="22"/><name val="Courier New"/>';
  expect(await heightsOf(items, { items: ["aaaa bbbb"] }, { font })).toBe("52.5 -");
  expect(await heightsOf(items, { items: ["bbbb bbbb bbbb bbbb"] }, { before: "" })).toBe("60 -");
  expect(await heightsOf(items, { items: [LONG] }, { before: COLUMNS.replace("custom", 'hidden="1" custom') })).toBe(
    "- -",
  );
});

it("measures a formula's text, and fixed text that has no height", async () => {
  expect(await heightsOf([["${text}", wrapped("=A1")], [wrapped(LONG)], [wrapped("Short")]], { text: LONG })).toBe(
    "90 90 -",
  );
  expect(await heightsOf([["${text}"], [wrapped(LONG)]], { text: "a" }, { rows: { 2: 'ht="90"' } })).toBe("- 90");
});

it("grows merged cells, and sets their height", async () => {
  expect(await heightsOf(items, { items: [LONG, "Short"] }, { merges: ["A1:B1"] })).toBe("45! - -");
  const areas = [[wrapped("${xs[].area?merge}"), "${xs[].name}"]];
  expect(await heightsOf(areas, { xs: ["a", "b", "c"].map((name) => ({ area: LONG, name })) })).toBe("- - 60!");
});

it("keeps a height that the author set, and tells once of text that it cuts off", async () => {
  const rows = { 1: 'ht="30" customHeight="1"' };
  expect(await fitted(items, { items: ["Two lines of text that fit in it"] }, { rows })).toEqual({
    heights: "30! -",
    warnings: [],
  });
  for (const merges of [[], ["A1:B1"]]) {
    const { heights, warnings } = await fitted(items, { items: ["Short", LONG, LONG] }, { rows, merges });
    expect([heights, warnings]).toEqual([
      "30! 30! 30! -",
      [
        {
          code: "TEXT_CUT_OFF",
          location: 'sheet "Sheet1", cell A1',
          message: expect.stringMatching(/in A2 .* AutoFit/),
        },
      ],
    ]);
  }
});

it("tells of text that no row can hold, also when data is only checked", async () => {
  const data = { items: [LONG.repeat(10)] };
  const { heights, warnings } = await fitted(items, data);
  expect([heights, warnings[0].message]).toEqual(["409 -", expect.stringContaining("only 409 pt")]);
  const checked = [];
  const template = await compile(wrappingBook(sheet(items, { before: COLUMNS })));
  await template.validate(data, { onWarning: (warning) => checked.push(warning) });
  expect(checked).toEqual(warnings);
});
