import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { preparePdf } from "../../../src/generation/pdf/prepare-pdf.js";
import { readResult, relationshipsOf, unzip } from "../../support/read-result.js";
import {
  box,
  docx,
  docxFiles,
  docxWith,
  NAMESPACES,
  p,
  picture,
  PLACEHOLDER,
  relationships,
  run,
  xml,
  zip,
} from "../../support/word.js";
import { field, linkedDocuments } from "./linked-documents.js";

const prepared = async (bytes) => readResult(await preparePdf(bytes));
const instructions = (result) =>
  result
    .all("w:instrText")
    .map(({ text }) => text)
    .join("")
    .replace(/\s+/g, " ")
    .trim();
const hyperlink = xml(`<w:hyperlink r:id="rIdLink">${run("link").markup}</w:hyperlink>`);

describe("preparePdf", () => {
  const outside = { image: "file:///outside/a.png", text: "file:///outside/a.txt" };
  const stillNamed = ["an SVG as a font", "INCLUDEPICTURE before a harmless keyword"];

  it.each(linkedDocuments(outside).filter(([name]) => !stillNamed.includes(name)))(
    "leaves no trace of %s",
    async (_, bytes) => {
      const result = await prepared(bytes);
      expect(Object.keys(result.files).filter((name) => result.files[name].includes("/outside/"))).toEqual([]);
      expect(result.paragraphs.at(-1)).toBe("kept");
    },
  );

  it("finds a link in a part that is written in UTF-16", async () => {
    const files = docxFiles({}, p(field('INCLUDETEXT "a.txt"')));
    files["word/document.xml"] = Buffer.from(`\ufeff${files["word/document.xml"]}`, "utf16le");
    expect(instructions(await prepared(zip(files)))).toBe("");
  });

  it("leaves out macros, embedded objects and files that nothing refers to", async () => {
    const links = [
      ["rId8", "vbaProject", "vbaProject.bin"],
      ["rId9", "oleObject", "object.bin"],
    ];
    const files = {
      "word/vbaProject.bin": "x",
      "word/object.bin": "x",
      mimetype: "x",
      "Basic/Standard/Module1.xml": "<a/>",
    };
    const result = unzip(await preparePdf(docxWith({ links, files }, "text")));
    expect(Object.keys(result).sort()).toEqual([
      "[Content_Types].xml",
      "_rels/.rels",
      "docgate/manuscript.json",
      "word/document.xml",
    ]);
  });

  it.each([
    ["https://example.com/a?b=1&c=2", true],
    ["mailto:office@example.com", true],
    ["file:///outside/a.exe", false],
    ["vnd.sun.star.script:Standard.Module1.Main", false],
  ])("keeps the text of a hyperlink to %s, and its target: %s", async (target, stays) => {
    const result = await prepared(docxWith({ links: [["rIdLink", "hyperlink", target, true]] }, p(hyperlink)));
    const [id] = result.values("w:hyperlink", "r:id");
    expect([result.text, id && result.target(id)]).toEqual(["link", stays ? target : undefined]);
  });

  it.each([
    ["a page number", field([" PA", "GE \\* roman"]), "PAGE \\* roman"],
    ["a link", field('HYPERLINK "https://example.com"'), 'HYPERLINK "https://example.com"'],
    ["a link to a bookmark", field('HYPERLINK \\l "top"'), 'HYPERLINK \\l "top"'],
    ["a link to a file", field('HYPERLINK "file:///outside"'), ""],
    ["the file's name", field("FILENAME \\p"), ""],
    ["a condition on an inner field", field(["IF ", field("PAGE", "1"), ' = 1 "a" "b"']), ""],
  ])("shows the result of %s, with the instruction that is safe", async (_, markup, instruction) => {
    const result = await prepared(docx(p("a ", markup, " b")));
    expect([result.text, instructions(result)]).toEqual(["a stored b", instruction]);
  });

  it("drops a field that never ends", async () => {
    const open = xml('<w:r><w:fldChar w:fldCharType="begin"/><w:instrText>INCLUDETEXT "a"</w:instrText></w:r>');
    const result = await prepared(docx(p(open, "text")));
    expect([result.text, instructions(result), result.all("w:fldChar")]).toEqual(["text", "", []]);
  });

  it.each([
    ["as it is", PLACEHOLDER],
    ["unpacked", gzipSync(PLACEHOLDER)],
  ])("keeps an embedded picture %s", async (_, content) => {
    const result = await prepared(docxWith({ files: { "word/media/image1.png": content } }, p(picture())));
    expect(result.pictures()).toEqual([PLACEHOLDER]);
  });

  it("keeps an embedded font, unless its name is a path", async () => {
    const font = (name) => `<w:font w:name="${name}"><w:embedRegular r:id="rId1"/></w:font>`;
    const files = {
      "word/fontTable.xml": `<w:fonts ${NAMESPACES}>${font("House Sans")}${font("../up")}</w:fonts>`,
      "word/_rels/fontTable.xml.rels": relationships([["rId1", "font", "font1.odttf"]]),
      "word/font1.odttf": "glyphs",
    };
    const result = await prepared(docxWith({ links: [["rId7", "fontTable", "fontTable.xml"]], files }, "text"));
    const [{ id, target }] = relationshipsOf(result.files, "word/fontTable.xml");
    expect(result.part("word/fontTable.xml").values("w:embedRegular", "r:id")).toEqual([id]);
    expect(result.files[target].toString()).toBe("glyphs");
  });

  it("spells boxes in Unicode and leaves other symbols", async () => {
    const symbols = [
      box("0052"),
      box("F0A3"),
      box("f0fe", "Wingdings"),
      box("F028", "Wingdings"),
      box("F052", "Symbol"),
    ];
    expect((await prepared(docx(p(...symbols)))).text).toBe("[2611][25A1][2611][F028][F052]");
  });
});
