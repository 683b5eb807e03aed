import { describe, expect, it } from "vitest";
import { mendIds } from "../../../../../src/formats/word/wordml/mend/mend-ids.js";
import { mendNesting } from "../../../../../src/formats/word/wordml/mend/mend-nesting.js";
import { parseFragment } from "../../../../../src/package/xml/parse.js";
import { serialize } from "../../../../../src/package/xml/serialize.js";

/** In this notation, elements without a prefix are Word's. */
function mended(mend, markup) {
  const [body] = parseFragment(`<body>${markup}</body>`.replace(/<(\/?)(\w+[ />])/g, "<$1w:$2"));
  mend(body);
  return body.children
    .map(serialize)
    .join("")
    .replace(/(<\/?)w:| xml:space="preserve"/g, "$1");
}

const r = (text) => `<r><t>${text}</t></r>`;
const p = (text) => `<p>${r(text)}</p>`;
const table = (rows) => `<tbl><tblPr/><tblGrid/>${rows}</tbl>`;
const row = (content) => `<tr><tc>${content}</tc></tr>`;

describe("mendNesting", () => {
  it.each([
    ["lifts a break out of a text", "<p><r><t>a<br/>b</t></r></p>", "<p><r><t>a</t><br/><t>b</t></r></p>"],
    [
      "ends a paragraph at an empty one inside it, and keeps the formatting",
      "<p><pPr><bidi/></pPr><r><rPr><b/></rPr><t>a<p/>b</t></r></p>",
      ["a", "b"].map((text) => `<p><pPr><bidi/></pPr><r><rPr><b/></rPr><t>${text}</t></r></p>`).join(""),
    ],
    ["keeps a paragraph that held only an empty one", "<p><r><t><p/></t></r></p>", "<p/>"],
    ["lifts a table out of a paragraph", `<p>${r("a")}${table(row("<p/>"))}</p>`, p("a") + table(row("<p/>"))],
    ["lifts a run out of a run", `<p><r><t>a</t>${r("b")}</r></p>`, `<p>${r("a")}${r("b")}</p>`],
    ["puts loose content in a paragraph", `${r("a")}<br/>b`, `<p>${r("a")}<r><br/><t>b</t></r></p>`],
    ["gives an empty cell a paragraph", table(row("<tcPr/>")), table(row("<tcPr/><p/>"))],
    ["ends a cell in a paragraph", table(row(table(row("<p/>")))), table(row(`${table(row("<p/>"))}<p/>`))],
    ["drops a table without cells", `${table("<tr><trPr/></tr>")}${p("a")}`, p("a")],
    ["gives a table its properties and grid", `<tbl>${row("<p/>")}</tbl>`, table(row("<p/>"))],
    ["moves a paragraph from between rows", table(`${p("a")}<p/>${row("<p/>")}`), table(row("<p/>")) + p("a")],
    [
      "keeps a section break that lacks its paragraph",
      "<pPr><sectPr/></pPr><p/><sectPr/>",
      "<p><pPr><sectPr/></pPr></p><p/><sectPr/>",
    ],
    ["lifts a cell out of a run", "<p><r><tc><p/></tc></r></p>", table(row("<p/>"))],
    ["lifts a row out of a row", table(`<tr><tc><p/></tc>${row(p("a"))}</tr>`), table(row("<p/>") + row(p("a")))],
    [
      "joins a property that is given twice",
      '<p><pPr><ind w:left="1"/><ind w:right="2"/></pPr></p>',
      '<p><pPr><ind w:left="1" w:right="2"/></pPr></p>',
    ],
    ["gives an empty body a paragraph", "<sectPr/>", "<p/><sectPr/>"],
    [
      "moves an earlier section's properties into its last paragraph",
      `${p("a")}<sectPr><titlePg/></sectPr>${p("b")}<sectPr/>`,
      `<p><pPr><sectPr><titlePg/></sectPr></pPr>${r("a")}</p>${p("b")}<sectPr/>`,
    ],
    [
      "merges and orders properties",
      table(row('<tcPr><vAlign w:val="top"/><vMerge/></tcPr><p/><tcPr><vMerge w:val="restart"/></tcPr>')),
      table(row('<tcPr><vMerge w:val="restart"/><vAlign w:val="top"/></tcPr><p/>')),
    ],
    [
      "drops blank values",
      table(row('<tcPr><gridSpan w:val=""/><vMerge w:val=""/><shd w:val="clear" w:fill=""/></tcPr><p/>')),
      table(row('<tcPr><vMerge/><shd w:val="clear"/></tcPr><p/>')),
    ],
  ])("%s", (_, given, expected) => expect(mended(mendNesting, given)).toBe(expected));

  const inCell = (properties) => table(row(`<tcPr>${properties}</tcPr><p/>`));
  const inTable = (properties) => `<tbl><tblPr>${properties}</tblPr><tblGrid/>${row("<p/>")}</tbl>`;

  it.each([
    ["tcBorders", inCell],
    ["tcMar", inCell],
    ["tblBorders", inTable],
    ["tblCellMar", inTable],
    ["pBdr", (properties) => `<p><pPr>${properties}</pPr></p>`],
    ["pgBorders", (properties) => `<p/><sectPr>${properties}</sectPr>`],
  ])("orders the sides of %s", (name, around) => {
    const given = around(`<${name}><top/><bottom/><right/><left/><top/></${name}>`);
    expect(mended(mendNesting, given)).toBe(around(`<${name}><top/><left/><bottom/><right/></${name}>`));
  });
});

describe("mendIds", () => {
  const bookmark = (id, name) => `<bookmarkStart w:id="${id}" w:name="${name}"/><bookmarkEnd w:id="${id}"/>`;
  const comment = '<commentRangeStart w:id="1"/><commentRangeEnd w:id="1"/><commentReference w:id="1"/>';
  const control = (id) => `<sdtPr><id w:val="${id}"/></sdtPr>`;
  const both = (inner) => `<mc:Choice>${inner}</mc:Choice><mc:Fallback>${inner}</mc:Fallback>`;
  const each = (make, ...ids) => ids.map(make).join("");
  const drawing = (id) => `<wp:docPr id="${id}"/>`;
  const numbered = (id) => `<p w14:paraId="0000000${id}"/>`;

  it.each([
    ["renumbers drawings around the ids in use", each(drawing, 2, 2, 1), each(drawing, 2, 3, 1)],
    ["renumbers paragraphs", each(numbered, 1, 1), each(numbered, 1, 2)],
    ["renumbers content controls", each(control, 7, 7), each(control, 7, 1)],
    ["renames shapes", '<v:shape id="a"/><v:shape id="a"/>', '<v:shape id="a"/><v:shape id="_x0000_s1025"/>'],
    ["keeps the first bookmark of a name", bookmark(0, "a").repeat(3), bookmark(0, "a")],
    [
      "renumbers bookmarks with different names",
      bookmark(0, "a") + bookmark(0, "b"),
      bookmark(0, "a") + bookmark(1, "b"),
    ],
    ["drops half a bookmark", '<bookmarkEnd w:id="1"/><bookmarkStart w:id="2" w:name="a"/>', ""],
    ["keeps the first copy of a comment", comment.repeat(2), comment],
    ["lets a fallback repeat its choice's bookmark", both(bookmark(0, "a")), both(bookmark(0, "a"))],
  ])("%s", (_, given, expected) => expect(mended((body) => mendIds([body]), given)).toBe(expected));
});
