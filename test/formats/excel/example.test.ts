import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { fill } from "./fill.js";

const read = (ending) => readFileSync(new URL(`../../../examples/templates/quotation.${ending}`, import.meta.url));
const [file, data, settings] = [read("xlsx"), JSON.parse(read("data.json")), JSON.parse(read("settings.json"))];
const options = { compile: { fields: settings.fields } };
const totals = ({ rows }) => rows.filter((row) => /^(Net|Discount|VAT|Total)$/.test(row[3])).map((row) => row[5]);

it("the quotation has no warnings, and leaves no marker with its sample data", async () => {
  const template = await compile(file, options.compile);
  expect(template.warnings).toEqual([]);
  expect((await fill(file, await template.sampleData(), options)).text).not.toMatch(/\$\{|&lt;\/?#/);
});

it("the quotation has its totals, with and without a discount", async () => {
  expect(totals(await fill(file, data, options))).toEqual(
    [25499.6, -1274.98, 3270.32, 27494.94].map((sum) => expect.closeTo(sum)),
  );
  expect(totals(await fill(file, { ...data, discount: null }, options))).toEqual(
    [25499.6, 3442.45, 28942.05].map((sum) => expect.closeTo(sum)),
  );
});
