import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { DocgateError } from "../../src/errors/docgate-error.js";
import { DATA } from "./oracle/data.js";
import { renderFtl } from "./support.js";

/** `[template, locale, timeZone, FreeMarker's answer or null for its refusal]`; oracle/make-table.ts writes them. */
const ANSWERS = readFileSync(new URL("oracle/answers.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const KNOWN_DIFFERENCES = [
  // FreeMarker fails on an empty slice at the end of a lambda's result, though not of any other list.
  '${((items?sort_by("name")?map(i -> i.name))[one..<one])?join("|")}',
  // Java prints a negative zero for these.
  `\${((-(0.5)))?string("#,##0;; decimalSeparator='_' groupingSeparator=' '")}`,
  '${((-(tiny)))?string["0,000.000;(#,##,##0.0)"]}',
  '${(tenth * ("<${word}>")?last_index_of("."))?string("#,##0")}',
];

function answer(template, locale, timeZone) {
  try {
    return renderFtl(template, DATA, { locale, timeZone });
  } catch (error) {
    if (error instanceof DocgateError && error.problems.length > 0) return null;
    throw error;
  }
}

it("gives FreeMarker's answer to thousands of generated templates, and refuses what it refuses", () => {
  const differences = ANSWERS.filter(
    ([template, locale, zone, expected]) => answer(template, locale, zone) !== expected,
  );
  expect(ANSWERS.length).toBeGreaterThan(3000);
  expect(differences.map(([template]) => template).sort()).toEqual(KNOWN_DIFFERENCES.toSorted());
});
