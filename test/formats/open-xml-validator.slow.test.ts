import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { chart, table as slideTable } from "../../scripts/examples/deck.js";
import { compile } from "../../src/index.js";
import { newErrors } from "../support/open-xml-validator.js";
import { randomData, randomTemplate } from "../support/random-template.js";
import { unzip } from "../support/read-result.js";
import { docx, p, run, xml, zip } from "../support/word.js";
import { PRODUCERS } from "./excel/producers.js";
import { randomWorkbook } from "./excel/random-workbook.js";
import { xlsx } from "./excel/workbook.js";
import { randomDeck } from "./powerpoint/random-deck.js";
import { pptx } from "./powerpoint/read-deck.js";
import { randomFtl } from "./word/ftl/random-ftl.js";

const EXAMPLES = new URL("../../examples/templates/", import.meta.url);
const isPackage = (file) => file.subarray(0, 2).toString() === "PK";
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const sample = (arbitrary, seed) => fc.sample(arbitrary, { seed, numRuns: 1, unbiased: true })[0];

/** Fills `file` with the data and with its sample data. `original` is the package whose errors are excused. */
async function errorsOfFilling(file, data, { original = undefined, ...options } = {}) {
  const template = await compile(file, options);
  const format = template.defaultFormat === "WORD_XML" ? "DOCX" : template.defaultFormat;
  const results = [];
  for (const values of [data, await template.sampleData()]) {
    results.push(await template.render(values, { format, ignoreUnknown: true }));
  }
  return newErrors(format.toLowerCase(), results, original);
}

describe("the Open XML SDK finds no new error in", () => {
  it.each(readdirSync(EXAMPLES).filter((name) => !/\.(json|pdf)$/.test(name)))("the example %s", async (name) => {
    const json = (kind) => JSON.parse(readFileSync(new URL(name.replace(/\w+$/, `${kind}.json`), EXAMPLES), "utf8"));
    const { fields, locale, eInvoice } = json("settings");
    // People start from the examples, so no error of theirs is excused.
    expect(
      await errorsOfFilling(readFileSync(new URL(name, EXAMPLES)), json("data"), { fields, locale, eInvoice }),
    ).toEqual([]);
  });

  it.each(seeds(12))("random Word template %i", async (seed) => {
    const file = sample(randomTemplate, seed);
    const original = isPackage(file) ? file : undefined;
    expect(await errorsOfFilling(file, sample(randomData, seed), { original })).toEqual([]);
  });

  // A hand-edited template is not XML, so it has no errors to compare with.
  it.each(seeds(6))("random hand-edited template %i", async (seed) => {
    expect(await errorsOfFilling(randomFtl(seed), sample(randomData, seed))).toEqual([]);
  });

  it.each(seeds(8))("random workbook %i", async (seed) => {
    const { file: plain, data } = randomWorkbook(seed);
    const file = Object.values(PRODUCERS)[seed % 4](plain);
    expect(await errorsOfFilling(file, data, { original: file })).toEqual([]);
  });

  it.each(seeds(6))("random deck %i", async (seed) => {
    const { file, data } = randomDeck(seed);
    expect(await errorsOfFilling(file, data, { original: file })).toEqual([]);
  });
});

describe("the check", () => {
  const badSize = p(run("a", '<w:sz w:val="big"/>'));
  const badSheet = xlsx([["a"]], { edit: (sheet) => sheet.replace("<sheetData>", "<stray/><sheetData>") });

  it.each([
    ["docx", docx("a"), docx(badSize), /'big'/],
    ["xlsx", xlsx([["a"]]), badSheet, /stray/],
    ["pptx", pptx([slideTable([["a"]])]), pptx([slideTable([[{ text: "a", span: 'rowSpan="x"' }]])]), /rowSpan/],
  ])("finds a damaged %s", async (extension, template, result, cause) => {
    expect(await newErrors(extension, [result], template)).toEqual([expect.stringMatching(cause)]);
  });

  it("finds a damaged workbook behind a chart", async () => {
    const files = unzip(
      pptx([
        chart([
          ["", "A"],
          ["a", 1],
        ]),
      ]),
    );
    const workbook = Object.keys(files).find((name) => name.endsWith(".xlsx"));
    expect(await newErrors("pptx", [zip({ ...files, [workbook]: badSheet })])).toEqual([
      expect.stringMatching(/stray/),
    ]);
  });

  it("excuses copies of the template's error, and no other", async () => {
    const result = docx("moved", badSize, badSize, p(xml("<w:tr/>")));
    expect(await newErrors("docx", [result], docx(badSize))).toEqual([expect.stringMatching(/main:tr'/)]);
  });

  it("fails on a file that cannot be opened, even if the template is the same", async () => {
    const broken = docx(xml("<w:p>"));
    await expect(newErrors("docx", [broken], broken)).rejects.toThrow("The validator cannot open the file");
  });
});
