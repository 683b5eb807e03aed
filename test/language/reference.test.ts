import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { SIGNATURES } from "../../src/language/builtins/signatures.js";
import { DIRECTIVES } from "../../src/language/parse/directives.js";
import { compile, toValue } from "./support.js";

const read = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), "utf8");
const REFERENCE = read("authors/language.md");
const EXAMPLES = [...REFERENCE.matchAll(/^\| Example +\| Result +\|\n.*\n((?:\|.*\n)+)/gm)].flatMap(([, rows]) =>
  [...rows.matchAll(/^\| `(.*?)` +\| `(.*)` +\|$/gm)].map(([, source, result]) => [source, result]),
);

describe("the language reference", () => {
  it("names every built-in and directive", () => {
    const pages = REFERENCE + read("authors/freemarker.md");
    expect([...SIGNATURES.keys()].filter((name) => !new RegExp(`\\?${name}\\b`).test(REFERENCE))).toEqual([]);
    expect([...DIRECTIVES.keys()].filter((name) => !new RegExp(`[#\`]${name}\\b`).test(pages))).toEqual([]);
    expect(EXAMPLES.length).toBeGreaterThan(40);
  });

  it.each(EXAMPLES)("is right about %s", (source, result) => {
    expect(compile(source).render(toValue({ day: "2026-03-01", at: "2026-03-01T14:05:00Z" }))).toBe(result);
  });
});
