import { afterAll, describe, expect, it } from "vitest";
import { PdfConverter } from "../../../src/generation/pdf/pdf-converter.js";
import { preparePdf } from "../../../src/generation/pdf/prepare-pdf.js";
import { compile } from "../../../src/index.js";
import {
  contents,
  contract,
  heading,
  reference,
  sectionBreak,
  target,
  withProperties,
} from "../../support/contract.js";
import { render } from "../../support/render.js";
import { docx, docxWith, field, p, run } from "../../support/word.js";
import { pdfText, withLibreOffice } from "./libreoffice.js";

withLibreOffice("Word's fields in a PDF", () => {
  const converter = new PdfConverter({ processes: 1 });
  afterAll(() => converter.close());
  const toPdf = async (file, data, options, wanted) =>
    converter.convert(
      await preparePdf((await render(file, data, { ...options, pageNumbers: false })).bytes),
      "DOCX",
      wanted,
    );
  const draw = async (file, data, options) => (await compile(file)).render(data, { ...options, format: "PDF" });
  const pagesFrom =
    (make) =>
    async (...given) =>
      pdfText(await make(...given))
        .split("\f")
        .map((page) =>
          page
            .replace(/\.{2,}/g, " ")
            .replace(/\s+/g, " ")
            .trim(),
        );

  describe.each([
    ["LibreOffice", toPdf],
    ["the built-in engine", draw],
  ])("from %s", (_, make) => {
    const pagesOf = pagesFrom(make);

    it("give the contents true page numbers, and references true clause numbers", async () => {
      const file = contract(
        contents(),
        p("See ", reference(1), "!"),
        "<#list xs as x>",
        "<#pagebreak>",
        heading(1, "${x}"),
        "</#list>",
        heading(1, target(1, "End")),
      );
      expect((await pagesOf(file, { xs: ["A", "B"] }))[0]).toMatch(/A 2 .*B 3 .*End 3 See 3!$/);
    });

    it("count captions anew in each chapter", async () => {
      const caption = p("Figure ", field("STYLEREF 1 \\s", "7"), "-", field("SEQ Figure \\* ARABIC \\s 1", "7"));
      const file = contract("<#list xs as x>", heading(1, "${x}"), caption, caption, "</#list>");
      expect((await pagesOf(file, { xs: ["A", "B"] }))[0].match(/\d-\d/g)).toEqual(["1-1", "1-2", "2-1", "2-2"]);
    });

    it("count the pages of each letter", async () => {
      const header = p(field("PAGE", "9"), " of ", field("SECTIONPAGES", "9")).markup;
      const letter = [
        "${x}",
        '<#if x == "long">',
        "<#pagebreak>",
        "more",
        "</#if>",
        sectionBreak('<w:pgNumType w:start="1"/>'),
      ];
      const file = docxWith({ parts: { header } }, "<#list xs as x>", ...letter, "</#list>");
      expect(await pagesOf(file, { xs: ["long", "short"] })).toEqual(["1 of 2 long", "2 of 2 more", "1 of 1 short"]);
    });

    it("leave no empty page behind a full one", async () => {
      const line = withProperties('<w:spacing w:line="1390" w:lineRule="exact"/>', "a");
      expect(await pagesOf(docx(...Array(10).fill(line), "<#pagebreak>", "b"), {})).toHaveLength(2);
    });

    it("show the request's date and a button's text", async () => {
      const file = docx(p(field('DATE \\@ "yyyy-MM-dd"', "old"), " ", field("MACROBUTTON NoMacro [Name]")));
      const options = { now: new Date("2020-01-01T23:00:00Z"), timeZone: "Asia/Tokyo" };
      expect(await pagesOf(file, {}, options)).toEqual(["2020-01-02 [Name]"]);
    });
  });

  it.each([
    ["a page break", "<#pagebreak>"],
    ["a section break", sectionBreak()],
  ])("name each letter's person in the header, after %s", async (_, end) => {
    const styles = '<w:style w:type="character" w:styleId="P"><w:name w:val="Person"/></w:style>';
    const parts = { styles, header: p("To ", field("STYLEREF Person", "nobody")).markup };
    const letter = ["Date", p(run("${x}", '<w:rStyle w:val="P"/>')), "<#pagebreak>", "More", end];
    const pages = await pagesFrom(toPdf)(docxWith({ parts }, "<#list xs as x>", ...letter, "</#list>"), {
      xs: ["Ada", 'B "Bo"'],
    });
    expect(pages.slice(0, 4)).toEqual(["To Ada Date Ada", "To Ada More", 'To B "Bo" Date B "Bo"', 'To B "Bo" More']);
  });

  it("are archival or tagged on request", async () => {
    const marks = async (wanted) => {
      const text = (await toPdf(docx("a"), {}, {}, wanted)).toString("latin1");
      return [/pdfaid:part>2</.test(text), text.includes("/StructTreeRoot")];
    };
    expect(await marks({})).toEqual([false, false]);
    expect((await marks({ archive: true }))[0]).toBe(true);
    expect(await marks({ tagged: true })).toEqual([false, true]);
  });
});
