import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseColour } from "../../../../../src/formats/html/colour.js";
import { STRICT, WORD_2003 } from "../../../../../src/formats/word/wordml/dialect.js";
import { png } from "../../../../support/word.js";
import { convert, propertiesOf } from "./convert.js";

const SOURCE = `data:image/png;base64,${png(200, 100).toString("base64")}`;
const img = (attributes = "") => `<img alt="A" src="${SOURCE}" ${attributes}>`;
const bound = (text) => text.replaceAll("~", "\u00a0");

describe("no-break spaces", () => {
  it.each([
    ["<p>One~<b>bold</b>~word~costs~10~EUR.</p><ul><li>Short~one</ul>", ["One bold word costs 10 EUR.", "Short one"]],
    ["<p>a~b~c~~~d~e</p>\n  <p>~</p><p>~~f</p>", ["a b c~~ d e", "~", "~ f"]],
    ["<p>Dear Dr.~Doe,</p><div><p>this~came~from~Quill</p></div>", ["Dear Dr.~Doe,", "this came from Quill"]],
    ["<p>Dr.~Jane~Doe</p><p>1~000~000~000~€</p>", ["Dr.~Jane~Doe", "1~000~000~000~€"]],
    ["<p>Jdu k~vám a~s~ním o~půl</p>", ["Jdu k~vám a~s~ním o~půl"]],
    ["<p>a~b~c~d <b>e</b></p>", ["a~b~c~d e"]],
  ])("in %s give way only where there is no other space", (html, paragraphs) => {
    expect(convert(html.replaceAll("~", "&nbsp;")).paragraphs).toEqual(paragraphs.map(bound));
  });
});

describe("colours", () => {
  it.each([
    ['<mark class="pen-red">x', "color=E71313"],
    ['<mark class="marker-green">x', "shd=clear,auto,62F962"],
    ['<mark data-color="#ffc078" style="background-color:#ffc078;color:inherit">x', "shd=clear,auto,FFC078"],
    ['<span style="color:RebeccaPurple">x', "color=663399"],
    ['<span style="color:oklch(0.628 0.2577 29.23)">x', "color=FF0000"],
    ['<span style="background:none 0% 0% repeat rgb(1, 2, 3)">x', "shd=clear,auto,010203"],
    ['<font color="00ff00">x', "color=00FF00"],
    ['<span style="color:bad;background:constructor">x', ""],
  ])("%s", (html, properties) => {
    expect(convert(html).all("w:r").map(propertiesOf)).toEqual([properties]);
  });

  it("are six digits or nothing, whatever is written", () => {
    const token = fc.constantFrom(..."rgb( hsl( oklch( color( srgb ) , / % - . 1 1e999 none deg # f".split(" "), " ");
    const property = fc.property(fc.array(token, { maxLength: 12 }), (tokens) => {
      expect(parseColour(tokens.join("")) ?? "000000").toMatch(/^[\dA-F]{6}$/);
    });
    fc.assert(property, { seed: 12, numRuns: 1000 });
  });
});

describe("pictures", () => {
  const resized = `<figure class="image image_resized" style="width:25%">${img('width="200" height="100"')}`;
  it.each([
    [`${resized}<figcaption>c`, ["jc=center [A 150×75]", "pStyle=caption jc=center c"]],
    [`<figure class="image image-style-side">${img()}`, ["jc=right [A 200×100]"]],
    [`<figure class="image image-style-block-align-left">${img()}`, ["jc=left [A 200×100]"]],
    [`<figure>${img()}`, ["[A 200×100]"]],
    [`<p>a${img('style="display:block;margin:0 auto"')}b`, ["a", "jc=center [A 200×100]", "b"]],
    [`<p>a ${img('style="float:right"')} b`, ["jc=right [A 200×100]", "a b"]],
    [`<p>a${img('style="margin:auto" align="center"')}`, ["a[A 200×100]"]],
    [img('style="height:20px" width="200" height="100"'), ["[A 40×20]"]],
    [img('style="max-width:10%;height:auto" width="120" height="10"'), ["[A 60×30]"]],
  ])("keep their size and side (%#)", (html, expected) => {
    const result = convert(html);
    const described = result
      .all("w:p")
      .map((node, index) => `${propertiesOf(node)} ${result.paragraphs[index]}`.trim());
    expect(described).toEqual(expected);
  });
});

describe("paragraphs", () => {
  it.each([
    ['<p style="text-indent:2em">x', { "w:firstLine": "480", "w:firstLineChars": "200" }],
    ['<div style="text-indent:36pt"><p>x', { "w:firstLine": "720" }],
    ['<p style="margin:0 0 0 40px;text-indent:-20px">x', { "w:left": "600", "w:hanging": "300" }],
    ['<p dir="rtl" style="padding-right:40px">x', { "w:left": "600" }],
    ['<ul><li style="text-indent:-18pt">x', undefined],
  ])("%s is indented", (html, attributes) => {
    expect(convert(html).all("w:ind")[0]?.attributes).toEqual(attributes);
  });

  it("replace the marker's hanging indent by their own first line", () => {
    const result = convert('<p style="text-indent:1in">x', { pPr: '<w:ind w:left="500" w:hanging="200"/>' });
    expect(result.all("w:ind")[0].attributes).toEqual({ "w:left": "500", "w:firstLine": "1440" });
  });

  it("take the direction of their first letter with dir=auto", () => {
    const result = convert('<div dir="rtl"><p dir="auto">1. <b>שלום</b> a<p dir="auto">a שלום<p dir="AUTO">12');
    expect(result.all("w:p").map(propertiesOf)).toEqual(["bidi", "", "bidi"]);
  });

  it.each([
    "<p>a<!-- pagebreak -->b</p>",
    "<p>a</p><p><!--pagebreak--></p><p>b</p>",
    '<p>a</p><img class="mce-pagebreak" src="data:image/gif;base64,"><p>b</p>',
  ])("break the page at %s", (html) => {
    const result = convert(html);
    expect([result.paragraphs, result.values("w:br", "w:type")]).toEqual([["a", "\n", "b"], ["page"]]);
  });

  it("get boxes from Markdown's tasks", () => {
    const source = "- [x] a\n  - [ ] *b*\n- [X] c\n\n- \\[x] d\n- [x](https://example.com)\n\n[ ] e";
    expect(convert(source, { syntax: "markdown" }).paragraphs).toEqual(["☑ a", "☐ b", "☑ c", "[x] d", "x", "[ ] e"]);
  });
});

describe("tables", () => {
  it.each([
    ['<figure class="table" style="width:50%"><table><tr><td>a<td>b', ["2250", "2250"], ["center"]],
    ['<figure class="table" style="width:50%;float:right"><table style="width:100%"><td>a', ["4500"], ["right"]],
    ['<table style="width:200px;margin-left:auto;margin-right:auto"><td>a', ["3000"], ["center"]],
    ['<table dir="rtl" align="right"><td>a', ["9000"], ["left"]],
    ['<table><tr><td colwidth="80">a<td colwidth="400">b', ["1200", "6000"], []],
    ['<table><tr><td colspan="2" data-colwidth="100,0">a<tr><td>b<td>c', ["1500", "7500"], []],
    ['<table><tr><td colwidth="600">a<td colwidth="1200">b', ["3000", "6000"], []],
    ['<table><col span="2" width="10%"><col><tr><td>a<td>b<td>c', ["900", "900", "7200"], []],
  ])("%s keeps its widths and side", (html, widths, sides) => {
    const result = convert(html);
    expect([result.values("w:gridCol", "w:w"), result.values("w:jc")]).toEqual([widths, sides]);
  });

  it("keep the heights of their rows", () => {
    const rows = '<tr style="height:40px"><td height="60"><tr><td rowspan=2 height=90><td height="10%"><tr height=20>';
    expect(convert(`<table>${rows}`).all("w:tr").map(propertiesOf)).toEqual(["trHeight=900", "", "trHeight=300"]);
  });

  const lines = (html, name, options?) =>
    convert(html, options)
      .all(name)
      .flatMap(({ children }) => children)
      .map(({ name, attributes }) => `${name.slice(2)}=${Object.values(attributes)}`)
      .join(" ");
  const NO_LINES = "top=nil left=nil bottom=nil right=nil insideH=nil insideV=nil";

  it.each([
    ["", ""],
    ['border="1"', ""],
    ['border="0"', NO_LINES],
    ['style="border:none"', NO_LINES],
    ['style="border-width:0px"', NO_LINES],
    ['style="border:1px solid transparent"', NO_LINES],
    ['border="1" style="border-style:hidden"', "top=nil left=nil bottom=nil right=nil"],
    ['style="border-top:2px dashed rgb(255, 0, 0)"', "top=dashed,12,0,FF0000"],
  ])("with %j have these lines", (attributes, expected) => {
    expect(lines(`<table ${attributes}><td>a`, "w:tblBorders")).toBe(expected);
  });

  it("keep the lines that a cell draws itself, such as one to sign on", () => {
    const html = '<table border="0"><td style="border:none;border-top:solid windowtext 1.0pt">a';
    expect(lines(html, "w:tcBorders")).toBe("top=single,8,0,auto left=nil bottom=nil right=nil");
    expect(lines(html, "w:tcBorders", { dialect: STRICT })).toBe("top=single,8,0,auto start=nil bottom=nil end=nil");
    expect(lines('<table dir="rtl"><td style="border-left:0">a', "w:tcBorders", { dialect: WORD_2003 })).toBe(
      "right=nil",
    );
  });
});
