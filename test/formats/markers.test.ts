// Tries every kind of marker and every modifier in every place. The manual's table says what to expect.
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import * as deck from "../../scripts/examples/deck.js";
import { compile } from "../../src/index.js";
import { failure, kindsOf, warningsOf } from "../support/render.js";
import { faultsOf } from "../support/soundness.js";
import { docx, png, table, word2003 } from "../support/word.js";
import { faultsOf as faultsOfBook, readWorkbook } from "./excel/read-workbook.js";
import { sheet, xlsx } from "./excel/workbook.js";
import { pptx, readPackage } from "./powerpoint/read-deck.js";
import { edited, text } from "./word/ftl/render-ftl.js";

const PICTURE = png(40, 20);
const PICTURE_PART = /media\/[\w-]+\.png/;

/** By the first column of the manual's table: the data, and what shows that the marker has worked. */
const MARKERS = {
  "${x}": { x: "Filled & done", shows: /Filled &amp; done/ },
  "#{x}": { x: true, shows: /☑/ },
  "${x?link}": { x: "https://example.com/a", shows: /Target="https:\/\/example.com\/a"/ },
  "${x?rich}": { x: "<b>Bold</b>", shows: /(<w:b\/>| b="1")[^]*>Bold</ },
  "${x?markdown}": { x: "*Slanted*", shows: /(<w:i\/>| i="1")[^]*>Slanted</ },
  "${x?document}": { x: docx("From the annex"), shows: /From the annex/ },
  "@{x}": { x: PICTURE, shows: PICTURE_PART, isPicture: true },
  "@{x?qr}": { x: "text", shows: PICTURE_PART, isPicture: true },
  "@{x?barcode}": { x: "text", shows: PICTURE_PART, isPicture: true },
  "@{x?width(20)}": { x: PICTURE, shows: /cx="720000" cy="360000"/, isPicture: true },
  "@{x?height(20)}": { x: PICTURE, shows: /cx="1440000" cy="720000"/, isPicture: true },
  '${x?color("red")}': { x: "a", shows: /<(w:color|color|a:solidFill><a:srgbClr) [\w:]+="(FF)?FF0000"/ },
  '${x?fill("red")}': { x: "a", shows: /(w:fill|fgColor rgb|a:srgbClr val)="(FF)?FF0000"/ },
  "${x[]?merge}": { x: ["a", "a"], shows: /<w:vMerge\/>|rowSpan="2"|mergeCell ref="B1:B2"/, inTable: true },
  '${x?merge("left")}': { x: "same", shows: /gridSpan( w:val)?="2"|mergeCell ref="A1:B1"/, inTable: true },
};

const ftlPicture = (marker) =>
  `<w:p><w:r><w:pict><w:binData w:name="wordml://a.png">${marker.replace("@", "$")}</w:binData>` +
  '<v:shape style="width:20pt;height:20pt"><v:imagedata src="wordml://a.png"/></v:shape></w:pict></w:r></w:p>';
const CHART_ROWS = [
  ["", "Sales"],
  ["Jan", 1],
];
const drawn = (drawing) => xlsx(sheet(CHART_ROWS, { drawings: { "D1:F5": drawing } }));
const SERIES = [["Sheet1!$B$1", "Sheet1!$A$2", "Sheet1!$B$2"]];

/** By the heading of the manual's table: the templates that hold a marker in such a place. */
const PLACES = {
  Word: (marker, { inTable } = {}) => [inTable ? docx(table(["same", marker]), "") : docx(marker)],
  ".ftl": (marker, { isPicture } = {}) => [edited(word2003(isPicture ? ftlPicture(marker) : text(marker)))],
  Slide: (marker, { inTable } = {}) => [pptx([inTable ? deck.table([["same", marker]]) : deck.text([marker])])],
  Cell: (marker) => [xlsx([["same", marker]])],
  "Excel text box": (marker) => [drawn({ text: marker })],
  "Chart title": (marker) => [
    drawn({ series: SERIES, title: marker }),
    pptx([deck.chart(CHART_ROWS, { title: marker })]),
  ],
};

const FAULTS = {
  DOCX: faultsOf,
  PPTX: (bytes) => readPackage(bytes).faults,
  XLSX: (bytes) => faultsOfBook(readWorkbook(bytes)),
};

/** The names and the XML of a sound result's parts. */
async function generate(file, data, options = {}) {
  const template = await compile(file);
  const format = template.defaultFormat === "WORD_XML" ? "DOCX" : template.defaultFormat;
  const bytes = await template.render(data, { ...options, format });
  expect(FAULTS[format](bytes)).toEqual([]);
  const parts = Object.entries(unzipSync(bytes)).map(([name, part]) => [name, Buffer.from(part)]);
  return { parts, xml: parts.map(([name, part]) => name + (/\.(xml|rels)$/.test(name) ? part : "")).join("\n") };
}

const manual = readFileSync(new URL("../../docs/authors/authoring.md", import.meta.url), "utf8");
const [heading, , ...rows] = manual
  .split("## Where each marker works")[1]
  .match(/(^\|.*\n)+/m)[0]
  .trim()
  .split("\n")
  .map((line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
const markersOf = (row) => [...row[0].matchAll(/`(.*?)`/g)].map(([, marker]) => marker);

it("the manual's table has every marker and every place", () => {
  expect(rows.flatMap(markersOf)).toEqual(Object.keys(MARKERS));
  expect(heading.slice(1)).toEqual(Object.keys(PLACES));
});

describe.each(heading.slice(1).map((place, index) => [place, index + 1]))("%s", (place, column) => {
  const markersWhere = (isHeld) => rows.filter((row) => (row[column] !== "no") === isHeld).flatMap(markersOf);

  it.each(markersWhere(true))("holds %s", async (marker) => {
    const { x, shows } = MARKERS[marker];
    for (const file of PLACES[place](marker, MARKERS[marker])) expect((await generate(file, { x })).xml).toMatch(shows);
  });

  // To FreeMarker, #{x} is a number.
  const refused = markersWhere(false).filter((marker) => place !== ".ftl" || marker !== "#{x}");
  for (const marker of refused) {
    it(`refuses ${marker} with advice`, async () => {
      const typed = place === ".ftl" ? marker.replace("[]", "") : marker;
      for (const file of PLACES[place](typed, MARKERS[marker])) {
        const { problems } = await failure(compile(file));
        expect(problems.map(({ code }) => code)).toEqual([place === ".ftl" ? "UNSUPPORTED_IN_FTL" : "BAD_MARKER"]);
        expect(problems[0].message).toContain(typed.slice(1));
        expect(problems[0].message).not.toMatch(/last step/);
      }
    });
  }
});

describe.each(Object.keys(PLACES).filter((place) => place !== ".ftl"))("as in Word, in a %s", (place) => {
  it("labelled boxes are choices, and each is ticked where it stands", async () => {
    for (const file of PLACES[place]("☐#{x} Yes; ☐#{x} No")) {
      expect(await kindsOf(file)).toEqual({ x: "CHOICES" });
      expect((await generate(file, { x: ["Yes"] })).xml.replace(/<[^>]*>/g, "")).toContain("☑ Yes; ☐ No");
    }
  });

  it.each([
    ["{{name}}", "NOT_A_MARKER"],
    ["＄｛name｝", "FULL_WIDTH_MARKER"],
  ])("%s gets a warning", async (typed, code) => {
    for (const file of PLACES[place](typed)) expect(await warningsOf(file)).toEqual([expect.stringContaining(code)]);
  });
});

describe.each(["Word", "Slide", "Cell"])("in a %s", (place) => {
  it("picturePpi scales a picture to its frame", async () => {
    const [file] = PLACES[place]("@{x?width(25.4)}");
    const { parts } = await generate(file, { x: png(2000, 1000) }, { picturePpi: 100 });
    const pictures = parts.filter(([name]) => PICTURE_PART.test(name));
    expect(pictures.map(([, bytes]) => bytes.readUInt32BE(16))).toEqual([100]);
  });

  it("a ?merge with an unknown side is told of", async () => {
    const [file] = PLACES[place]('${x?merge("nonsense")}', { inTable: true });
    const problems = place === "Cell" ? (await compile(file)).warnings : (await failure(compile(file))).problems;
    expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining("names no side")]);
  });
});
