import { expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../../../src/errors/limits.js";
import { WordCombiner } from "../../../../src/formats/word/combine/word-combiner.js";
import { compile } from "../../../../src/index.js";
import { withProperties } from "../../../support/contract.js";
import { readResult } from "../../../support/read-result.js";
import { docxWith } from "../../../support/word.js";

const numbering = (lists) =>
  '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="lowerLetter"/>' +
  '<w:lvlText w:val="(%1)"/><w:pPr><w:ind w:left="500" w:hanging="500"/></w:pPr></w:lvl></w:abstractNum>' +
  Array.from({ length: lists }, (_, id) => `<w:num w:numId="${id + 1}"><w:abstractNumId w:val="0"/></w:num>`).join("");
const CLAUSES = ["One", "Two"].map((text) => withProperties('<w:numPr><w:numId w:val="1"/></w:numPr>', text));

function expectTypedOut(result, asLists) {
  expect(result.part("word/numbering.xml").all("w:num").length).toBeLessThanOrEqual(2047);
  expect(result.paragraphs.slice(0, 2 * asLists)).toEqual(Array(asLists).fill(["One", "Two"]).flat());
  expect(result.paragraphs.slice(-2)).toEqual(["(a)\tOne", "(b)\tTwo"]);
  expect([result.values("w:numId").at(-1), result.values("w:ind", "w:hanging").at(-1)]).toEqual(["0", "500"]);
}

it("a loop writes the lists beyond Word's limit as text", async () => {
  const template = await compile(
    docxWith({ parts: { numbering: numbering(2045) } }, "<#list 1..5 as i>", ...CLAUSES, "</#list>"),
  );
  expectTypedOut(readResult(await template.render({})), 3);
});

it("a combined document does so too", async () => {
  const combiner = new WordCombiner(DEFAULT_LIMITS);
  const letter = docxWith({ parts: { numbering: numbering(1023) } }, ...CLAUSES);
  for (let count = 0; count < 4; count++) await combiner.add(letter);
  expectTypedOut(readResult(combiner.finish()), 2);
});
