import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { FUNCTIONS } from "../../../src/formats/excel/calc/compile-formula.js";
import { fill } from "./fill.js";
import { TABLE } from "./oracle/formulas.js";
import { xlsx } from "./workbook.js";

const ANSWERS = readFileSync(new URL("oracle/answers.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
  // Calc rounds the binary form of 1.255 here, although its ROUND takes the decimal one. See the cases below.
  .filter(([, calc]) => !String(calc).includes("125%"));

async function resultsOf(formulas) {
  const { values } = await fill(xlsx([...TABLE, ...formulas.map((formula) => [formula])]));
  return formulas.map((_, index) => values[`A${TABLE.length + index + 1}`]);
}

/** Calc saves 15 digits, and often saves a truth as a number. */
function agrees(own, calc) {
  if (typeof own === "string" || typeof calc === "string") return own === calc;
  return Math.abs(own - calc) <= 1e-12 * Math.max(1, Math.abs(calc));
}

it("gives LibreOffice Calc's answer to each seeded formula", async () => {
  const results = await resultsOf(ANSWERS.map(([formula]) => formula));
  const cases = ANSWERS.map(([formula, calc], index) => ({ formula, calc, own: results[index] }));
  expect(cases.filter(({ own, calc }) => own !== undefined && !agrees(own, calc))).toEqual([]);
  expect(cases.filter(({ own }) => own === undefined).length).toBeLessThan(cases.length / 200);
});

// Calc 7.4 lacks XLOOKUP, and differs from Excel on the others. These are Excel's documented rules.
const EXCEL = [
  ['=_xlfn.XLOOKUP("west",C1:C8,B1:B8)', 35],
  ['=_xlfn.XLOOKUP("w*",C1:C8,B1:B8,"none")', "none"],
  ['=HYPERLINK("https://example.com","Open")', "Open"],
  ['=TRUE&""', "TRUE"],
  ['="5"+TRUE', 6],
  ['=SUM("5",TRUE,C1)', 6],
  ["=C1*2", "#VALUE!"],
  ['=1<"a"', true],
  ["=SQRT(-1)", "#NUM!"],
  ["=0^0", "#NUM!"],
  ["=-2^2", 4],
  ["=2^3^2", 64],
  ["=0.1+0.2=0.3", true],
  ['=TEXT(A1,"0%")', "126%"],
  ["=ROUND(1.005,2)", 1.01],
  ["=SUM({1,2;3,4})", 10],
  ["=SUM(B:B)", 92],
  ['="1,5"+1', undefined],
  ['=TEXT(D1,"TT.MM.JJJJ")', undefined],
  ["=MATCH(5,A1:A8)", undefined],
];

it("follows Excel where Calc does not, and stores nothing where the answer depends on the reader", async () => {
  const results = await resultsOf(EXCEL.map(([formula]) => formula));
  expect(EXCEL.map(([formula], index) => [formula, results[index]])).toEqual(EXCEL);
});

it("has every function tested and listed in the manual", () => {
  const tested = [...ANSWERS, ...EXCEL].map(([formula]) => formula).join();
  const manual = readFileSync(new URL("../../../docs/authors/excel.md", import.meta.url), "utf8");
  expect(
    Object.keys(FUNCTIONS).filter((name) => !tested.includes(`${name}(`) || !manual.includes(`\`${name}\``)),
  ).toEqual([]);
});
