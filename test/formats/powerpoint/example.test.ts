import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compile } from "../../../src/index.js";
import { fill } from "./read-deck.js";

const read = (ending) => readFileSync(new URL(`../../../examples/templates/sales-review.${ending}`, import.meta.url));
const [file, data] = [read("pptx"), JSON.parse(read("data.json"))];
const titles = ({ slides }) => slides.map(({ paragraphs }) => paragraphs[0]).slice(2);

it("the sales review has no warnings, and leaves no marker with its sample data", async () => {
  const template = await compile(file);
  expect(template.warnings).toEqual([]);
  expect((await fill(file, await template.sampleData())).text).not.toMatch(/[$@]\{|&lt;\/?#/);
});

it("the sales review has a slide for each region, and the margins only when given", async () => {
  expect(titles(await fill(file, data))).toEqual(["North", "South", "West", "Margins (internal)"]);
  expect(titles(await fill(file, { ...data, margins: null }))).toEqual(["North", "South", "West"]);
});
