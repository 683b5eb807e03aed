import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/index.js";
import { fontFile } from "../../../pages/fonts/font-files.js";
import {
  box,
  control,
  docx,
  docxWith,
  field,
  fieldMark,
  fieldStart,
  NAMESPACES,
  p,
  relationships,
  run,
  xml,
} from "../../../support/word.js";
import { blocksOf, flowOf, inlinesOf, inRun, paragraph, read, style, textOf, unknownIn } from "./read.js";

const THEME = `<a:theme ${NAMESPACES}><a:themeElements>
  <a:clrScheme><a:dk1><a:sysClr val="windowText" lastClr="000000"/></a:dk1><a:accent1><a:srgbClr val="4472C4"/></a:accent1></a:clrScheme>
  <a:fontScheme><a:minorFont><a:latin typeface="Calibri"/></a:minorFont></a:fontScheme></a:themeElements></a:theme>`;
const themed = { links: [["rIdTheme", "theme", "theme/theme1.xml"]], files: { "word/theme/theme1.xml": THEME } };

describe("character formatting", () => {
  it("inherits from defaults and styles, and a character style switches italics over", async () => {
    const styles =
      '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial"/><w:sz w:val="22"/></w:rPr></w:rPrDefault></w:docDefaults>' +
      style("paragraph", "Base", '<w:basedOn w:val="Quote"/><w:rPr><w:i/></w:rPr>') +
      style("paragraph", "Quote", '<w:basedOn w:val="Base"/><w:rPr><w:sz w:val="28"/></w:rPr>') +
      style("character", "Stress", "<w:rPr><w:i/></w:rPr>");
    const stress = '<w:rStyle w:val="Stress"/>';
    const quote = paragraph('<w:pStyle w:val="Quote"/>', "a", run("b", stress), run("c", `${stress}<w:i/><w:b/>`));
    const inlines = await inlinesOf({ parts: { styles } }, quote, "d");
    expect(inlines.map(({ style }) => [style.font.name, style.size])).toEqual([
      ["LiberationSans-Italic", 14],
      ["LiberationSans", 14],
      ["LiberationSans-BoldItalic", 14],
      ["LiberationSans", 11],
    ]);
  });

  it("takes fonts and colours from the theme, with Word's tints and shades", async () => {
    const colour = (more) =>
      `<w:rFonts w:asciiTheme="minorHAnsi"/><w:color w:val="FF0000" w:themeColor="accent1" ${more}/>`;
    const inlines = await inlinesOf(
      themed,
      p(run("a", colour('w:themeShade="80"')), run("b", colour('w:themeTint="33"'))),
    );
    expect(inlines.map(({ style }) => style.font.name)).toEqual(["Carlito-Regular", "Carlito-Regular"]);
    // Word rounds at each step, and saves these two.
    const saved = Buffer.from("1F3864D9E2F3", "hex");
    const worked = Buffer.from(inlines.map(({ style }) => style.colour).join(""), "hex");
    expect([...worked].map((byte, at) => Math.abs(byte - saved[at]) <= 1)).toEqual(Array(6).fill(true));
  });

  it("turns automatic text white on a dark ground", async () => {
    const shaded = (fill) => paragraph(`<w:shd w:val="clear" w:fill="${fill}"/>`, "a");
    const inlines = await inlinesOf({}, shaded("1F3864"), shaded("D9D9D9"));
    expect(inlines.map(({ style }) => style.colour)).toEqual(["FFFFFF", "000000"]);
  });

  it("spells capitals, small capitals and symbols", async () => {
    const inlines = await inlinesOf(
      {},
      p(run("Maß", "<w:caps/>")),
      p(run("Ab", "<w:smallCaps/>")),
      p(box("F0FE", "Wingdings")),
    );
    expect(inlines.map(({ text, style }) => [text, style.size]).slice(0, 3)).toEqual([
      ["MAß", 10],
      ["A", 10],
      ["B", 8],
    ]);
    expect(inlines[3].text).toMatch(/^[☑🗹]$/u);
  });

  it("chooses the font by the kind of character and the hint", async () => {
    const fonts = (hint) => `<w:rFonts w:ascii="Arial" w:hAnsi="Calibri" w:eastAsia="Courier New" w:hint="${hint}"/>`;
    const inlines = await inlinesOf({}, p(run("a“", fonts("default"))), p(run("“", fonts("eastAsia"))));
    expect(inlines.map(({ style }) => style.font.name)).toEqual([
      "LiberationSans",
      "Carlito-Regular",
      "LiberationMono",
    ]);
  });

  it("warns only of fonts that text uses, and of characters that none has", async () => {
    const fonts = (family) => `<w:rFonts w:ascii="${family}" w:eastAsia="Unused Gothic"/>`;
    const { warnings } = await read(
      docxWith({}, p(run(" ", fonts("Blank Sans"))), p(run("a", fonts("Rare Sans"))), "\ue123"),
    );
    expect(warnings).toEqual([
      { code: "FONT_REPLACED", message: expect.stringContaining('"Rare Sans"'), location: "body, paragraph 2" },
      { code: "MISSING_IN_PDF", message: expect.stringContaining("U+E123"), location: "body, paragraph 3" },
    ]);
  });

  it("uses a font that is embedded and scrambled", async () => {
    const key = Buffer.from("00112233445566778899AABBCCDDEEFF", "hex").reverse();
    const scrambled = Buffer.from(fontFile("Carlito-Regular.ttf")).map((byte, at) =>
      at < 32 ? byte ^ key[at % 16] : byte,
    );
    const fontTable =
      '<w:font w:name="House"><w:embedRegular r:id="f" w:fontKey="{00112233-4455-6677-8899-AABBCCDDEEFF}"/></w:font>';
    const files = {
      "word/fonts/1.odttf": scrambled,
      "word/_rels/fontTable.xml.rels": relationships([["f", "font", "fonts/1.odttf"]]),
    };
    const [text] = await inlinesOf({ parts: { fontTable }, files }, p(run("a", '<w:rFonts w:ascii="House"/>')));
    expect(text.style.font.name).toBe("Carlito-Regular");
  });
});

describe("paragraphs", () => {
  it("merges indents and spacing one by one, and clears inherited tab stops", async () => {
    const inherited = `<w:pPr><w:tabs><w:tab w:val="center" w:pos="2000"/><w:tab w:val="right" w:pos="4000" w:leader="dot"/></w:tabs>
      <w:spacing w:after="200" w:line="360"/><w:ind w:left="720" w:hanging="360"/></w:pPr>`;
    const own =
      '<w:pStyle w:val="S"/><w:tabs><w:tab w:val="clear" w:pos="2000"/></w:tabs><w:spacing w:before="1in"/><w:ind w:firstLine="100"/>';
    const [block] = await blocksOf({ parts: { styles: style("paragraph", "S", inherited) } }, paragraph(own));
    expect(block.style).toMatchObject({
      tabs: [{ position: 200, align: "right", leader: "." }],
      spaceBefore: 72,
      spaceAfter: 10,
      lineSpacing: { rule: "multiple", value: 1.5 },
      indentLeft: 36,
      indentFirst: 5,
    });
  });

  it("counts lists by level, and restarts them where a list says so", async () => {
    const level = (at, format, text) =>
      `<w:lvl w:ilvl="${at}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/><w:pPr><w:ind w:left="400"/></w:pPr></w:lvl>`;
    const numbering = `<w:abstractNum w:abstractNumId="0">${level(0, "upperRoman", "%1.")}${level(1, "russianLower", "%1.%2)")}</w:abstractNum>
      <w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>
      <w:num w:numId="2"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="7"/></w:lvlOverride></w:num>`;
    const item = ([list, at]) => paragraph(`<w:numPr><w:ilvl w:val="${at}"/><w:numId w:val="${list}"/></w:numPr>`, "x");
    const items = [
      [1, 0],
      [1, 1],
      [1, 1],
      [1, 0],
      [1, 1],
      [2, 0],
      [2, 0],
      [0, 0],
    ].map(item);
    const blocks = await blocksOf({ parts: { numbering } }, ...items);
    expect(blocks.map(textOf)).toEqual([
      "I.\tx",
      "I.а)\tx",
      "I.б)\tx",
      "II.\tx",
      "II.а)\tx",
      "VII.\tx",
      "VIII.\tx",
      "x",
    ]);
    expect(blocks[0].style.indentLeft).toBe(20);
  });

  it("shows changes as accepted, controls as their content, and no hidden text", async () => {
    const deleted = xml("<w:del><w:r><w:delText>old</w:delText></w:r></w:del>");
    const blocks = await blocksOf(
      {},
      paragraph('<w:rPr><w:del w:id="1"/></w:rPr>', "a", deleted),
      p(xml(`<w:ins>${run("b").markup}</w:ins>`), run("secret", "<w:vanish/>"), control("", run("c").markup)),
      paragraph("<w:rPr><w:vanish/></w:rPr>"),
      p(inRun("<w:t> d &amp; e </w:t>")),
    );
    expect(blocks.map(textOf)).toEqual(["abc", "d & e"]);
  });

  it("anchors a frame in the next paragraph", async () => {
    const framed = (text) =>
      paragraph('<w:framePr w:w="2000" w:hAnchor="page" w:xAlign="right" w:vAnchor="text" w:y="20"/>', text);
    const [only, ...others] = await blocksOf({}, framed("a"), framed("b"), "c");
    expect([textOf(only), others]).toEqual(["<float>c", []]);
    const [{ graphic, placement }] = only.inlines;
    expect(placement).toMatchObject({ x: "end", xFrom: "page", y: 1, yFrom: "paragraph", wrap: "both" });
    expect([graphic.width, ...graphic.parts[0].blocks.map(textOf)]).toEqual([100, "a", "b"]);
  });
});

describe("fields and links", () => {
  it("leaves page numbers to layout, and shows the stored result of other fields", async () => {
    const [page, reference, text] = await inlinesOf(
      {},
      p(
        field("PAGE \\* ROMAN", run("9", "<w:b/>")),
        field("PAGEREF end \\h", "4"),
        field('INCLUDETEXT "c:/a.docx"', "stored"),
      ),
    );
    expect([page.counts, page.format(4), page.style.font.name]).toEqual(["page", "IV", "LiberationSerif-Bold"]);
    expect(reference).toMatchObject({ bookmark: "end", fallback: "4", link: { target: "end" } });
    expect(text.text).toBe("stored");
  });

  it("keeps only ordinary links", async () => {
    const links = [
      ["web", "hyperlink", "https://example.org/", true],
      ["disk", "hyperlink", "file:///etc/hosts", true],
    ];
    const linked = (id) => p(xml(`<w:hyperlink r:id="${id}">${run(id).markup}</w:hyperlink>`));
    const fields = ['HYPERLINK \\l "top"', 'HYPERLINK "javascript:x"'].map((code) => p(field(code, "f")));
    const inlines = await inlinesOf({ links }, linked("web"), linked("disk"), ...fields);
    expect(inlines.map(({ link }) => link)).toEqual([
      { url: "https://example.org/" },
      undefined,
      { target: "top" },
      undefined,
    ]);
  });

  it("draws form fields as they are filled in", async () => {
    const form = (code, data) =>
      p(
        inRun(
          `<w:fldChar w:fldCharType="begin"><w:ffData>${data}</w:ffData></w:fldChar><w:instrText>${code}</w:instrText>`,
        ),
        fieldMark("end"),
      );
    const [empty, ticked, chosen] = await inlinesOf(
      {},
      form("FORMCHECKBOX", '<w:checkBox><w:default w:val="1"/><w:checked w:val="0"/></w:checkBox>'),
      form("FORMCHECKBOX", "<w:checkBox><w:checked/></w:checkBox>"),
      form(
        "FORMDROPDOWN",
        '<w:ddList><w:result w:val="1"/><w:listEntry w:val="a"/><w:listEntry w:val="b"/></w:ddList>',
      ),
    );
    expect([empty, ticked].map(({ graphic }) => graphic.parts[0].steps.length)).toEqual([5, 9]);
    expect(chosen.text).toBe("b");
  });

  it("tells of fields that it cannot show", async () => {
    const sum = p(
      fieldMark("begin"),
      inRun("<w:instrText>= 1 + </w:instrText>"),
      field("PAGE", "1"),
      fieldMark("separate"),
      "2",
      fieldMark("end"),
    );
    expect(await unknownIn({}, sum)).toEqual(["body, paragraph 1: a field that calculates with page numbers"]);
    expect(await unknownIn({}, p(fieldMark("begin")), "lost")).toEqual(["body, paragraph 2: a field that has no end"]);
    expect(await unknownIn({ parts: { header: p(fieldStart("STYLEREF 1"), fieldMark("end")).markup } }, "a")).toEqual([
      "header, paragraph 1: the field STYLEREF in a header or footer",
    ]);
  });
});

it("tells of a date field that nothing has filled", async () => {
  const codesIn = async (file) => (await read(file)).warnings.map(({ code }) => code);
  const file = docx(p(field("DATE", "1/1/2001")));
  expect(await codesIn(file)).toEqual(["STALE_FIELD"]);
  expect(await codesIn(await (await compile(file)).render({}))).toEqual([]);
});

describe("sections and notes", () => {
  it("gives each section its page, columns and grid, and the headers that it inherits", async () => {
    const first = `<w:sectPr><w:headerReference w:type="default" r:id="head"/><w:pgSz w:w="8000" w:h="9000"/>
      <w:pgMar w:left="1000" w:right="1000" w:gutter="200"/><w:pgNumType w:fmt="lowerRoman" w:start="3"/>
      <w:cols w:num="2" w:space="200"/><w:docGrid w:type="lines" w:linePitch="312"/></w:sectPr>`;
    const options = {
      links: [["head", "header", "h.xml"]],
      files: { "word/h.xml": `<w:hdr ${NAMESPACES}>${p("Head").markup}</w:hdr>` },
    };
    const [one, two] = (await flowOf(options, "a", paragraph(first), "b")).sections;
    expect(one).toMatchObject({
      width: 400,
      margins: { left: 60 },
      firstPageNumber: 3,
      columns: [
        { x: 0, width: 140 },
        { x: 150, width: 140 },
      ],
    });
    expect([one.formatPageNumber(4), two.formatPageNumber(4)]).toEqual(["iv", "4"]);
    expect([one, two].map(({ blocks }) => blocks[0].style.gridPitch)).toEqual([15.6, undefined]);
    expect(two.headers.default.map(textOf)).toEqual(["Head"]);
  });

  it("numbers notes as they are referred to, and appends endnotes", async () => {
    const note = (kind, id, text) => `<w:${kind} w:id="${id}">${p(inRun(`<w:${kind}Ref/>`), text).markup}</w:${kind}>`;
    const parts = {
      footnotes: note("footnote", 5, " five") + note("footnote", 2, " two"),
      endnotes: note("endnote", 1, " end"),
    };
    const mark = (kind, id) => inRun(`<w:${kind}Reference w:id="${id}"/>`);
    const blocks = await blocksOf({ parts }, p(mark("footnote", 2), mark("endnote", 1), " ", mark("footnote", 5)));
    expect(blocks.map(textOf)).toEqual(["1<footnote>i 2<footnote>", "i end"]);
    expect(blocks[0].inlines.flatMap((inline) => inline.blocks ?? []).map(textOf)).toEqual(["1 two", "2 five"]);
  });
});
