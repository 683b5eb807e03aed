// Structures that Word writes around markers: controls, groups, fields, sections.
import { describe, expect, it } from "vitest";
import { kindsOf, refusalOf, render, warningsOf } from "../../../support/render.js";
import {
  blocks,
  cell,
  cellWith,
  control,
  docx,
  docxWith,
  field,
  fieldMark,
  fieldStart,
  NAMESPACES,
  p,
  picture,
  png,
  run,
  runs,
  table,
  word2003,
  xml,
} from "../../../support/word.js";

const XS = { xs: ["1", "2", "3"] };
const PHOTO = png(200, 100).toString("base64");
const loop = (...body) => ["<#list xs as x>", ...body, "</#list>"];
const row = (...cells) => `<w:tr>${cells.map((content) => cell(content).markup).join("")}</w:tr>`;
const tableOf = (...rows) =>
  xml(`<w:tbl><w:tblPr/><w:tblGrid/>${rows.map((one) => one.markup ?? one).join("")}</w:tbl>`);
const contents = (result) => result.all("w:sdtContent").map(({ children }) => children.map(({ name }) => name).join());

describe("a content control", () => {
  const w15 = (name) => `<w15:${name} xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml"/>`;
  const repeating = (type, content) => control(w15(type), content);
  const section = tableOf(
    row("head"),
    repeating("repeatingSection", repeating("repeatingSectionItem", row("${a.b}")).markup),
  );
  const twoItems = { a: [{ b: "1" }, { b: "2" }] };

  it("is copied with its row, and such rows repeat together", async () => {
    const result = await render(docx(tableOf(control("", row("${a.b}")), control("", row("x${a[].b}")))), twoItems);
    expect([result.paragraphs, contents(result)]).toEqual([["1", "x1", "2", "x2"], Array(4).fill("w:tr")]);
  });

  it.each([
    ["gets an item for each row as a repeating section", section, twoItems, ["w:sdt,w:sdt", "w:tr", "w:tr"]],
    ["goes when it has no row left", section, { a: [] }, []],
    ["goes when it has no paragraph left", control("", blocks(loop("${x}"))), { xs: [] }, []],
    ["goes when it holds only a tag", p(control("", runs(["<#assign n = 1>"]))), {}, []],
    [
      "gives way to the copies of its cell",
      tableOf(`<w:tr>${control("", cell("<#columns xs as x>${x}</#columns>").markup).markup}</w:tr>`),
      XS,
      [],
    ],
    ["goes when its text is left out", p(control("", runs(["<#if a>x</#if>"]))), { a: false }, []],
    ["goes with an absent picture", p("x", control("<w:picture/>", runs([picture()])), "@{a!}"), {}, []],
    [
      "repeats its row by its tag",
      table([p(control('<w:tag w:val="a[].b"/>', runs(["old"])))]),
      twoItems,
      ["w:r", "w:r"],
    ],
    [
      "repeats with its paragraph",
      control('<w:tag w:val="a[].b"/><w:showingPlcHdr/>', blocks(["old"])),
      twoItems,
      ["w:p", "w:p"],
    ],
    ["gets a paragraph for its value when it has none", control('<w:tag w:val="a"/>', ""), { a: "A" }, ["w:p"]],
  ])("%s", async (_, block, data, expected) => {
    expect(contents(await render(docx(block), data))).toEqual(expected);
  });

  it.each([
    ["${a}", 1],
    ["${a?rich}", 0],
    ["@{a}", 0],
  ])("with %s is a plain-text control %i times", async (typed, count) => {
    expect((await render(docx(control("<w:text/>", blocks([typed]))))).all("w:text")).toHaveLength(count);
  });

  it("loses the binding of a repeating section whose items the data decides", async () => {
    const item = repeating("repeatingSectionItem", row(p(control('<w:tag w:val="a[].b"/>', runs(["old"])))));
    const result = await render(
      docx(tableOf(control(w15("dataBinding") + w15("repeatingSection"), item.markup))),
      twoItems,
    );
    expect([result.paragraphs, result.all("w15:dataBinding")]).toEqual([["1", "2"], []]);
  });

  it("may have a marker as its tag", async () => {
    expect(await kindsOf(docx(p(control('<w:tag w:val="${a}"/>', ""))))).toEqual({ a: "TEXT" });
  });
});

describe("a placeholder", () => {
  const FRAME = [2000000, 2000000];
  const NATURAL = [1905000, 952500];

  it.each([
    [
      "is not reached across a tag's paragraph",
      [p(picture()), "<#list xs as x>", "@{x}", "</#list>"],
      { xs: [PHOTO] },
      [FRAME, NATURAL],
    ],
    [
      "is not reached inside a block that has ended",
      [p("<#if a>", picture(), "</#if>"), "@{b}"],
      { a: true, b: PHOTO },
      [FRAME, NATURAL],
    ],
    [
      "belongs to its alt text rather than to the next marker",
      [p(picture({ height: 500000 }), picture({ id: 2, alt: "@{a}" }), "@{b}")],
      { a: PHOTO, b: PHOTO },
      [
        [1000000, 500000],
        [2000000, 1000000],
      ],
    ],
  ])("%s", async (_, body, data, frames) => {
    expect((await render(docx(...body), data)).frames()).toEqual(frames);
  });

  const member = /<pic:pic>.*<\/pic:pic>/.exec(picture().markup)[0];
  const group = (members, alt) =>
    xml(
      picture({ width: 3000000, height: 3000000, alt }).markup.replace(
        /<pic:pic>.*<\/pic:pic>/,
        () =>
          '<g:wgp xmlns:g="http://schemas.microsoft.com/office/word/2010/wordprocessingGroup"><g:grpSpPr><a:xfrm>' +
          `<a:ext cx="3000000" cy="3000000"/><a:chExt cx="3000000" cy="3000000"/></a:xfrm></g:grpSpPr>${members}</g:wgp>`,
      ),
    );

  it("can be grouped with a caption, and the group keeps its size", async () => {
    const caption = `<wps:wsp><wps:txbx><w:txbxContent>${blocks(["${c}"])}</w:txbxContent></wps:txbx></wps:wsp>`;
    const result = await render(docx(p(group(member + caption), "@{a}")), { a: PHOTO, c: "Roof" });
    expect(result.frames()).toEqual([[3000000, 3000000]]);
    expect([result.values("a:ext", "cy"), result.paragraphs]).toEqual([
      ["3000000", "1000000"],
      ["", "Roof"],
    ]);
  });

  it("is measured in the coordinates of its VML group", async () => {
    const shape = '<v:shape style="left:5;width:400;height:400"><v:imagedata src="x"/></v:shape>';
    const file = word2003(blocks([p(xml(`<w:r><w:pict><v:group>${shape}</v:group></w:pict></w:r>`), "@{a}")]));
    expect((await render(file, { a: PHOTO })).values("v:shape", "style")).toEqual(["width:400;height:200;left:5"]);
  });

  it("is not a group of several pictures", async () => {
    expect(await warningsOf(docx(p(group(member + member, "@{a}"))))).toEqual([
      "MARKER_NOT_FILLED body, paragraph 1: @{a} stands in the alt text of a shape or of a group of several pictures, where markers are not filled.",
    ]);
  });
});

describe("a paragraph that the data leaves empty", () => {
  it.each([
    [["a", "@{b!}", "c"], {}, ["a", "c"]],
    [["a", p(picture()), "@{b!}", "c"], {}, ["a", "c"]],
    [["a", "<#if b??>@{b}</#if>", "c"], {}, ["a", "c"]],
    [loop("${x}", "<#if x?has_next><#pagebreak></#if>"), XS, ["1", "", "2", "", "3"]],
    [[table(["@{b!}"])], {}, [""]],
  ])("disappears from %j", async (body, data, paragraphs) => {
    expect((await render(docx(...body), data)).paragraphs).toEqual(paragraphs);
  });
});

describe("a Word field", () => {
  const instructions = (result) => result.all("w:instrText").map(({ text }) => text);

  it("leads to the bookmark of its own copy, from before or after it", async () => {
    const link = xml(`<w:hyperlink w:anchor="top">${runs(["down"])}</w:hyperlink>`);
    const target = xml('<w:bookmarkStart w:id="7" w:name="top"/><w:bookmarkEnd w:id="7"/>');
    const reference = p(field("PAGEREF top \\h", "1"));
    const result = await render(docx(...loop(p(link), p(target), reference), reference), XS);
    const names = ["top", "top_gen7_2", "top_gen7_3"];
    expect([result.values("w:bookmarkStart", "w:name"), result.values("w:hyperlink", "w:anchor")]).toEqual([
      names,
      names,
    ]);
    expect(instructions(result)).toEqual([...names, "top"].map((name) => `PAGEREF ${name} \\h`));
  });

  it("numbers the captions that a loop adds, and those after them", async () => {
    const last = xml(`<w:fldSimple w:instr=" SEQ Figure \\* ARABIC ">${runs(["2"])}</w:fldSimple>`);
    const body = [...loop(p(field("SEQ Figure \\* ARABIC", "1"))), p(last), p(field("SEQ Table", "9"))];
    expect((await render(docx(...body), XS)).paragraphs).toEqual(["1", "2", "3", "4", "9"]);
  });

  it("asks for no field where a table of contents has copied a repeated heading", async () => {
    const file = docx(p(fieldStart("TOC \\o"), "${x}"), "${title}", p(fieldMark("end")), ...loop("${x}"));
    expect(await kindsOf(file)).toEqual({ title: "TEXT", xs: "LIST", "xs[]": "TEXT" });
  });

  it("is filled although its last result had several paragraphs", async () => {
    const file = docx(p("To ", fieldStart("MERGEFIELD a"), "street"), "town", p("land", fieldMark("end"), "."));
    expect((await render(file, { a: "A" })).paragraphs).toEqual(["To A."]);
  });

  it("gives way to a marker that was typed over a merge field's result", async () => {
    const result = await render(docx(p(field("MERGEFIELD a", "${b}"))), { b: "B" });
    expect([result.text, instructions(result)]).toEqual(["B", []]);
  });
});

describe("a vertical merge", () => {
  it("starts in the next row when its first one holds only tags", async () => {
    const rows = [
      [cellWith('<w:vMerge w:val="restart"/>', ""), "<#list xs as x>"],
      [cellWith("<w:vMerge/>", ""), "${x}"],
      ["</#list>", ""],
    ];
    expect((await render(docx(table(...rows)), XS)).merges(0)).toEqual(["restart", "continue", "continue"]);
  });

  it("is decided for each copy of a repeated column", async () => {
    const file = docx(table(["${r[].n}", "<#columns r.vs as v>${v?merge}</#columns>"]));
    const result = await render(file, { r: ["ab", "ab", "bb"].map((values) => ({ n: "n", vs: [...values] })) });
    expect(result.rows.map((cells) => cells.join())).toEqual(["n,a,b", "n,,", "n,b,b"]);
  });
});

describe("a marker", () => {
  it("is filled in a phonetic guide and below it", async () => {
    const ruby = `<w:r><w:ruby><w:rt>${runs(["${a}"])}</w:rt><w:rubyBase>${runs(["${", "b}"])}</w:rubyBase></w:ruby></w:r>`;
    expect((await render(docx(p(xml(ruby))), { a: "やま", b: "山" })).text).toBe("やま山");
  });

  const textBox = (text) =>
    xml(`<w:r><w:drawing><wp:anchor><w:txbxContent>${blocks([text])}</w:txbxContent></wp:anchor></w:drawing></w:r>`);

  it("may be typed around the anchor of a text box, in which a list repeats its own paragraph", async () => {
    const result = await render(docx(p("${a", textBox("${xs[]}"), "}")), { a: "A", ...XS });
    expect(result.paragraphs).toEqual(["A", "1", "2", "3"]);
  });

  it("is no field in a footnote whose deletion is tracked", async () => {
    const deleted = xml('<w:del w:id="1" w:author="A"><w:r><w:footnoteReference w:id="1"/></w:r></w:del>');
    const footnotes = `<w:footnote w:id="1">${blocks(["${gone}"])}</w:footnote>`;
    expect(await kindsOf(docxWith({ parts: { footnotes } }, p("${a}", deleted)))).toEqual({ a: "TEXT" });
  });

  it.each([
    ["${a}/items/${b}", { a: "https://example.com/v1", b: "x/y" }, "https://example.com/v1/items/x%2Fy"],
    ["https://${a}.example.com/?q=1&r", { a: "shop" }, "https://shop.example.com/?q=1&r"],
    ["http://$%7burl%7d/", undefined, "http://example/"],
  ])("can start the address %s", async (address, data, url) => {
    const link = p(xml(`<w:hyperlink r:id="link">${runs(["go"])}</w:hyperlink>`));
    const result = await render(docxWith({ links: [["link", "hyperlink", address, true]] }, link), data);
    expect(result.target(result.values("w:hyperlink", "r:id")[0])).toBe(url);
  });

  it("ticks a box that is a letter in a symbol font", async () => {
    const file = docx(p(run("£", '<w:rFonts w:ascii="Wingdings 2"/>'), "#{a}Yes"));
    expect((await render(file, { a: true })).text).toBe("RYes");
  });

  it("of rich text can repeat a row", async () => {
    expect(await kindsOf(docx(table(["${a.b?rich}"])))).toEqual({ a: "LIST", "a[].b": "RICH_TEXT" });
  });

  it("is placed by Word's menu when a document property has cut it", async () => {
    const file = word2003(blocks(["${a.b}"]), "<o:DocumentProperties><o:Title>${a</o:Title></o:DocumentProperties>");
    expect(await refusalOf(file)).toEqual([
      'document property "Title" (File > Info > Properties): ${a is never closed; add }',
    ]);
  });

  it("is no field in the list of titles that Word keeps", async () => {
    const files = {
      "docProps/app.xml": "<Properties><TitlesOfParts>${x}</TitlesOfParts><Pages>1</Pages></Properties>",
    };
    const file = docxWith({ files, rootLinks: [["app", "extended-properties", "docProps/app.xml"]] }, ...loop("${x}"));
    expect((await render(file, XS)).part("docProps/app.xml").root.children.map(({ name }) => name)).toEqual(["Pages"]);
  });
});

describe("a block", () => {
  it("leaves its header to the section that is linked to it", async () => {
    const cover = p(xml('<w:pPr><w:sectPr><w:headerReference w:type="default" r:id="h"/></w:sectPr></w:pPr>'), "cover");
    const parts = { links: [["h", "header", "h.xml"]], files: { "word/h.xml": `<w:hdr ${NAMESPACES}><w:p/></w:hdr>` } };
    const result = await render(docxWith(parts, "<#if a>", cover, "</#if>", "rest"), { a: false });
    expect(result.values("w:headerReference", "r:id")).toEqual(["h"]);
  });

  it("that is a comment takes its row along", async () => {
    expect((await render(docx(table(["<#-- note -->", ""], ["a<#-- note -->", "b"])), {})).rows).toEqual([["a", "b"]]);
  });

  it("keeps each copy editable in a protected document", async () => {
    const editable = p(xml('<w:permStart w:id="1" w:edGrp="everyone"/>'), "${x}", xml('<w:permEnd w:id="1"/>'));
    const result = await render(docx(...loop(editable)), XS);
    expect([result.values("w:permStart", "w:id"), result.values("w:permEnd", "w:id")]).toEqual(
      Array(2).fill(["1", "2", "3"]),
    );
  });

  it("keeps a prefix that a split paragraph declares", async () => {
    const paragraph = xml(`<w:p xmlns:n="urn:n">${runs(["a<#if b>"])}<w:r n:id="1"><w:t>c</w:t></w:r></w:p>`);
    expect((await render(docx(paragraph, "</#if>"), { b: true })).text).toBe("ac");
  });

  it("leaves a paragraph in a Word 2003 body whose outline it empties", async () => {
    const file = word2003(`<wx:sect><wx:sub-section>${blocks(loop("${x}"))}</wx:sub-section></wx:sect>`);
    expect((await render(file, { xs: [] })).paragraphs).toEqual([""]);
  });
});
