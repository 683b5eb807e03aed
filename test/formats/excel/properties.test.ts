import { expect, it } from "vitest";
import { fill } from "./fill.js";
import { PRODUCERS } from "./producers.js";
import { randomWorkbook } from "./random-workbook.js";

const names = Object.keys(PRODUCERS);

it.each(Array.from({ length: 48 }, (_, seed) => [seed, names[seed % names.length]]))(
  "random workbook %i, as %s saves it, is sound and has its totals",
  async (seed, producer) => {
    const { file, data, totals } = randomWorkbook(seed);
    const { rows, text } = await fill(PRODUCERS[producer](file), data);
    expect(rows[0]).toEqual(totals);
    expect(text).not.toMatch(/\$\{|&lt;\/?#/);
  },
);
