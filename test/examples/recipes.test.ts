import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { render, warningsOf } from "../support/render.js";
import { blocks, docx, docxWith, p, png, table, xml } from "../support/word.js";

const PAGE = readFileSync(new URL("../../docs/authors/recipes.md", import.meta.url), "utf8");
/** The lines of each recipe's code blocks, by its title. */
const RECIPES = new Map(
  PAGE.split(/^## /m)
    .slice(1)
    .map((section) => [
      section.split("\n")[0],
      [...section.matchAll(/```\n([^]*?)\n```/g)].map(([, code]) => code.split("\n")),
    ]),
);

const cellsOf = (line) =>
  line
    .split("|")
    .slice(1, -1)
    .map((text) => text.trim());

/** The template in a recipe's last code block. */
function templateOf(title) {
  const code = RECIPES.get(title).at(-1).join("\n");
  const pieces = code.match(/^\|.*(\n\|.*)*|^.+/gm);
  const body = pieces.map((piece) => (piece.startsWith("|") ? table(...piece.split("\n").map(cellsOf)) : piece));
  return code.endsWith("|") ? docx(...body, "") : docx(...body);
}

const LETTERHEAD = docxWith({ parts: { header: blocks(RECIPES.get("A letterhead")[0]) } }, "");
const WITH_LETTERHEAD = { include: (name) => (name === "letterhead" ? { bytes: LETTERHEAD } : undefined) };

test.each([...RECIPES.keys()])("%s: has no warnings, and takes its sample data", async (title) => {
  expect(await warningsOf(templateOf(title), WITH_LETTERHEAD)).toEqual([]);
  expect((await render(templateOf(title), undefined, { compile: WITH_LETTERHEAD })).text).not.toMatch(/[$@]\{|<#/);
});

test("an address block", async () => {
  const to = { name: "Ada", street: "12 Example Street", postcode: "01067", city: "Dresden" };
  const lines = async (more) => (await render(templateOf("An address block"), { to: { ...to, ...more } })).paragraphs;
  const short = ["Ada", "12 Example Street", "01067 Dresden"];
  expect(await lines({})).toEqual(short);
  expect(await lines({ company: "", country: "" })).toEqual(short);
  expect(await lines({ company: "Sample Foods", country: "Germany" })).toEqual([
    "Ada",
    "Sample Foods",
    "12 Example Street",
    "01067 Dresden",
    "GERMANY",
  ]);
});

test("a letterhead", async () => {
  const data = { name: "Ada", office: "Cork" };
  const letter = await render(templateOf("A letterhead"), data, { compile: WITH_LETTERHEAD });
  const headers = letter.values("w:headerReference", "r:id").map((id) => letter.part(letter.target(id)).text);
  expect([headers, letter.paragraphs]).toEqual([["Sample Works Ltd, Cork"], ["Dear Ada,"]]);
});

test("a VAT breakdown prints what the page says", async () => {
  const items = [
    { quantity: 3, price: 0.5, vatPercent: 19 },
    { quantity: 1, price: 10.5, vatPercent: 7 },
  ];
  const [, total, printed] = PAGE.match(/give a total of (.*):\n\n((?:\|.*\n)+)/);
  const [heading, , ...rows] = printed.trim().split("\n").map(cellsOf);
  const result = await render(templateOf("A VAT breakdown"), { items }, { strict: true });
  expect(result.rows).toEqual([heading, ...rows]);
  expect(result.paragraphs.at(-1)).toBe(`Total with VAT: ${total}`);
});

test("a VAT breakdown rounds each item, and then the VAT once for each rate", async () => {
  const item = { quantity: 0.5, price: 0.05, vatPercent: 19 };
  const items = [item, { quantity: 1, price: 100, vatPercent: 5.5 }, { ...item, vatPercent: "19.0" }, item];
  const result = await render(templateOf("A VAT breakdown"), { items });
  expect(result.rows.slice(1).map(String)).toEqual(["5.5%,€100.00,€5.50", "19%,€0.09,€0.02"]);
  expect(result.paragraphs.at(-1)).toBe("Total with VAT: €105.61");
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
  const shape = `<v:shape xmlns:v="urn:schemas-microsoft-com:vml" id="mark"><v:textpath string='${RECIPES.get("A watermark")[0][0]}'/></v:shape>`;
  const file = docxWith({ parts: { header: p(xml(`<w:r><w:pict>${shape}</w:pict></w:r>`)).markup } }, "Text");
  const shown = async (draft) => (await render(file, { draft })).part("word/header.xml").values("v:textpath", "string");
  expect([await shown(true), await shown(false)]).toEqual([["DRAFT"], [""]]);
});

test("letters for a whole list", async () => {
  const result = await render(templateOf("Letters for a whole list"), { people: [{ name: "Ada" }, { name: "Bo" }] });
  expect(result.paragraphs.filter((text) => text.trim())).toEqual(["Dear Ada,", "Dear Bo,"]);
  expect([...result.all("w:pageBreakBefore"), ...result.all("w:br")]).toHaveLength(1);
});
