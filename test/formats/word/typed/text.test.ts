import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/index.js";
import { all, parse, textOf, unzip } from "../../../support/read-result.js";
import { failure, kindsOf, refusalOf, render } from "../../../support/render.js";
import { blocks, docx, docxWith, p, picture, REL, run, table, word2003, xml } from "../../../support/word.js";

const textBox = (...content) => {
  const box = `<w:txbxContent>${blocks(content)}</w:txbxContent>`;
  return xml(
    `<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing>${box}</w:drawing></mc:Choice>` +
      `<mc:Fallback><w:pict><v:shape><v:textbox>${box}</v:textbox></v:shape></w:pict></mc:Fallback></mc:AlternateContent></w:r>`,
  );
};
const hyperlink = (...content) =>
  xml(`<w:hyperlink r:id="rIdLink">${content.map((text) => run(text).markup).join("")}</w:hyperlink>`);
const linked = (target) => docxWith({ links: [["rIdLink", "hyperlink", target, true]] }, p(hyperlink("here")));
const targetOf = (result) => result.target(result.values("w:hyperlink", "r:id")[0]);

describe("a text marker", () => {
  it("is found across runs and takes the formatting of its first character", async () => {
    const file = docx(
      p("No. ", run("$", "<w:b/>"), xml('<w:proofErr w:type="spellStart"/>'), run("{num", "<w:i/>"), "ber} issued"),
    );
    const result = await render(file, { number: "007" });
    expect(result.text).toBe("No. 007 issued");
    expect(
      result
        .all("w:r")
        .filter((node) => all(node, "w:b").length)
        .map(textOf),
    ).toEqual(["007"]);
  });

  it.each([
    ["  </w:t>&amp; {{each}} ${x} $& 😀 ", "  </w:t>&amp; {{each}} ${x} $& 😀 "],
    ["a\r\nb\rc\nd\te", "a\nb\nc\nd\te"],
    ["a\0\x1d\uffff\ud800b", "ab"],
  ])("prints %j as %j", async (value, shown) => {
    expect((await render(docx("${v}"), { v: value })).text).toBe(shown);
  });

  it("leaves text that is no marker as typed", async () => {
    const typed = "{{#if x}} \\{{y}} $5 # @ {z} 0012 1e3 a\\b";
    expect((await render(docx(`${typed} \${v}`), { v: "V" })).text).toBe(`${typed} V`);
  });

  it("gives right-to-left text a run of its own, with the marker's fonts and its weight", async () => {
    const file = docx(p(run("${v}", '<w:rFonts w:ascii="A" w:cs="C"/><w:b/>')));
    const result = await render(file, { v: "Mr محمد علي (42)" });
    const [rtl, ...more] = result.all("w:r").filter((node) => all(node, "w:rtl").length);
    expect([result.text, textOf(rtl), more]).toEqual(["Mr محمد علي (42)", "محمد علي", []]);
    expect(rtl.children[0].children.map(({ name }) => name)).toEqual(["w:rFonts", "w:b", "w:bCs", "w:rtl"]);
  });

  it("works in headers, footers, notes and both branches of a text box", async () => {
    const note = (kind) => `<w:${kind} w:id="1">${blocks([`${kind} \${v}`])}</w:${kind}>`;
    const references = xml('<w:r><w:footnoteReference w:id="1"/><w:endnoteReference w:id="1"/></w:r>');
    const parts = {
      header: blocks(["H ${v}"]),
      footer: blocks(["F ${v}"]),
      footnotes: note("footnote"),
      endnotes: note("endnote"),
    };
    const file = docxWith({ parts }, p(references), p(textBox("Box ${v}")));
    const result = await render(file, { v: "V" });
    expect(result.paragraphs).toEqual(["", "", "Box V", "Box V"]);
    expect(Object.keys(parts).map((kind) => result.part(`word/${kind}.xml`).text)).toEqual([
      "H V",
      "F V",
      "footnote V",
      "endnote V",
    ]);
    expect((await compile(file)).fields[0].locations.toSorted()).toEqual([
      "body, paragraph 2, text box, paragraph 1",
      "endnote 1, paragraph 1",
      "footer, paragraph 1",
      "footnote 1, paragraph 1",
      "header, paragraph 1",
    ]);
  });

  it("works in document properties and alt text", async () => {
    const core = '<cp:coreProperties xmlns:cp="c" xmlns:dc="d"><dc:title>Permit ${v}</dc:title></cp:coreProperties>';
    const rootLinks = [["rId2", `${REL}/metadata/core-properties`, "docProps/core.xml"]];
    const result = await render(
      docxWith({ rootLinks, files: { "docProps/core.xml": core } }, p(picture({ alt: "Of ${v}" }))),
      { v: '<"A">' },
    );
    expect(parse(result.files["docProps/core.xml"]).children[0].text).toBe('Permit <"A">');
    expect(result.values("wp:docPr", "descr")).toEqual(['Of <"A">']);
  });

  it("works in a Word 2003 header", async () => {
    const file = word2003(
      `<wx:sect>${blocks(["${a}"])}<w:sectPr><w:hdr w:type="odd">${blocks(["${b}"])}</w:hdr></w:sectPr></wx:sect>`,
    );
    expect((await render(file, { a: "A", b: "B" })).paragraphs).toEqual(["A", "B"]);
    expect((await compile(file)).fields.map(({ locations }) => locations)).toEqual([
      ["body, paragraph 1"],
      ["header, paragraph 1"],
    ]);
  });

  it("is refused with every mistyped place", async () => {
    const faults = await refusalOf(docx("${open", "fine ${x}", table(["a", "${}"])));
    expect(faults.map((fault) => fault.split(":")[0])).toEqual(["body, paragraph 1", "body, table 1, row 1, cell 2"]);
  });

  it("assigns once in a text box", async () => {
    const file = docx("<#assign n=0>", p(textBox("<#assign n=n+1>${n}")), "${n}");
    expect((await render(file, {})).paragraphs).toEqual(["", "1", "1"]);
  });

  it("reports a fault in a text box once", async () => {
    expect(await refusalOf(docx(p(textBox("${open"))))).toHaveLength(1);
  });
});

describe("a link", () => {
  it("has a value in its address URL-encoded", async () => {
    const result = await render(linked("https://example.com/o/$%7bid%7d?a=1&b=2"), { id: "a/b c&é" });
    expect(targetOf(result)).toBe("https://example.com/o/a%2Fb%20c%26%C3%A9?a=1&b=2");
    expect(result.files["word/_rels/document.xml.rels"].toString()).not.toContain("%7b");
  });

  it("can take its whole address from the data, but only a safe one", async () => {
    expect(targetOf(await render(linked("$%7burl%7d"), { url: "https://example.com/a b" }))).toBe(
      "https://example.com/a%20b",
    );
    const { problems } = await failure(render(linked("$%7burl%7d"), { url: "file:///etc/passwd" }));
    expect(problems).toMatchObject([{ path: "url", location: "body, paragraph 1, link" }]);
  });

  it("is filled in a HYPERLINK field whose instruction is split", async () => {
    const mark = (type) => xml(`<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`);
    const code = (text) => xml(`<w:r><w:instrText>${text}</w:instrText></w:r>`);
    const file = docx(
      p(mark("begin"), code('HYPERLINK "mailto:${'), code('to}"'), mark("separate"), "write", mark("end")),
    );
    const result = await render(file, { to: 'a"b@example.com' });
    expect(
      result
        .all("w:instrText")
        .map(({ text }) => text)
        .join(""),
    ).toBe('HYPERLINK "mailto:a%22b@example.com"');
  });

  it("is made by ?link", async () => {
    const result = await render(docx("See ${url?link(title)}."), {
      url: "https://example.com/?a=1&b=2",
      title: "A & B",
    });
    expect([result.text, targetOf(result)]).toEqual(["See A & B.", "https://example.com/?a=1&b=2"]);
  });

  it.each(["javascript:alert(1)", "file:///c:/x", "example.com", "\\\\host\\share"])(
    "is refused for %s",
    async (url) => {
      const { code, problems } = await failure(render(docx("${url?link('x')}"), { url }));
      expect([code, problems[0].path]).toEqual(["INVALID_DATA", "url"]);
    },
  );

  it("gets sample data that generates", async () => {
    expect(targetOf(await render(docx("${where?link(title)}")))).toMatch(/^https:/);
  });

  it("is split where a block starts inside it and ends outside", async () => {
    const links = [["rIdLink", "hyperlink", "https://example.com", true]];
    const file = docxWith({ links }, p(hyperlink("a<#if x>b"), "c</#if>d"));
    expect(await kindsOf(file)).toEqual({ x: "BOOLEAN" });
    expect([(await render(file, { x: true })).text, (await render(file, { x: false })).text]).toEqual(["abcd", "ad"]);
  });
});

describe("a document", () => {
  const file = docxWith(
    { parts: { styles: "  <!-- kept -->", footer: blocks(["fixed"]) } },
    "${v}",
    "filler ".repeat(2000),
    "${v}",
  );

  it("keeps the bytes of parts without markers", async () => {
    const { files } = await render(file, { v: "V" });
    const { "word/document.xml": main, ...others } = unzip(file);
    expect(files).toMatchObject(others);
    expect(files["word/document.xml"]).not.toEqual(main);
  });

  it("has the same bytes for the same data", async () => {
    const [first, second] = [await compile(file), await compile(file)];
    await first.render({ v: "other" });
    expect(await first.render({ v: "V" })).toEqual(await second.render({ v: "V" }));
  });

  it("is whole when long fixed stretches lie between its markers", async () => {
    expect((await render(file, { v: "é".repeat(500) })).paragraphs).toEqual([
      "é".repeat(500),
      "filler ".repeat(2000),
      "é".repeat(500),
    ]);
  });

  it("is refused past the size limit", async () => {
    const error = await failure(render(file, { v: "V" }, { compile: { limits: { documentBytes: 10_000 } } }));
    expect([error.code, error.message]).toEqual([
      "LIMIT_EXCEEDED",
      "The document is too large: MAX_DOCUMENT_BYTES is 10000.",
    ]);
  });
});
