import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DocgateError } from "../../../../src/errors/docgate-error.js";
import { docx, docxFiles, docxWith, p, picture, png, run, table, xml, zip } from "../../../support/word.js";
import { inRun, paragraph, read, style, textOf, unknownIn } from "./read.js";

const BODY = "word/document.xml";
const textsIn = async (file) => (await read(file)).flow.sections[0].blocks.map(textOf);

describe("what is not understood", () => {
  it.each([
    ["an equation", p(xml("<m:oMath/>"))],
    ["right-to-left text", p("שלום")],
    ["right-to-left text", paragraph("<w:bidi/>", "a")],
    ["Thai text", p("ไทย")],
    ["a text effect", p(run("a", "<w:emboss/>"))],
    ['the underline "wave"', p(run("a", '<w:u w:val="wave"/>'))],
    ["the element w:novel", p(inRun("<w:novel/>"))],
    ["the element w:novel", paragraph("<w:novel/>")],
    ["the attribute novel of w:ind", paragraph('<w:ind w:novel="2"/>')],
    ["a document that Word inserts on opening", xml("<w:altChunk/>")],
  ])("is told once, with its place: %s", async (what, block) => {
    expect(await unknownIn({}, "a", block, block)).toEqual([`body, paragraph 2: ${what}`]);
    expect(await unknownIn({}, table(["a", block]))).toEqual([`body, table 1, row 1, cell 2: ${what}`]);
  });

  it("does not count where it is unused, switched off, hidden or deleted", async () => {
    const parts = { styles: style("paragraph", "Unused", "<w:pPr><w:bidi/></w:pPr>") };
    const deleted = xml("<w:del><m:oMath/></w:del>");
    expect(
      await unknownIn({ parts }, paragraph('<w:bidi w:val="0"/>', run("שלום", "<w:vanish/><w:emboss/>"), deleted)),
    ).toEqual([]);
  });

  it("includes centred letters only where their sizes differ", async () => {
    const centred = (size) => paragraph('<w:textAlignment w:val="center"/>', "a", run("b", `<w:sz w:val="${size}"/>`));
    expect(await unknownIn({}, centred(20), centred(40))).toEqual([
      "body, paragraph 2: text that is not aligned on its baseline",
    ]);
  });

  it("includes automatic hyphenation", async () => {
    const parts = { settings: "<w:autoHyphenation/>" };
    expect(await unknownIn({ parts }, paragraph("<w:suppressAutoHyphens/>", "a"), "b")).toEqual([
      "body, paragraph 2: automatic hyphenation",
    ]);
  });
});

describe("files as programs write them", () => {
  const original = docxFiles({}, paragraph('<w:ind w:left="200"/>', "a > b"));
  it.each([
    ["another prefix", (text) => text.replace(/\bw:/g, "ns0:").replace("xmlns:w=", "xmlns:ns0=")],
    [
      "Strict",
      (text) =>
        text
          .replace(/xmlns:w="[^"]*"/, 'xmlns:w="http://purl.oclc.org/ooxml/wordprocessingml/main"')
          .replace('left="200"', 'start="10pt"'),
    ],
    [
      "comments and CDATA",
      (text) => text.replace("<w:p>", "<!-- <w:p> --><w:p>").replace("a &gt; b", "<![CDATA[a > b]]>"),
    ],
    ["indentation and apostrophes", (text) => text.replaceAll("><", ">\n  <").replaceAll('"', "'")],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ])("reads %s", async (_, change) => {
    const { flow, unknown } = await read(zip({ ...original, [BODY]: change(original[BODY]) }));
    expect([unknown, flow.sections[0].blocks.map((block) => [textOf(block), block.style.indentLeft])]).toEqual([
      [],
      [["a > b", 10]],
    ]);
  });

  it("reads a zip that has a comment", async () => {
    const commented = Buffer.concat([docx("a"), Buffer.from("note")]);
    commented.writeUInt16LE(4, commented.length - 6);
    expect(await textsIn(commented)).toEqual(["a"]);
  });

  it("ends with a flow or a clear error when a stretch of the body is missing", async () => {
    const files = docxFiles(
      {},
      table(["a", p(run("b", "<w:b/>"), picture())]),
      paragraph('<w:jc w:val="center"/>', "c"),
    );
    const start = files[BODY].indexOf("<w:body>");
    const cut = fc.asyncProperty(
      fc.integer({ min: start, max: files[BODY].length }),
      fc.nat(200),
      async (at, length) => {
        const damaged = zip({ ...files, [BODY]: files[BODY].slice(0, at) + files[BODY].slice(at + length) });
        const outcome = await read(damaged).catch((error) => error);
        expect(outcome instanceof DocgateError || outcome.flow?.sections.length > 0, outcome.stack).toBe(true);
      },
    );
    await fc.assert(cut, { seed: 24, numRuns: 150 });
  });

  it("refuses nesting beyond the limit", async () => {
    const deep = xml(`${"<w:sdt><w:sdtContent>".repeat(5000)}${"</w:sdtContent></w:sdt>".repeat(5000)}`);
    await expect(read(docx(deep))).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
  });
});

describe("documents of one template", () => {
  const header = async (options, text) => (await read(docxWith(options, text))).flow.sections[0].headers.default;

  it("share a header that has not changed, and are each told of what is in it", async () => {
    const options = { parts: { header: p("Head", xml("<m:oMath/>")).markup } };
    expect(await header(options, "one")).toBe(await header(options, "two"));
    expect(await unknownIn(options, "three")).toEqual(["header, paragraph 1: an equation"]);
  });

  it("do not share a header whose picture differs", async () => {
    const rels = docxFiles({}, p(picture()))["word/_rels/document.xml.rels"];
    for (const logo of [png(2, 2, 10), png(2, 2, 20)]) {
      const files = { "word/_rels/header.xml.rels": rels, "word/media/image1.png": logo };
      const [{ inlines }] = await header({ parts: { header: p(picture()).markup }, files }, "a");
      expect(inlines[0].graphic.parts[0].items[0].image.bytes).toEqual(logo);
    }
  });
});
