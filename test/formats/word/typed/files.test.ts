import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/index.js";
import { readResult } from "../../../support/read-result.js";
import { failure, render } from "../../../support/render.js";
import {
  blocks,
  docx,
  docxFiles,
  docxWith,
  flatOpc,
  NAMESPACES,
  p,
  picture,
  png,
  word2003,
  zip,
} from "../../../support/word.js";

const photo = png(8, 8).toString("base64");
const edited = (edit, ...body) =>
  zip(
    Object.fromEntries(
      Object.entries(docxFiles({}, ...body)).map(([name, content]) => [
        name,
        typeof content === "string" ? edit(content, name) : content,
      ]),
    ),
  );
const compound = (stream) =>
  Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from(`${stream}\0`, "utf16le")]);
const encoded = (declared, encoding, text, options) =>
  iconv.encode(
    word2003(blocks([text]))
      .toString()
      .replace("UTF-8", declared),
    encoding,
    options,
  );

describe("a template", () => {
  it.each([
    ["another name for its main part", docxWith({ main: "word/document2.xml" }, "${v}@{photo}")],
    ["byte-order marks", edited((content) => `\ufeff${content}`, "${v}@{photo}")],
    [
      "parts in UTF-16",
      edited(
        (content, name) => (name === "word/document.xml" ? iconv.encode(content, "utf16") : content),
        "${v}@{photo}",
      ),
    ],
    [
      "another prefix",
      edited((content) => content.replace(/\bw:/g, "x:").replace("xmlns:w=", "xmlns:x="), "${v}@{photo}"),
    ],
    [
      "w bound to something else",
      edited(
        (content) => content.replace(/\bw:/g, "x:").replace("xmlns:w=", 'xmlns:w="urn:other" xmlns:x='),
        "${v}@{photo}",
      ),
    ],
    ["indented XML", edited((content) => content.replace(/></g, ">\r\n  <"), "${v}@{photo}")],
    [
      "a template's content type",
      edited((content) => content.replace("document.main", "template.main"), "${v}@{photo}"),
    ],
    ["Flat OPC", flatOpc(blocks(["${v}@{photo}"]))],
  ])("may have %s", async (_, file) => {
    const result = await render(file, { v: "V", photo });
    expect([result.text, result.pictures()]).toEqual(["V", [png(8, 8)]]);
    expect(result.files["[Content_Types].xml"].toString()).toContain("document.main+xml");
  });

  it("stays Strict when it is", async () => {
    const strict = (content) =>
      content.replace(
        /http:\/\/schemas.openxmlformats.org\/(wordprocessingml|drawingml|officeDocument)\/2006/g,
        "http://purl.oclc.org/ooxml/$1",
      );
    const { files } = await render(edited(strict, "${url?link('x')}@{photo}"), { url: "https://example.com", photo });
    expect(`${files["word/document.xml"]}${files["word/_rels/document.xml.rels"]}`).not.toMatch(
      /(wordprocessingml|drawingml|officeDocument)\/2006/,
    );
  });

  it.each([
    ["UTF-16", "utf16le", "姓名", { addBOM: true }],
    ["UTF-16", "utf16be", "姓名"],
    ["GB2312", "gbk", "姓名镕"],
    ["windows-1251", "cp1251", "Имя"],
    ["ISO-8859-1", "cp1252", "Größe €"],
    ["GBK", "utf8", "姓名"],
    ["UTF-16", "utf8", "姓名", { addBOM: true }],
  ])("may declare %s and be saved as %s", async (declared, encoding, text, options) => {
    expect((await render(encoded(declared, encoding, `${text} \${v}`, options), { v: "😀" })).text).toBe(`${text} 😀`);
  });

  it("gives Flat OPC as WORD_XML, which is a template again", async () => {
    const template = await compile(docx("Top", p("a ${v} ${'$'}{w} ", picture(), "@{photo}")));
    const flat = await template.render({ v: "V", photo }, { format: "WORD_XML" });
    expect(readResult(flat).root.name).toBe("pkg:package");
    const again = await render(flat, { w: "W" });
    expect([again.paragraphs[1], again.pictures()]).toEqual(["a V W ", [png(8, 8)]]);
  });

  it("can be a generated document, whose names new pictures avoid", async () => {
    const first = await render(docx("@{photo}", "between", "${'@'}{next}"), { photo });
    expect((await render(first.bytes, { next: png(9, 9).toString("base64") })).pictures()).toEqual([
      png(8, 8),
      png(9, 9),
    ]);
  });
});

describe("another kind of file", () => {
  const typed = (type) => edited((content) => content.replace(/application\/[^"]*document.main\+xml/, type), "a");
  it.each([
    [compound("WordDocument"), "This is a binary .doc file. Open it in Word and save it as a Word document (.docx)."],
    [compound("EncryptedPackage"), "This file is protected by a password."],
    [compound("Workbook"), "This is a binary .xls file."],
    [
      typed("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"),
      "This workbook has no sheets.",
    ],
    [typed("application/vnd.ms-word.document.macroEnabled.main+xml"), "This file has macros."],
    [
      Buffer.from(word2003("").toString().replace("xmlns:w=", 'w:macrosPresent="yes" xmlns:w=')),
      "This file has macros.",
    ],
    [zip({ "content.xml": "" }), "This is an OpenDocument file."],
    [docx("a").subarray(0, 300), "The file is damaged or cut off"],
    [Buffer.from(`<w:hdr ${NAMESPACES}><w:p/></w:hdr>`), "This is one part of a .docx."],
    [Buffer.from("Dear ${name}"), "This is not a Word file."],
    [Buffer.alloc(0), "The file is empty."],
  ])("is named (%#)", async (file, message) => {
    const error = await failure(compile(file));
    expect([error.code, error.message]).toEqual(["UNSUPPORTED_FORMAT", expect.stringContaining(message)]);
  });

  it.each([
    [
      edited(
        (content, name) => (name.endsWith("document.xml") ? `<!DOCTYPE x [<!ENTITY a "b">]>${content}` : content),
        "a",
      ),
      "word/document.xml: A DOCTYPE is not allowed.",
    ],
    [edited((content) => content.replace("</w:body>", ""), "a"), "word/document.xml, line 1, column"],
    [encoded("UTF-8", "cp1252", "Größe"), "the file, line 3: The text is not valid UTF-8."],
  ])("is refused with its place when its XML is bad (%#)", async (file, message) => {
    const error = await failure(compile(file));
    expect([error.code, error.message]).toEqual(["INVALID_TEMPLATE", expect.stringContaining(message)]);
  });
});

describe("a template past a limit", () => {
  const bomb = zip({ ...docxFiles({}, "a"), "big.xml": Buffer.alloc(1_000_000) });
  const liar = Buffer.from(bomb.toString("latin1").replaceAll("\x40\x42\x0f\x00", "\x01\x00\x00\x00"), "latin1");
  it.each([
    ["MAX_TEMPLATE_BYTES", docx("a"), { templateBytes: 100 }],
    ["MAX_TEMPLATE_UNPACKED_BYTES", bomb, { templateUnpackedBytes: 100_000 }],
    ["MAX_TEMPLATE_UNPACKED_BYTES", liar, { templateUnpackedBytes: 100_000 }],
    ["MAX_TEMPLATE_PARTS", docx("a"), { templateParts: 3 }],
    ["MAX_XML_DEPTH", word2003(`${"<a>".repeat(100_000)}${"</a>".repeat(100_000)}`), {}],
    ["MAX_FIELDS", docx("${a}${b}"), { fields: 1 }],
  ])("is refused by %s", async (setting, file, limits) => {
    const error = await failure(compile(file, { limits }));
    expect([error.code, error.message]).toEqual(["LIMIT_EXCEEDED", expect.stringContaining(setting)]);
  });
});

describe("isQuick", () => {
  it("holds only for small data and a template whose work is bounded", async () => {
    const rows = await compile(docx("<#list xs as x>${x}</#list>"));
    const ranged = await compile(docx("<#list 1..n as x>${x}</#list>"));
    const answers = [
      rows.isQuick({ xs: ["a"] }),
      rows.isQuick({ xs: Array(100_000).fill("a") }),
      rows.isQuick({ xs: ["a".repeat(1e6)] }),
      ranged.isQuick({ n: 1 }),
    ];
    expect(answers).toEqual([true, false, false, false]);
  });
});
