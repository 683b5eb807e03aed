import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/index.js";
import { readResult, relationshipsOf, unzip } from "../../../support/read-result.js";
import { render, warningsOf } from "../../../support/render.js";
import {
  blocks,
  cell,
  docx,
  docxWith,
  p,
  picture,
  PLACEHOLDER,
  relationships,
  run,
  table,
  xml,
} from "../../../support/word.js";

const XS = { xs: ["1", "2", "3"] };
const loop = (...body) => ["<#list xs as x>", ...body, "</#list>"];
const start = xml('<w:bookmarkStart w:id="1" w:name="mark"/>');
const end = xml('<w:bookmarkEnd w:id="1"/>');

describe("what a block copies", () => {
  it("gets fresh ids, and the first copy keeps the template's", async () => {
    const control = xml(
      `<w:sdt><w:sdtPr><w:id w:val="2"/></w:sdtPr><w:sdtContent>${run("${x}").markup}</w:sdtContent></w:sdt>`,
    );
    const shape = xml('<w:r><w:pict><v:shape id="s"/></w:pict></w:r>');
    const result = await render(
      docx(...loop(xml('<w:p w14:paraId="0A"/>'), p(start, control, end, picture({ id: 3 }), shape))),
      XS,
    );
    expect([
      result.values("w:bookmarkStart", "w:name")[0],
      result.values("wp:docPr", "id")[0],
      result.values("w:id")[0],
    ]).toEqual(["mark", "3", "2"]);
    expect([result.all("w:bookmarkStart").length, result.pictures().length]).toEqual([3, 3]);
  });

  it.each([[[]], [XS.xs]])("keeps a bookmark whole that has one end in it, for %j", async (xs) => {
    for (const body of [
      [p(start), ...loop(p("${x}", end))],
      [table([p(start, "${xs[]}")]), p(end)],
      [p("<#list xs as x>", start), "${x}", p("</#list>", end)],
    ]) {
      expect((await render(docx(...body), { xs })).values("w:bookmarkStart", "w:name")).toEqual(["mark"]);
    }
  });

  it("writes a bookmark's end that has no start only once", async () => {
    const template = await compile(docx(...loop(p("${x}", end))));
    expect(readResult(await template.render(XS)).values("w:bookmarkEnd", "w:id")).toEqual(["1"]);
  });

  it("keeps a comment in the first copy", async () => {
    const commented = xml(
      `<w:commentRangeStart w:id="0"/>${run("${x}").markup}<w:commentRangeEnd w:id="0"/><w:r><w:commentReference w:id="0"/></w:r>`,
    );
    const result = await render(docxWith({ parts: { comments: '<w:comment w:id="0"/>' } }, ...loop(p(commented))), XS);
    expect(
      ["w:commentRangeStart", "w:commentRangeEnd", "w:commentReference"].map((name) => result.all(name).length),
    ).toEqual([1, 1, 1]);
  });

  it("gets footnotes of its own, which see the loop's item", async () => {
    const note = (id, text) => `<w:footnote w:id="${id}">${blocks([text])}</w:footnote>`;
    const reference = (id) => xml(`<w:r><w:footnoteReference w:id="${id}"/></w:r>`);
    const footnotes = note(0, "separator") + note(1, "on ${a.n}") + note(2, "last");
    const result = await render(
      docxWith({ parts: { footnotes } }, table([p("${a[].n}", reference(1))]), p(reference(2))),
      { a: [{ n: "A" }, { n: "B" }] },
    );
    expect(result.values("w:footnoteReference", "w:id")).toEqual(["1", "2", "3"]);
    expect(result.part("word/footnotes.xml").paragraphs).toEqual(["separator", "on A", "on B", "last"]);
  });

  it("gets headers of its own with a section break", async () => {
    const sectionBreak = p(
      xml('<w:pPr><w:sectPr><w:headerReference w:type="default" r:id="rIdOwn"/></w:sectPr></w:pPr>'),
      "Dear ${x}",
    );
    const header = docxWith({ parts: { header: blocks([p("For ${x}", picture())]) } });
    const files = {
      "word/own.xml": unzip(header)["word/header.xml"],
      "word/_rels/own.xml.rels": relationships([["rIdPicture", "image", "media/image1.png"]]),
      "word/media/image1.png": PLACEHOLDER,
    };
    const result = await render(
      docxWith({ files, links: [["rIdOwn", "header", "own.xml"]] }, ...loop(sectionBreak), ""),
      XS,
    );
    const headers = result.values("w:headerReference", "r:id").map((id) => result.part(result.target(id)));
    expect(headers.map(({ text }) => text)).toEqual(["For 1", "For 2", "For 3"]);
    expect([headers[2].pictures(), result.files["word/own.xml"]]).toEqual([[PLACEHOLDER], undefined]);
  });

  it("gets a chart of its own, with its workbook", async () => {
    const chart = xml('<w:r><w:drawing><c:chart xmlns:c="chart" r:id="rIdChart"/></w:drawing></w:r>');
    const files = {
      "word/charts/chart1.xml": "<chart/>",
      "word/charts/_rels/chart1.xml.rels": relationships([["rId1", "package", "../book.xml"]]),
      "word/book.xml": "<book/>",
    };
    const result = await render(
      docxWith({ files, links: [["rIdChart", "chart", "charts/chart1.xml"]] }, ...loop(p(chart, "${x}"))),
      XS,
    );
    const books = result
      .values("c:chart", "r:id")
      .map((id) => relationshipsOf(result.files, result.target(id))[0].target);
    expect(new Set(books).size).toBe(3);
  });

  it("brings a macro's picture to the header that calls it", async () => {
    const file = docxWith(
      { parts: { header: blocks(["<@logo/>"]) } },
      p("<#macro logo>", picture(), "</#macro>"),
      "Body",
    );
    expect((await render(file, {})).part("word/header.xml").pictures()).toEqual([PLACEHOLDER]);
  });
});

describe("a numbered list in a block", () => {
  const level = (index) => `<w:lvl w:ilvl="${index}"><w:start w:val="1"/><w:numFmt w:val="decimal"/></w:lvl>`;
  const numbering = `<w:abstractNum w:abstractNumId="0">${level(0)}${level(1)}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
  const styles = '<w:style w:styleId="N"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>';
  const item = (index = 0) =>
    p(xml(`<w:pPr><w:numPr><w:ilvl w:val="${index}"/><w:numId w:val="1"/></w:numPr></w:pPr>`), "item");
  const styled = p(xml('<w:pPr><w:pStyle w:val="N"/></w:pPr>'), "item");
  const build = (...body) => docxWith({ parts: { numbering, styles } }, ...body);

  it.each([
    ["restarts with several items", loop(item(), item()), "112233"],
    ["restarts when its style numbers it", loop(styled, styled), "112233"],
    ["restarts in the loop around a repeated item", loop("<#list 1..2 as i>", item(), "</#list>"), "112233"],
    ["keeps counting with one item", loop(item(), "text"), "111"],
    ["keeps counting with one item and its subitems", loop(item(), item(1)), "111111"],
    [
      "keeps counting with one item in each branch",
      loop("<#if x?is_first>", item(), "<#else>", item(), "</#if>"),
      "111",
    ],
    ["keeps counting when it starts outside", [item(), ...loop(item(), item())], "1111111"],
    [
      "restarts under a heading, although it is used outside",
      [item(), ...loop("${x}", item(), item()), item()],
      "12233441",
    ],
    [
      "restarts in each of two loops",
      [...loop("${x}", item(), item()), ...loop("${x}", item(), item())],
      "223344556677",
    ],
  ])("%s", async (_, body, ids) => {
    expect((await render(build(...body), XS)).values("w:numId").join("")).toBe(ids);
  });

  it("counts apart from a list that goes on outside it", async () => {
    const result = (await render(build(item(), ...loop("${x}", item(), item()), item()), XS)).part(
      "word/numbering.xml",
    );
    expect(result.values("w:abstractNum", "w:abstractNumId")).toEqual(["0", "1"]);
    expect(result.values("w:abstractNumId")).toEqual(["0", "1", "1", "1"]);
  });

  it("tells each new list to start again, and leaves the numbering alone when there is none", async () => {
    const file = build(...loop(item(), item()));
    expect((await render(file, XS)).part("word/numbering.xml").values("w:startOverride")).toEqual(["1", "1", "1", "1"]);
    expect((await render(file, { xs: ["1"] })).files["word/numbering.xml"]).toEqual(unzip(file)["word/numbering.xml"]);
  });
});

describe("tracked changes", () => {
  const by = 'w:id="9" w:author="A"';
  const deleted = xml(`<w:del ${by}>${start.markup}<w:r><w:delText>old</w:delText></w:r></w:del>`);
  const file = docx(
    p(
      "${",
      deleted,
      xml(`<w:ins ${by}>${run("na").markup}</w:ins>`),
      end,
      xml(`<w:r><w:rPr><w:rPrChange ${by}/></w:rPr><w:t>me}</w:t></w:r>`),
    ),
    p(xml(`<w:pPr><w:rPr><w:del ${by}/></w:rPr></w:pPr>`), "run "),
    "on",
    xml(`<w:tbl><w:tr><w:trPr><w:del ${by}/></w:trPr>${cell("gone").markup}</w:tr></w:tbl>`),
  );

  it("are accepted, with a warning", async () => {
    const result = await render(file, { name: "N" });
    expect([result.paragraphs, result.files["word/document.xml"].includes("w:author")]).toEqual([
      ["N", "run on"],
      false,
    ]);
    expect(await warningsOf(file)).toEqual([
      "TRACKED_CHANGES body: The template has tracked changes. They count as accepted.",
    ]);
  });
});

describe("a likely mistake", () => {
  it.each([
    [docx("{{name}}"), "NOT_A_MARKER body, paragraph 1: {{name}} is not a marker. Type ${name} to make it a field."],
    [docx("{name}"), "NOT_A_MARKER body, paragraph 1: {name} is not a marker. Type ${name} to make it a field."],
    [
      docx("${a} {b}", "＄｛name｝"),
      "FULL_WIDTH_MARKER body, paragraph 2: ＄｛name｝ has full-width signs, so it is not filled. Type ${name} instead.",
    ],
    [docx("${name} ${Name}"), expect.stringContaining('"Name"')],
    [
      docxWith({ parts: { comments: `<w:comment>${blocks([p("${", "x}")])}</w:comment>` } }, "a"),
      "MARKER_NOT_FILLED a comment: ${x} stands in a comment, where markers are not filled.",
    ],
    [
      docx(p(xml('<w:fldSimple w:instr="REF ${x}"/>'))),
      "MARKER_NOT_FILLED body, paragraph 1: ${x} stands in a field code, where markers are not filled.",
    ],
  ])("gets a warning (%#)", async (file, warning) => {
    expect(await warningsOf(file)).toEqual([warning]);
  });
});
