import { describe, expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../../../src/errors/limits.js";
import { WordCombiner } from "../../../../src/formats/word/combine/word-combiner.js";
import { readResult } from "../../../support/read-result.js";
import { render } from "../../../support/render.js";
import { docx, p, word2003, xml } from "../../../support/word.js";

const shape = (type) => xml(`<w:r><w:pict><v:shapetype id="${type}"/><v:shape type="#${type}"/></w:pict></w:r>`);
const SHAPES = p(shape("_x0000_t202"), shape("_x0000_t75"));

function expectTwoCopies(result) {
  expect(result.values("v:shapetype", "id")).toEqual(["_x0000_t202", "_x0000_t75"]);
  expect(result.values("v:shape", "type")).toEqual(["#_x0000_t202", "#_x0000_t75", "#_x0000_t202", "#_x0000_t75"]);
}

describe("a type of shape is defined once", () => {
  it("when an inserted document has it too", async () => {
    expectTwoCopies(await render(docx(SHAPES, "${annex?document}"), { annex: docx(SHAPES).toString("base64") }));
  });

  it("in a combined document", async () => {
    const combiner = new WordCombiner(DEFAULT_LIMITS);
    await combiner.add(docx(SHAPES));
    await combiner.add(docx(SHAPES));
    expectTwoCopies(readResult(combiner.finish()));
  });

  it.each(["WORD_XML", "DOCX"])("in a hand-edited loop, as %s", async (format) => {
    expectTwoCopies(await render(word2003(`<#list 1..2 as turn>${SHAPES.markup}</#list>`), {}, { format }));
  });
});
