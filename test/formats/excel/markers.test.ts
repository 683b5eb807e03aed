import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { png, PLACEHOLDER } from "../../support/word.js";
import { fill } from "./fill.js";
import { all, attributes, parse, textOf } from "./read-workbook.js";
import { number, sheet, xlsx } from "./workbook.js";

async function partsOf(file, data, options?) {
  const files = unzipSync(await (await compile(file)).render(data, options));
  const named = (pattern) =>
    Object.keys(files)
      .filter((name) => pattern.test(name))
      .map((name) => Buffer.from(files[name]));
  return { named, root: (pattern) => parse(named(pattern)[0].toString()) };
}

describe("colours", () => {
  it("give equal cells one style, and leave numbers, formats and other cells alone", async () => {
    const file = xlsx([[number('${xs[].n?color((xs[].n lt 0)?then("red", ""))?fill(xs[].paper!)}')]]);
    const { root } = await partsOf(file, { xs: [{ n: -1 }, { n: 2 }, { n: -3 }, { n: 4, paper: "#DDEBF7" }] });
    const styles = root(/styles\d+\.xml$/);
    const looks = all(root(/worksheet\d+\.xml$/), "c").map((cell) => {
      const { numFmtId, fontId = 0, fillId = 0 } = all(styles, "xf")[cell.attributes.s].attributes;
      const ink = attributes(all(styles, "font")[fontId], "color", "rgb");
      const paper = attributes(all(styles, "fill")[fillId], "fgColor", "rgb");
      return [cell.attributes.t, textOf(cell), numFmtId, ...ink, ...paper].filter(Boolean).join(" ");
    });
    expect(looks).toEqual(["-1 165 FFFF0000", "2 165", "-3 165 FFFF0000", "4 165 FFDDEBF7"]);
    expect(all(styles, "xf")).toHaveLength(4);
  });

  it("colour only the marker's words in a longer text", async () => {
    const { root } = await partsOf(xlsx([['Now ${state?color("green")}!']]), { state: "paid" });
    const runs = all(root(/worksheet\d+\.xml$/), "r").map((run) => [textOf(run), ...attributes(run, "color", "rgb")]);
    expect(runs).toEqual([["Now "], ["paid", "FF008000"], ["!"]]);
  });
});

describe('?merge("left")', () => {
  const mergesOf = async (file, data) =>
    attributes((await partsOf(file, data)).root(/worksheet\d+\.xml$/), "mergeCell", "ref");

  it("joins equal neighbours row by row", async () => {
    const xs = [
      { a: "1", b: "1" },
      { a: "2", b: "1" },
    ];
    expect(await mergesOf(xlsx([["${xs[].a}", '${xs[].b?merge("left")}']]), { xs })).toEqual(["A1:B1"]);
  });

  it("joins repeated columns", async () => {
    const file = xlsx([["Year", '<#columns years as y>${y?merge("left")}</#columns>']]);
    expect(await mergesOf(file, { years: ["25", "25", "25", "26", "26"] })).toEqual(["B1:D1", "E1:F1"]);
  });

  it("leaves a cell apart whose neighbour is merged downwards", async () => {
    const file = xlsx([["${xs[].a?merge}", '${xs[].a?merge("left")}']]);
    expect(await mergesOf(file, { xs: [{ a: "1" }, { a: "1" }, { a: "2" }] })).toEqual(["A1:A2", "A3:B3"]);
  });
});

it("keeps the signs of an address that a link needs", async () => {
  const links = { A1: "mailto:${x}", B1: "tel:$%7Bphone%7D", C1: "https://example.com/?q=${x}" };
  const book = await fill(xlsx(sheet([["a", "b", "c"]], { links })), { x: "a@b.example", phone: "+123" });
  expect(book.links).toEqual({ A1: "mailto:a@b.example", B1: "tel:+123", C1: "https://example.com/?q=a%40b.example" });
});

it("scales a placeholder's picture, and stores it once for all rows", async () => {
  const file = xlsx(
    sheet([["${xs[].name}"]], { drawings: { B1: { picture: PLACEHOLDER, alt: "@{xs[].photo?width(25.4)}" } } }),
  );
  const photo = png(2000, 1000).toString("base64");
  const { named } = await partsOf(
    file,
    {
      xs: [
        { name: "a", photo },
        { name: "b", photo },
      ],
    },
    { picturePpi: 50 },
  );
  expect(named(/\.png$/).map((bytes) => bytes.readUInt32BE(16))).toEqual([50]);
});

it("a stored version keeps the boolean that an earlier release found for labelled boxes", async () => {
  const { fields: storedFields } = await compile(xlsx([["#{x}"]]));
  const book = await fill(xlsx([["☐#{x} Yes; ☐#{x} No"]]), { x: true }, { compile: { storedFields } });
  expect(book.rows).toEqual([["☑ Yes; ☑ No"]]);
});
