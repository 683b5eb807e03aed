import { describe, expect, it } from "vitest";
import { contents, contract, heading, target, withProperties } from "../../support/contract.js";
import { render } from "../../support/render.js";
import { EQUATION, field, flatOpc, p, xml } from "../../support/word.js";

const PAGES = ["<#list pages as page>", "${page}", "<#pagebreak>", "</#list>"];
const DATA = { pages: ["a", "b", "c"] };

async function told(file, options = {}) {
  const warnings = [];
  const { paragraphs } = await render(file, DATA, { ...options, onWarning: (warning) => warnings.push(warning) });
  return { paragraphs, entries: paragraphs.filter((text) => text.includes("\t")), warnings };
}

describe("the contents of a Word document", () => {
  const report = (...more) => contract(contents(), heading(1, "Old"), ...PAGES, heading(1, "End"), ...more);

  it.each(["DOCX", "WORD_XML"])("have the true page numbers in %s", async (format) => {
    expect(await told(report(), { format })).toMatchObject({ entries: ["1.\tOld\t1", "2.\tEnd\t4"], warnings: [] });
  });

  it("are numbered as the section numbers its pages", async () => {
    const section = withProperties('<w:sectPr><w:pgNumType w:fmt="lowerRoman" w:start="5"/></w:sectPr>');
    expect((await told(report(section, "Back"))).entries).toEqual(["1.\tOld\tv", "2.\tEnd\tviii"]);
  });

  it("keep their numbers, with a warning, when the document is not understood", async () => {
    expect(await told(report(p(EQUATION)))).toMatchObject({
      entries: ["1.\tOld\t7", "2.\tEnd\t7"],
      warnings: [{ code: "STALE_FIELD", message: expect.stringMatching(/equation.*updateFields/i) }],
    });
    expect((await told(report(p(EQUATION)), { updateFields: true })).warnings).toEqual([]);
  });

  describe("that an .ftl includes", () => {
    const ftl = flatOpc('<w:p><w:r><w:t>Cover</w:t><w:br w:type="page"/></w:r></w:p><#include "report">');
    const including = (bytes, options) => told(ftl, { compile: { include: () => ({ bytes }) }, ...options });

    it("count the .ftl's pages too", async () => {
      expect(await including(report())).toMatchObject({ entries: ["1.\tOld\t2", "2.\tEnd\t5"], warnings: [] });
    });

    it("keep their numbers, with a warning, when the document is not understood", async () => {
      expect(await including(report(p(EQUATION)))).toMatchObject({
        entries: ["1.\tOld\t7", "2.\tEnd\t7"],
        warnings: [{ code: "STALE_FIELD", message: expect.stringMatching(/equation.*updateFields/i) }],
      });
    });
  });

  it("are not laid out when page numbers are not wanted", async () => {
    expect((await told(report(), { pageNumbers: false })).entries).toEqual(["1.\tOld\t7", "2.\tEnd\t7"]);
  });
});

describe("a page reference", () => {
  const referring = (reference) => contract(p("See ", reference), ...PAGES, p(target(1, "End")));

  it.each([
    [field("PAGEREF _Ref1 \\h", "9"), "See 4"],
    [field("PAGEREF _ref1 \\* ROMAN", "9"), "See IV"],
    [xml('<w:fldSimple w:instr="PAGEREF _Ref1"><w:r><w:t>9</w:t></w:r></w:fldSimple>'), "See 4"],
    [field("PAGEREF _Ref2", "9"), "See 9"],
  ])("shows its target's page, if there is one (%#)", async (reference, text) => {
    const { paragraphs, warnings } = await told(referring(reference));
    expect([paragraphs[0], warnings]).toEqual([text, []]);
  });

  it("in words is left, with a warning", async () => {
    const { paragraphs, warnings } = await told(referring(field("PAGEREF _Ref1 \\p", "below")));
    expect([paragraphs[0], warnings]).toMatchObject(["See below", [{ code: "STALE_FIELD" }]]);
  });
});
