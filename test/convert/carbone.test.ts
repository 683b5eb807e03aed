import { describe, expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { all, textOf } from "../support/read-result.js";
import { render } from "../support/render.js";
import { docx, p, picture, PLACEHOLDER, run, table } from "../support/word.js";
import { rendered, textFrom } from "./converted.js";

const DATA = {
  total: 1234.565,
  yes: true,
  no: false,
  none: [],
  parts: [
    { code: "A", kind: "y", count: 2, price: 1.5, ink: "FF0000", bits: [{ size: 1 }, { size: 2 }] },
    { code: "B", kind: "x", count: 5, price: 2, ink: "#00FF00", bits: [{ size: 4 }] },
    { code: "C", kind: "x" },
  ],
};

test.each([
  ["{d.total:formatC(2)} {d.total:formatC} {d.total:formatC('L')}{d.gone:formatC(2)}", "$1,234.57 $1,234.57 $1,234.57"],
  ["{d.total:formatC(0)} {d.total:formatC(3)}", "$1,235 $1,234.565"],
  ["{d.total:formatC(2, EUR)} {d.total:formatC(1, 'JPY')}", "€1,234.57 ¥1,234.6"],
  ["{d.parts[].count:aggSum} {d.parts[count > 2].count:aggSum()} {d.none[].count:aggSum}", "7 5 0"],
  ["{d.parts[].count:mul(.price):aggSum:formatC(2)}", "$13.00"],
  ["{d.parts[].count:aggAvg} {d.parts[].count:aggMin} {d.parts[].count:aggMax}", "3.5 2 5"],
  ["{d.parts[kind='x'].code:aggCount} {d.parts[].code:aggStr} {d.parts[].code:aggStr('/')}", "2 A, B, C A/B/C"],
  ["{d.parts[].bits[].size:aggSum} {d.parts[].bits[].size:aggCount}", "7 3"],
  ["{d.parts[i].code:count()}:{d.parts[i].bits[].size:aggSum}¶{d.parts[i+1].code}", "1:3¶2:4¶3:"],
  ["{d.parts[kind, code, i].code}¶{d.parts[kind+1, code+1, i+1].code}", "B¶C¶A"],
  ["{d.parts[i].code}¶{d.parts[i+1].code}{d.yes:ifEQ(true):showBegin}¶more¶{d.yes:showEnd}¶end", "A¶B¶C¶more¶end"],
  ["{d.parts[i].code}¶{d.parts[i+1].code}{d.no:ifEQ(true):showBegin}¶more¶{d.no:showEnd}¶end", "A¶B¶C¶end"],
  [
    "{d.parts[i].code}¶{d.parts[i+1].code}{d.yes:ifEQ(true):hideBegin}¶{d.parts[i].kind}¶{d.parts[i+1].kind}{d.yes:hideEnd}¶end",
    "A¶B¶C¶end",
  ],
])("%s", async (text, expected) => {
  expect(await textFrom("carbone", text, DATA)).toBe(expected);
});

test("formatC(2) puts the sign where the locale does", async () => {
  const { bytes } = await convert(docx("{d.total:formatC(2)}"));
  expect((await render(bytes, { total: 2.665 }, { locale: "de-DE" })).text).toBe("2,67\u00a0€");
});

describe("barcode", () => {
  const drawn = async (marker) => (await render(docx(marker), { code: "A1" })).pictures();

  test("in a placeholder's alt text draws the code, and nothing without a value", async () => {
    const body = [p(picture({ alt: "{d.code:barcode(qrcode)}" }))];
    const pictures = (await rendered("carbone", body, { code: "A1" })).pictures();
    expect(pictures).toEqual(await drawn("@{code?qr}"));
    expect(pictures).not.toEqual([PLACEHOLDER]);
    expect((await rendered("carbone", body, {})).pictures()).toEqual([]);
  });

  test("in the text takes the place of a barcode font", async () => {
    const result = await rendered("carbone", ["{d.code:barcode(code39)}"], { code: "A1" });
    expect(result.pictures()).toEqual(await drawn('@{code?barcode("code39")}'));
    expect(result.conversion.places[0].note).toContain("font");
  });
});

describe("color", () => {
  const valueIn = (node, name, attribute) => all(node, name)[0]?.attributes[attribute];
  const looks = (result) =>
    result
      .all("w:r")
      .flatMap((node) => (textOf(node).trim() ? [[textOf(node), valueIn(node, "w:color", "w:val")]] : []));

  test("colours all the text of its paragraph, which keeps its format", async () => {
    const tag = "{d.yes:ifEQ(true):show(007700):elseShow(FF0000):color(p)}";
    const result = await rendered(
      "carbone",
      [p("“Due” ", run("now", "<w:b/>"), " {d.total:formatC}", tag), "end"],
      DATA,
    );
    expect(result.text).toBe("“Due” now $1,234.57\nend");
    expect(looks(result)).toEqual([
      ["“Due” ", "007700"],
      ["now", "007700"],
      ["$1,234.57", "007700"],
      ["end", undefined],
    ]);
    expect(result.all("w:b")).toHaveLength(1);
  });

  const rowsWith = (tag) =>
    rendered("carbone", [table([`{d.parts[i].code}${tag}`, "x"], ["{d.parts[i+1].code}", ""])], DATA);

  test.each([
    ["row, background", "w:shd", "w:fill", ["FF0000", "FF0000", "00FF00", "00FF00"]],
    ["cell, background", "w:shd", "w:fill", ["FF0000", undefined, "00FF00", undefined]],
    ["row", "w:color", "w:val", ["FF0000", "FF0000", "00FF00", "00FF00"]],
    ["cell, text", "w:color", "w:val", ["FF0000", undefined, "00FF00", undefined]],
  ])("(%s) in a loop", async (args, name, attribute, expected) => {
    const { cells, rows } = await rowsWith(`{d.parts[i].ink:color(${args})}`);
    expect(rows.flat().join("")).toBe("AxBxCx");
    expect(cells.flat().map((cell) => valueIn(cell, name, attribute))).toEqual([...expected, undefined, undefined]);
  });
});
