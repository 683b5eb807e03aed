import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { render, warningsOf } from "../support/render.js";
import { docx, docxWith, p, png, table, xml } from "../support/word.js";

const PAGE = readFileSync(new URL("../../docs/authors/recipes.md", import.meta.url), "utf8");
const RECIPES = new Map(
  [...PAGE.matchAll(/^## (.*)\n[^]*?```\n([^]*?)\n```/gm)].map(([, title, code]) => [title, code.split("\n")]),
);

function templateOf(title) {
  const lines = RECIPES.get(title);
  if (!lines[0].startsWith("|")) return docx(...lines);
  const cellsOf = (line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((text) => text.trim());
  return docx(table(...lines.map(cellsOf)), "");
}

test.each([...RECIPES.keys()])("%s: has no warnings, and takes its sample data", async (title) => {
  expect(await warningsOf(templateOf(title))).toEqual([]);
  expect((await render(templateOf(title))).text).not.toMatch(/[$@]\{|<#/);
});

test("subtotals", async () => {
  const sales = [
    { area: "North", product: "Nuts", net: 1 },
    { area: "South", product: "Bolts", net: 10 },
    { area: "North", product: "Pins", net: 2 },
  ];
  const { rows } = await render(templateOf("Subtotals"), { sales });
  expect(rows.map(String)).toEqual(["Nuts,1", "Pins,2", "Total North,3", "Bolts,10", "Total South,10"]);
});

test("label sheets", async () => {
  const addresses = [..."abcd"].map((name) => ({ name }));
  expect((await render(templateOf("Label sheets"), { addresses })).rows.map(String)).toEqual(["a,b,c", "d,,"]);
});

test("a picture grid", async () => {
  const photos = [1, 2, 3].map((shade) => ({ file: png(20, 10, shade) }));
  const result = await render(templateOf("A picture grid"), { photos });
  expect([result.rows.length, result.pictures()]).toEqual([2, photos.map(({ file }) => file)]);
  expect(result.frames()[0]).toEqual([2520000, 1260000]);
});

test("an optional column", async () => {
  const rows = async (showPrices) =>
    (await render(templateOf("An optional column"), { showPrices, items: [{ name: "Nut", price: "2" }] })).rows;
  expect((await rows(true)).map(String)).toEqual(["Item,Price", "Nut,2"]);
  expect(await rows(false)).toEqual([["Item"], ["Nut"]]);
});

test("a watermark", async () => {
  const shape = `<v:shape xmlns:v="urn:schemas-microsoft-com:vml" id="mark"><v:textpath string='${RECIPES.get("A watermark")}'/></v:shape>`;
  const file = docxWith({ parts: { header: p(xml(`<w:r><w:pict>${shape}</w:pict></w:r>`)).markup } }, "Text");
  const shown = async (draft) => (await render(file, { draft })).part("word/header.xml").values("v:textpath", "string");
  expect([await shown(true), await shown(false)]).toEqual([["DRAFT"], [""]]);
});

test("letters for a whole list", async () => {
  const result = await render(templateOf("Letters for a whole list"), { people: [{ name: "Ada" }, { name: "Bo" }] });
  expect(result.paragraphs.filter((text) => text.trim())).toEqual(["Dear Ada,", "Dear Bo,"]);
  expect([...result.all("w:pageBreakBefore"), ...result.all("w:br")]).toHaveLength(1);
});
