import { describe, expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../../src/errors/limits.js";
import { WordCombiner } from "../../../src/formats/word/combine/word-combiner.js";
import { compile } from "../../../src/index.js";
import { headersOf, heading, PARTS, reference, sectionBreak, target } from "../../support/contract.js";
import { readResult } from "../../support/read-result.js";
import { failure } from "../../support/render.js";
import { faultsOf } from "../../support/soundness.js";
import { docx, docxWith, field, p, picture, png, table, xml } from "../../support/word.js";

const PEOPLE = [{ name: "Ada" }, { name: "Bob" }, { name: "Cy" }];

async function combine(file, records = PEOPLE, limits = DEFAULT_LIMITS) {
  const [template, combiner] = [await compile(file), new WordCombiner(limits)];
  for (const record of records) await combiner.add(await template.render(record));
  const bytes = combiner.finish();
  expect(faultsOf(bytes)).toEqual([]);
  return readResult(bytes);
}

const namesLike = ({ files }, pattern) => Object.keys(files).filter((name) => pattern.test(name));

describe("a combined document", () => {
  it("gives each record a section with its own header and page 1", async () => {
    const result = await combine(docxWith({ parts: { header: p("For ${name}").markup } }, "Dear ${name}"));
    expect(result.paragraphs).toEqual(["Dear Ada", "Dear Bob", "Dear Cy"]);
    expect(headersOf(result)).toEqual(["For Ada", "For Bob", "For Cy"]);
    expect(result.values("w:pgNumType", "w:start")).toEqual(["1", "1", "1"]);
  });

  it("stores equal pictures and footers once, and counts each record's own pages", async () => {
    const footer = p(field("NUMPAGES", "1")).markup;
    const records = [1, 1, 2].map((size) => ({ photo: png(size, size) }));
    const result = await combine(
      docxWith({ parts: { footer } }, p(picture()), p("@{photo}"), p(picture({ id: 2 }))),
      records,
    );
    expect(namesLike(result, /media/)).toHaveLength(3);
    expect(result.pictures().filter((_, index) => index % 2 === 0)).toEqual(records.map(({ photo }) => photo));
    const footers = namesLike(result, /footer[^/]*xml$/);
    expect(footers.map((name) => result.part(name).all("w:instrText")[0].text.trim())).toEqual(["SECTIONPAGES"]);
  });

  it("starts each record's lists anew, and keeps its references to itself", async () => {
    const result = await combine(
      docxWith({ parts: PARTS }, heading(1, target(1, "${name}")), heading(2, "b"), p(reference(1, ""))),
    );
    expect(result.values("w:numId")).toEqual(["2", "2", "3", "3", "4", "4"]);
    expect(result.values("w:ilvl")).toEqual(["0", "1", "0", "1", "0", "1"]);
    const lists = result.part("word/numbering.xml").all("w:num").slice(1);
    expect(lists.map(({ children }) => children.length)).toEqual([4, 4, 4]);
    const names = result.values("w:bookmarkStart", "w:name");
    expect(new Set(names).size).toBe(3);
    expect(result.all("w:instrText").map(({ text }) => text.trim().split(" ")[1])).toEqual(names);
  });

  it("does not let a cover page take the header of the record before", async () => {
    const cover = p(xml('<w:pPr><w:sectPr><w:pgSz w:w="11906" w:h="16838"/></w:sectPr></w:pPr>'), "Cover");
    const result = await combine(
      docxWith({ parts: { header: p("${name}").markup } }, cover, "Text"),
      PEOPLE.slice(0, 2),
    );
    expect(headersOf(result)).toEqual(["", "Ada", "", "Bob"]);
  });

  it("counts the pages of a record that has several sections", async () => {
    const header = p(field("NUMPAGES", "1")).markup;
    const result = await combine(
      docxWith({ parts: { header } }, "${name}", sectionBreak(), "more"),
      PEOPLE.slice(0, 2),
    );
    const codes = namesLike(result, /header[^/]*xml$/).map((name) =>
      result.part(name).all("w:instrText")[0].text.trim(),
    );
    expect(codes).toEqual(result.values("w:bookmarkStart", "w:name").map((name) => `PAGEREF ${name}`));
  });

  it("keeps each record's footnotes", async () => {
    const footnotes = `<w:footnote w:id="1">${p("On ${name}").markup}</w:footnote>`;
    const result = await combine(
      docxWith({ parts: { footnotes } }, p("a", xml('<w:r><w:footnoteReference w:id="1"/></w:r>'))),
    );
    const notes = result.part("word/footnotes.xml");
    expect(notes.paragraphs).toEqual(["On Ada", "On Bob", "On Cy"]);
    expect(notes.values("w:footnote", "w:id")).toEqual(result.values("w:footnoteReference", "w:id"));
  });

  it("ends a record that ends in a table", async () => {
    expect((await combine(docx(table(["${name}"])))).all("w:sectPr")).toHaveLength(3);
  });

  it("is bounded as one document is", async () => {
    const error = await failure(
      combine(docx("${name}"), Array(50).fill(PEOPLE[0]), { ...DEFAULT_LIMITS, documentBytes: 3000 }),
    );
    expect(error.message).toContain("MAX_DOCUMENT_BYTES");
  });
});
