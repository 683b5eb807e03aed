import { readFile } from "node:fs/promises";
import { expect, it } from "vitest";
import { documentWarnings, render as renderFile } from "../support/render.js";
import { docx } from "../support/word.js";
import { failureOf, render } from "./support.js";

const HALF_UP = '<#setting rounding_mode="halfUp">';
const german = { locale: "de-DE" };

it.each([
  ["", 2.665, "2.66 -2.66"],
  [HALF_UP, 2.665, "2.67 -2.67"],
  ['<#setting rounding_mode="floor">', 2.661, "2.66 -2.67"],
  [HALF_UP, 0.004, "0 0"],
])("rounds to the cent after %j", (setting, n, expected) => {
  expect(render(setting + "${n?round(2)} ${(-n)?round(2)}", { n })).toBe(expected);
});

it("rounds to whole numbers and hundreds, and refuses absurd places", () => {
  expect(render(HALF_UP + "${(-2.5)?round(0)} ${1250?round(-2)} ${(-2.5)?round}")).toBe("-3 1300 -2");
  expect(failureOf(() => render("${1?round(n)}", { n: 1e9 })).message).toContain("-100 to 100 decimals");
});

it.each([
  ["${n?currency('EUR')}", 2.665, {}, "HALF_EVEN_ROUNDING", "becomes €2.66 and not €2.67"],
  ["${n?currency('JPY')}", 2.5, {}, "HALF_EVEN_ROUNDING", "becomes ¥2 and not ¥3"],
  ["${n?string('#,##0.00')}", -0.125, {}, "HALF_EVEN_ROUNDING", "becomes -0.12"],
  ["${n?round(2)}", 2.665, {}, "HALF_EVEN_ROUNDING", "becomes 2.66"],
  ["${n?words('USD')}", 2.665, {}, "HALF_EVEN_ROUNDING", "sixty-six cents"],
  ["<#setting number_format='0.00'>${n}", 2.665, {}, "HALF_EVEN_ROUNDING", "becomes 2.66"],
  ["${n?round}", -807.5, {}, "NEGATIVE_HALF", "?round(2)"],
  ["${n} kg", 1.125, german, "BARE_FRACTION", "1.125 is printed with a point"],
  ["${n} kg ${n?round}", 1.125, german, "BARE_FRACTION", '?string("0.###")'],
  ["${'about ' + n} ${n?round}", 0.5, { compile: { locale: "fr" } }, "BARE_FRACTION", "fr has a decimal comma"],
  ["<#setting locale='pt_BR'>${n?string} ${n?round}", 1.5, {}, "BARE_FRACTION", "pt-BR"],
  ["<#assign p = '0,00'>${n?string(p)}", 49.9, {}, "NUMBER_PATTERN", "Type 0.00"],
])("warns of %s with %d", async (text, n, options, code, words) => {
  expect(await documentWarnings(docx(text), { n }, options)).toMatchObject([
    { code, path: "n", message: expect.stringContaining(words) },
  ]);
});

it.each([
  ["${n?currency('EUR')} ${n?round}", 2.675, {}],
  ["${n?currency('EUR')} ${n?string('0.0')}", 2.25, {}],
  ['<#setting rounding_mode="halfEven">${n?currency("EUR")}', 2.665, {}],
  ["${n}", 1.125, { locale: "de-CH" }],
  ["${n}", "1.125", german],
  ["${n}", 1125, german],
  ["${n?c} ${n?string('0.###')}", 1.125, german],
  ["<#setting number_format='computer'>${n}", 1.125, german],
])("has nothing to say of %s with %j", async (text, n, options) => {
  expect(await documentWarnings(docx(text), { n }, options)).toEqual([]);
});

it("warns once for a marker in a loop", async () => {
  const file = docx("<#list ns as n>${n + 0}</#list>");
  expect(await documentWarnings(file, { ns: [1.5, 2.5, 3.5] }, german)).toHaveLength(1);
});

it("adds the example invoice's lines up to its subtotal, and mirrors it in a credit note", async () => {
  const file = await readFile("examples/templates/invoice.docx");
  const data = JSON.parse(await readFile("examples/templates/invoice.data.json", "utf8"));
  const amounts = async (unitPrice) => {
    const items = [1, 2, 3].map(() => ({ description: "Cable", quantity: 1.5, unitPrice }));
    const { text } = await renderFile(file, { ...data, items, discountPercent: 0, vatPercent: 19 });
    return text.match(/€[\d.]+\d/g);
  };
  const charged = await amounts(0.33);
  expect(charged.slice(1, 9)).toEqual(["€0.50", "€0.33", "€0.50", "€0.33", "€0.50", "€1.50", "€0.29", "€1.79"]);
  expect(await amounts(-0.33)).toEqual(charged);
});
