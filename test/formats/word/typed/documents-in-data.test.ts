import { describe, expect, test } from "vitest";
import { failure, kindsOf, refusalOf, render } from "../../../support/render.js";
import { docx, docxWith, field, p, picture, PLACEHOLDER, run, table, word2003, xml } from "../../../support/word.js";

const TEMPLATE = docx("Before", "${annex?document}", "After");
const note = (id, text) => `<w:footnote w:id="${id}">${p(text).markup}</w:footnote>`;
const noted = (text, ...before) =>
  docxWith({ parts: { footnotes: note(1, text) } }, ...before, p(xml('<w:r><w:footnoteReference w:id="1"/></w:r>')));

describe("?document", () => {
  test("brings in text and pictures, and leaves markers as text", async () => {
    expect(await kindsOf(TEMPLATE)).toEqual({ annex: "DOCUMENT" });
    const result = await render(TEMPLATE, { annex: docx("Keeps ${secret}", p(picture())).toString("base64") });
    expect([result.paragraphs, result.pictures()]).toEqual([["Before", "Keeps ${secret}", "", "After"], [PLACEHOLDER]]);
  });

  test("takes the sample data, also as Word XML, and may be absent", async () => {
    expect((await render(TEMPLATE, undefined, { format: "WORD_XML" })).paragraphs).toEqual([
      "Before",
      "Annex",
      "After",
    ]);
    expect((await render(docx("a", "${(annex!)?document}", "b"), {})).paragraphs).toEqual(["a", "b"]);
  });

  test("stands in a loop, between words, in a cell and in a header", async () => {
    const file = docxWith(
      { parts: { header: p("${d?document}").markup } },
      "<#list 1..2 as i>",
      "See ${d?document} above",
      "</#list>",
      table(["${d?document}"]),
      "",
    );
    const result = await render(file, { d: docx(p(picture()), table(["cell"])) });
    expect(result.paragraphs.filter(Boolean)).toEqual(["See ", "cell", " above", "See ", "cell", " above", "cell"]);
    expect(result.part("word/header.xml").pictures()).toEqual([PLACEHOLDER]);
  });

  test("keeps notes in the order of their references", async () => {
    const result = await render(noted("own", "${annex?document}"), { annex: noted("brought") });
    expect(result.part("word/footnotes.xml").paragraphs).toEqual(["brought", "own"]);
  });

  test("leaves behind what reaches outside, and says so", async () => {
    const links = [
      ["rIdObject", "oleObject", "embeddings/object.xml"],
      ["rIdLinked", "image", "linked.png", true],
      ["rIdFile", "hyperlink", "file:///annex/other.docx", true],
      ["rIdWeb", "hyperlink", "https://example.com/", true],
    ];
    const annex = docxWith(
      { links, files: { "word/embeddings/object.xml": "<object/>" } },
      p(field('INCLUDETEXT "other.docx"', "stored")),
      p(
        xml(
          '<w:r><w:object><o:OLEObject xmlns:o="urn:schemas-microsoft-com:office:office" r:id="rIdObject"/></w:object></w:r>',
        ),
      ),
      p(xml(picture().markup.replace('r:embed="rIdPicture"', 'r:link="rIdLinked"'))),
      xml('<w:altChunk r:id="rIdObject"/>'),
      p(...["File", "Web"].map((id) => xml(`<w:hyperlink r:id="rId${id}">${run(id).markup}</w:hyperlink>`))),
    );
    const warnings = [];
    const result = await render(TEMPLATE, { annex }, { onWarning: (warning) => warnings.push(warning) });
    const everything = Object.entries(result.files).flat().join();
    expect(everything).not.toMatch(/INCLUDETEXT|other\.docx|OLEObject|altChunk|embeddings|linked\.png/);
    expect(result.paragraphs.filter(Boolean)).toEqual(["Before", "stored", "FileWeb", "After"]);
    expect(result.values("w:hyperlink", "r:id").map(result.target)).toEqual(["https://example.com/"]);
    expect(warnings).toMatchObject([{ code: "CONTENT_DROPPED", path: "annex" }]);
  });

  test.each([
    ["a cut file", docx("x").subarray(0, 300)],
    ["another kind of file", PLACEHOLDER],
    ["a file name", "annex.docx"],
    ["damaged styles", docxWith({ parts: { styles: "<w:style>" } }, "x")],
  ])("refuses %s with its path", async (_, annex) => {
    const { code, problems } = await failure(render(TEMPLATE, { annex }));
    expect([code, problems]).toMatchObject(["INVALID_DATA", [{ code: "INVALID_DOCUMENT", path: "annex" }]]);
  });

  test("bounds all documents together like a template", async () => {
    const file = docx("<#list 1..n as i>", "${d?document}", "</#list>");
    const options = { compile: { limits: { templateUnpackedBytes: 50_000 } } };
    const d = docx("x".repeat(10_000));
    expect((await render(file, { d, n: 2 }, options)).paragraphs).toHaveLength(2);
    expect((await failure(render(file, { d, n: 9 }, options))).message).toMatch(/MAX_TEMPLATE_UNPACKED_BYTES/);
  });

  test("is refused in Word 2003 XML", async () => {
    expect(String(await refusalOf(word2003(p("${d?document}").markup)))).toMatch(/Save it as a .docx/);
  });
});
