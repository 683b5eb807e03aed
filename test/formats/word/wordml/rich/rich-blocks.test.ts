import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { STRICT, WORD_2003 } from "../../../../../src/formats/word/wordml/dialect.js";
import { all, textOf } from "../../../../support/read-result.js";
import { png } from "../../../../support/word.js";
import { convert, propertiesOf } from "./convert.js";

describe("text", () => {
  it.each([
    ["", []],
    ["  a \n <b> b </b> <i>c </i> ", ["a b c"]],
    ["a<p>b</p>\n<div><div>c</div>d</div>", ["a", "b", "c", "d"]],
    ["<p>a <br> b<br></p><p>c<br><br></p>", ["a\nb", "c\n"]],
    ["<p>a</p><p><br></p><p></p><p>&nbsp;</p><p> </p><div></div>", ["a", "", "", "\u00a0"]],
    ["<p><ul><li>a</li></ul></p><p></p>", ["a", ""]],
    ["<pre>\n a\n\tb\n</pre>", [" a\n\tb"]],
    ['<span style="white-space: pre-wrap">a  b</span>', ["a  b"]],
    ['<p style="white-space:pre-line">a  b \n c</p>', ["a b\nc"]],
    ["\ufeff<html><head><title>t</title><style>p{}</style></head><body>a<script>b()</script><!-- c -->", ["a"]],
    ['a<span hidden>b</span><p style="display: none">c</p><svg><text>d</text></svg>', ["a"]],
    ["&lt;w:p/&gt; &amp; ${x} 1 < 2\u0001", ["<w:p/> & ${x} 1 < 2"]],
    ['<img src="https://example.com/a.png" alt="A chart">', ["A chart"]],
  ])("%j reads as a browser shows it", (html, paragraphs) => {
    expect(convert(html).paragraphs).toEqual(paragraphs);
  });

  it.each([
    ["<strong><em><u><s>x", "b bCs i iCs strike u=single"],
    ['<span style="FONT-WEIGHT:700;font-style:italic;text-decoration:underline">x', "b bCs i iCs u=single"],
    ['<b style="font-weight:normal"><p><span style="background-color:transparent;font-size:30pt">x', ""],
    ["<sub>x", "vertAlign=subscript"],
    ['<span style="vertical-align:super">x', "vertAlign=superscript"],
    ["<code>x", "rStyle=HTML Code"],
    ["<mark>x", "shd=clear,auto,FFFF00"],
    ["<span style='background:yellow;color:windowtext'>x", "shd=clear,auto,FFFF00"],
    ['<font color="#F00">x', "color=FF0000"],
    ['<span style="color: rgb(230, 0, 10) !important">x', "color=E6000A"],
    ['<span style="color:rgb(0 0 0 / 50%)">x', "color=808080"],
    ['<span style="color:hsl(120, 75%, 60%)">x', "color=4DE64D"],
    ['<span style="color:rgb(a,b,c)">x', ""],
  ])("%s formats its run", (html, properties) => {
    expect(convert(html).all("w:r").map(propertiesOf)).toEqual([properties]);
  });

  it("links what the host allows, and leaves the rest looking like text", () => {
    const result = convert('<a href="https://example.com/?a&amp;b">a <b>b</b></a><a href="javascript:x()">c</a>', {
      rPr: '<w:color w:val="333333"/>',
    });
    expect(result.values("w:hyperlink", "r:id")).toEqual(["https://example.com/?a&b"]);
    expect(result.all("w:r").map(propertiesOf)).toEqual(["rStyle=Hyperlink", "rStyle=Hyperlink b bCs", "color=333333"]);
  });

  it.each([
    ["", "200×100"],
    ['width="50"', "50×25"],
    ['height="50"', "100×50"],
    ['style="width:25%" width="200" height="100"', "150×75"],
    ['width="1200" height="300"', "600×150"],
  ])("sizes a picture with %j", (attributes, size) => {
    const source = `data:image/png;base64,${png(200, 100).toString("base64")}`;
    expect(convert(`<img alt="A" src="${source}" ${attributes}>`).text).toBe(`[A ${size}]`);
  });
});

describe("paragraphs", () => {
  it.each([
    ["<p>x", "", true],
    ['<p style="text-align: justify">x', "jc=both", true],
    ['<p class="ql-align-center ql-indent-2">x', "ind=1440 jc=center", true],
    ['<div align="RIGHT"><p style="padding-left: 40px">x', "ind=600 jc=right", true],
    ['<p dir="rtl" style="text-align:right">x', "bidi jc=left", true],
    ["<h3>x", "pStyle=heading 3", false],
    ["<blockquote><p>x", "pStyle=Quote", false],
    ['<div class="ql-code-block">x', "pStyle=HTML Preformatted", false],
    ["<hr>", "pBdr", false],
  ])("%s sets its paragraph", (html, properties, plain) => {
    const result = convert(html);
    expect([result.all("w:p").map(propertiesOf), result.blocks[0].plain]).toEqual([[properties], plain]);
  });

  it("keep the marker's formatting, except under a style of their own", () => {
    const pPr = '<w:pStyle w:val="Body"/><w:pageBreakBefore/><w:jc w:val="both"/><w:sectPr/>';
    const result = convert("<p>a<p><b>b</b><h1>c</h1><ul><li>d", { pPr, rPr: '<w:sz w:val="18"/>' });
    expect(result.all("w:p").map(propertiesOf)).toEqual([
      "pStyle=Body pageBreakBefore jc=both",
      "pStyle=Body jc=both",
      "pStyle=heading 1",
      "pStyle=Body numPr contextualSpacing",
    ]);
    expect(result.all("w:r").map(propertiesOf)).toEqual(["sz=18", "b bCs sz=18", "", "sz=18"]);
  });

  it("break the page where an editor says so", () => {
    const result = convert('a<div style="page-break-after:always"><span style="display:none">&nbsp;</span></div>b');
    expect([result.paragraphs, result.values("w:br", "w:type")]).toEqual([["a", "\n", "b"], ["page"]]);
  });
});

describe("lists", () => {
  /** Each paragraph as "<level>:<kind>:<number> text". */
  function items(source, options?) {
    const result = convert(source, options);
    return result.all("w:p").map((paragraph) => {
      const [level, id] = all(paragraph, "w:numPr")[0]?.children.map(({ attributes }) => attributes["w:val"]) ?? [];
      const list = result.lists[id - 1];
      return (list ? `${level}:${list.kind}:${list.start++} ` : "") + textOf(paragraph);
    });
  }
  const pasted = (level, marker, text) =>
    `<p class=MsoListParagraph style='margin-left:.5in;mso-list:l0 level${level} lfo1'><![if !supportLists]><span>` +
    `<span style='mso-list:Ignore'>${marker}<span>&nbsp; </span></span></span><![endif]>${text}<o:p></o:p></p>`;

  it.each([
    [
      "nested",
      '<ol start="3"><li>a<ul><li>b</ul>c<li><p>d<p>e</ol><ol><li>f</ol>',
      ["0:decimal:3 a", "1:bullet:1 b", "c", "0:decimal:4 d", "e", "0:decimal:1 f"],
    ],
    [
      "lettered",
      '<ol type="A"><li>a<li value="9">b<li>',
      ["0:upperLetter:1 a", "0:upperLetter:9 b", "0:upperLetter:10 "],
    ],
    ["TinyMCE's skipped level", '<ul><li style="list-style-type: none;"><ul><li>a', ["1:bullet:1 a"]],
    [
      "Quill's flat",
      '<ol><li data-list="ordered"><span class="ql-ui"></span>a<li data-list="ordered" class="ql-indent-1">b' +
        '<li data-list="ordered">c<li data-list="ordered" class="ql-indent-1">d<li data-list="bullet">e<li data-list="checked">f',
      ["0:decimal:1 a", "1:lowerLetter:1 b", "0:decimal:2 c", "1:lowerLetter:1 d", "0:bullet:1 e", "☑ f"],
    ],
    ["ProseMirror's task", '<ul><li><label><input type="checkbox"><span></span></label><div><p>a', ["☐ a"]],
    [
      "Word's pasted",
      [
        [1, "4.", "a"],
        [2, "h)", "b"],
        [2, "i)", "c"],
        [3, "i.", "d"],
        [1, "·", "e"],
        [2, "2.1", "f"],
      ]
        .map((item) => pasted(...item))
        .join(""),
      ["0:decimal:4 a", "1:lowerLetter:8 b", "1:lowerLetter:9 c", "2:lowerRoman:1 d", "0:bullet:1 e", "2.1\u00a0 f"],
    ],
    ["too deep", `${"<ul>".repeat(12)}<li>a`, ["8:bullet:1 a"]],
  ])("%s lists count as they did", (_, html, expected) => {
    expect(items(html)).toEqual(expected);
  });

  it("come from Markdown too", () => {
    expect(items("7. a\n   - b\n8. c", { syntax: "markdown" })).toEqual([
      "0:decimal:7 a",
      "1:bullet:1 b",
      "0:decimal:8 c",
    ]);
  });
});

describe("tables", () => {
  it("merge cells across and down, and fill short rows", () => {
    const result = convert("<table><tr><td rowspan=9>a<td colspan=100>b<tr><td>c<td>d<tr></table>");
    expect(result.rows).toEqual([
      ["a", "b"],
      ["", "c", "d"],
      ["", "", ""],
    ]);
    expect(result.merges(0)).toEqual(["restart", "continue", "continue"]);
    expect(result.values("w:gridSpan")).toEqual(["2"]);
  });

  it("repeat their header rows, and put the caption first and the footer last", () => {
    const result = convert("<table><tfoot><tr><td>f<tbody><tr><th>s<td>b<thead><tr><th>h</thead><caption>c</table>");
    expect(result.paragraphs.filter(Boolean)).toEqual(["c", "h", "s", "b", "f"]);
    expect(result.all("w:tr").map(propertiesOf)).toEqual(["cantSplit tblHeader", "", ""]);
  });

  it.each([
    ['<table><tr><td style="width:25%">a<td>b', ["2250", "6750"]],
    ['<table width="50%"><col width="100"><col width="200"><tr><td>a<td>b', ["1500", "3000"]],
    [`<table><tr><td>a<td>${"b".repeat(99)}`, ["1500", "7500"]],
  ])("share their width (%#)", (html, widths) => {
    expect(convert(html).values("w:gridCol", "w:w")).toEqual(widths);
  });

  it("never touch, and never end a cell", () => {
    const inner = "<table><tr><td>a</table>";
    const result = convert(`<table><tr><td>${inner}</table><table></table>${inner}`);
    expect(result.root.children.map(({ name }) => name)).toEqual(["w:tbl", "w:p", "w:tbl"]);
    expect(result.cells[0][0].children.map(({ name }) => name)).toEqual(["w:tcPr", "w:tbl", "w:p"]);
  });

  it("come from Markdown with their alignment", () => {
    const result = convert("| a | b |\n|---|--:|\n| *c* | d<br>e |", { syntax: "markdown" });
    expect(result.rows).toEqual([
      ["a", "b"],
      ["c", "d\ne"],
    ]);
    expect(result.values("w:jc")).toEqual(["right", "right"]);
  });
});

it.each([
  [STRICT, "tcW=450pt,dxa vMerge=restart", "pStyle=List Paragraph numPr spacing=40,40 jc=end", "b bCs"],
  [WORD_2003, "tcW=9000,dxa vmerge=restart", "pStyle=List Paragraph listPr spacing=40,40 jc=right", "b b-cs"],
])("writes each dialect's vocabulary (%#)", (dialect, ...expected) => {
  const result = convert("<table><tr><td rowspan=2 align=right><ul><li><b>a</td><tr>", { dialect });
  expect(["w:tc", "w:p", "w:r"].map((name) => propertiesOf(result.all(name)[0]))).toEqual(expected);
});

it.each([
  ["html", "<div>".repeat(100_000), "is nested more than 256 elements deep"],
  ["markdown", `${">".repeat(1000)} a`, "is nested more than 256 elements deep"],
  ["html", `<table><tr>${"<td>".repeat(64)}`, "has a table of more than 63 columns, which Word cannot show"],
])("refuses %s that Word could not hold (%#)", (syntax, source, cause) => {
  expect(() => convert(source, { syntax })).toThrow(`The rich text ${cause}.`);
});

it("keeps every word of any tag soup, in tables whose rows fill the grid", () => {
  const tags = "p b li ul ol table tr td th h1 pre a blockquote caption thead br hr".split(" ");
  const token = fc.constantFrom(
    ...tags.flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
    ...["<table><td>", "<td colspan=3>", "<td rowspan=2>", "<td rowspan=0 colspan=2>", "<tr>", " ", "§", "§", "§"],
  );
  const property = fc.property(fc.array(token, { maxLength: 60, size: "max" }), (tokens) => {
    const result = convert(tokens.join(""));
    expect(result.text.split("§").length - 1).toBe(tokens.filter((text) => text === "§").length);
    for (const cell of result.cells.flat()) expect(cell.children.at(-1).name).toBe("w:p");
    const span = (cell) => Number(/gridSpan=(\d+)/.exec(propertiesOf(cell))?.[1] ?? 1);
    for (const [, grid, ...rows] of result.all("w:tbl").map(({ children }) => children)) {
      for (const row of rows) {
        const cells = row.children.filter(({ name }) => name === "w:tc");
        expect(cells.reduce((total, cell) => total + span(cell), 0)).toBe(grid.children.length);
      }
    }
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
