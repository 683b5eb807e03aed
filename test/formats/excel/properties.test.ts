import { expect, it } from "vitest";
import { fill } from "./fill.js";
import { randomWorkbook } from "./random-workbook.js";

it.each(Array.from({ length: 40 }, (_, seed) => seed))(
  "random workbook %i is sound and has its totals",
  async (seed) => {
    const { file, data, totals } = randomWorkbook(seed);
    const { rows, text } = await fill(file, data);
    expect(rows[0]).toEqual(totals);
    expect(text).not.toMatch(/\$\{|&lt;\/?#/);
  },
);
