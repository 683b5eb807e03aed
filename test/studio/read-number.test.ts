import { expect, it } from "vitest";
import { readingOf, readNumber } from "../../src/studio/form/read-number.js";

it.each([
  ["1234,50", ".", 1234.5],
  ["1234.50", ",", 1234.5],
  ["1.234,50", ".", 1234.5],
  ["1,234.50", ",", 1234.5],
  ["1’234.50", ".", 1234.5],
  ["1 234,5", ",", 1234.5],
  ["12,34,567", ".", 1234567],
  ["1.234.567", ".", 1234567],
  ["1.234", ",", 1234],
  ["1.234", ".", 1.234],
  ["1,234", ",", 1.234],
  ["1,234", ".", 1234],
  ["-0,050", ".", -0.05],
  [",5", ".", 0.5],
  ["12,", ",", 12],
  ["1234567890123456,05", ",", "1234567890123456.05"],
  ["1,2,3", ".", "1,2,3"],
  ["-", ".", "-"],
  ["", ".", undefined],
])("reads %s where the decimal sign is %s", (text, sign, number) => {
  expect(readNumber(text, sign)).toBe(number);
});

it("tells thousands from three decimals in its reading", () => {
  expect([",", "."].map((sign) => readingOf("1.234", sign))).toEqual([
    "Read as 1\u202f234",
    "Read as 1.234, with 3 decimals",
  ]);
});
