import { unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { picture, table, text, title } from "../../../scripts/examples/deck.js";
import { compile } from "../../../src/index.js";
import { failure } from "../../support/render.js";
import { PLACEHOLDER } from "../../support/word.js";
import { all, attributes, textOf } from "../excel/read-workbook.js";
import { fill, pptx, pptxWith } from "./read-deck.js";

const jumpTo = (number) =>
  text([
    [
      ({ file, name }) =>
        `<a:r><a:rPr><a:hlinkClick r:id="${file.link(name, "slide", `ppt/slides/slide${number}.xml`)}" action="ppaction://hlinksldjump"/></a:rPr><a:t>go</a:t></a:r>`,
    ],
  ]);
const sections = (byName) =>
  '<p:extLst><p:ext uri="{521415D9-36F7-43E2-AB2F-B90AF26B5E84}"><p14:sectionLst xmlns:p14="http://schemas.microsoft.com/office/powerpoint/2010/main">' +
  Object.entries(byName)
    .map(
      ([name, id]) => `<p14:section name="${name}"><p14:sldIdLst><p14:sldId id="${id}"/></p14:sldIdLst></p14:section>`,
    )
    .join("") +
  "</p14:sectionLst></p:ext></p:extLst>";
const shops = [
  { name: "A", open: true },
  { name: "B", open: false },
];

describe("repeated slides", () => {
  it("follow the list in the title, each with its notes, in their section", async () => {
    const slide = {
      shapes: [title("${shops[].name}"), "${shops?counter} ${shops[].open}"],
      notes: "On ${shops[].name}",
    };
    const deck = await fill(pptxWith({ extend: () => sections({ One: 256, Two: 257 }) }, slide, ["End"]), {
      shops: [
        { name: "A", open: "y" },
        { name: "B", open: "n" },
      ],
    });
    expect(deck.texts).toEqual(["A|1 y", "B|2 n", "End"]);
    expect(deck.slides.map(({ notes }) => notes)).toEqual(["On A", "On B", undefined]);
    expect(deck.sections).toEqual([
      ["One", [1, 2]],
      ["Two", [3]],
    ]);
  });

  it("take a condition on the item, in any stacking order", async () => {
    expect((await fill(pptx(["</#if>", title("${shops[].name}"), "<#if shops[].open>"]), { shops })).texts).toEqual([
      "A",
    ]);
  });

  it("follow what the slide itself assigns, which is no field", async () => {
    const lists = ["<#assign all = shops some = all?filter(s -> s.open)>", title("${some[].name}")];
    const typed = ["<#assign some = shops?filter(s -> s.open)>", "<#list some as s>", title("${s.name}"), "</#list>"];
    const condition = ["<#assign shown = shops[].open>", "<#if shown>", title("${shops[].name}"), "</#if>"];
    for (const shapes of [lists, typed, condition]) expect((await fill(pptx(shapes), { shops })).texts).toEqual(["A"]);
    const preset = pptx(["<#if !name??>", '<#assign name = "None">${name}', "</#if>"]);
    expect((await fill(preset, {})).texts).toEqual(["None"]);
  });

  it("keep such a name as a field in a stored version, and say so", async () => {
    const { fields: storedFields } = await compile(pptx(["<#if shown>", "${count + 1}", "</#if>"]));
    const file = pptx(["<#assign shown = count gt 1>", "<#if shown>", "${count + 1}", "</#if>"]);
    const { fields, warnings } = await compile(file, { storedFields });
    expect([fields.map(({ path }) => path), warnings.map(({ code }) => code)]).toEqual([
      ["shown", "count"],
      ["ASSIGNED_TOO_LATE"],
    ]);
  });

  it("page a long table", async () => {
    const file = pptx([table([["N"], ["${page[]}"]]), "<#list items?chunk(2) as page>", "</#list>"]);
    expect((await fill(file, { items: ["a", "b", "c"] })).slides.map(({ rows }) => rows.join())).toEqual([
      "N,a,b",
      "N,c",
    ]);
  });

  it("keep links within their copy, and lose those to dropped slides", async () => {
    const file = pptx(
      [jumpTo(3)],
      ["<#list shops as s>", "${s.name}", jumpTo(3)],
      ["<#if s.open>", jumpTo(2), "</#if>", "</#list>"],
    );
    const deck = await fill(file, { shops: [...shops, shops[0]] });
    expect(deck.slides.map(({ links }) => links)).toEqual([[3], [3], [2], [], [6], [5]]);
    expect(deck.texts[3]).toBe("B|go");
  });

  it("repeat together when neighbours name one list, and stop at a break", async () => {
    const pair = pptx([title("${shops[].name}")], [title("More on ${shops[].name}")]);
    const names = shops.map(({ name }) => ({ name }));
    expect((await fill(pair, { shops: names })).texts).toEqual(["A", "More on A", "B", "More on B"]);
    const stopping = pptx(["<#list shops as s>", "<#if !s.open><#break></#if>", "${s.name}", "</#list>"]);
    expect((await fill(stopping, { shops })).texts).toEqual(["A"]);
  });

  it("see what a shape of tags assigns", async () => {
    expect((await fill(pptx([title("${n}"), "<#assign n = 2 * 3>"]))).texts).toEqual(["6"]);
  });
});

describe("a condition", () => {
  it("chooses between slides", async () => {
    const file = pptx(["<#if on>", "A"], ["<#else>", "B"], ["C", "</#if>"]);
    expect([(await fill(file, { on: true })).texts, (await fill(file, { on: false })).texts]).toEqual([
      ["A"],
      ["B", "C"],
    ]);
  });

  it("leaves no trace of a dropped slide", async () => {
    const extend = (file) => {
      const titles =
        '<TitlesOfParts><vt:vector size="1" baseType="lpstr"><vt:lpstr>Secret</vt:lpstr></vt:vector></TitlesOfParts>';
      const properties = `<Properties xmlns="urn:properties" xmlns:vt="urn:docPropsVTypes"><Slides>2</Slides>${titles}</Properties>`;
      file.link("", "extended-properties", file.add("docProps/app.xml", "extended-properties", properties));
      file.link("", "thumbnail", file.add("docProps/thumbnail.png", "image/png", PLACEHOLDER));
      const show =
        '<p:custShowLst><p:custShow name="All" id="0"><p:sldLst><p:sld r:id="slide1"/><p:sld r:id="slide2"/></p:sldLst></p:custShow></p:custShowLst>';
      return show + sections({ Secret: 256, Open: 257 });
    };
    const secret = { shapes: ["<#if on>", title("Secret"), picture(PLACEHOLDER), "</#if>"], notes: "Secret" };
    const deck = await fill(pptxWith({ extend }, secret, [title("${name}")]), { on: false, name: "Open" });
    expect(deck.text).not.toContain("Secret");
    expect(Object.keys(deck.files).filter((name) => /png|notesSlides/.test(name))).toEqual([]);
    expect([all(deck.main, "sld").length, textOf(deck.roots["docProps/app.xml"])]).toEqual([1, "1Slide Titles1Open"]);
  });

  it("in alt text drops the shape with its picture and animations", async () => {
    const effect = (id) =>
      `<p:par><p:cTn id="${id}"><p:childTnLst><p:set><p:cBhvr><p:cTn id="1${id}"/><p:tgtEl><p:spTgt spid="${id}"/></p:tgtEl></p:cBhvr></p:set></p:childTnLst></p:cTn></p:par>`;
    const after = `<p:timing><p:tnLst><p:par><p:cTn id="1"><p:childTnLst>${effect(2)}${effect(3)}</p:childTnLst></p:cTn></p:par></p:tnLst><p:bldLst><p:bldP spid="2" grpId="0"/></p:bldLst></p:timing>`;
    const file = pptx({ shapes: [text("Paid", { alt: "<#if a>" }), picture(PLACEHOLDER, { alt: "<#if b>" })], after });
    const targets = async (a, b) => attributes((await fill(file, { a, b })).root, "spTgt", "spid");
    expect([await targets(true, true), await targets(false, true)]).toEqual([["2", "3"], ["3"]]);
    expect((await fill(file, { a: false, b: false })).text).not.toMatch(/timing|Paid|media/);
  });

  it("cannot share a slide with the end of another", async () => {
    const { problems } = await failure(compile(pptx(["<#if a>"], ["</#if>", "<#if b>"], ["</#if>"])));
    expect(problems).toMatchObject([{ code: "MISPLACED_TAG", location: 'slide 2, shape "Text 3"' }]);
  });
});

describe("files", () => {
  const retyped = (type) => {
    const files = unzipSync(pptx(["${a}"]));
    const types = Buffer.from(files["[Content_Types].xml"])
      .toString()
      .replace(/application[^"]*presentation\.main/, type);
    return zipSync({ ...files, "[Content_Types].xml": Buffer.from(types) });
  };

  it("without markers keep every part", async () => {
    const file = pptx({ shapes: ["Plain", picture(PLACEHOLDER)], notes: "n" });
    expect(unzipSync(await (await compile(file)).render({}))).toEqual(unzipSync(file));
  });

  it("give a .pptx of a .potx", async () => {
    const { text: xml } = await fill(
      retyped("application/vnd.openxmlformats-officedocument.presentationml.template.main"),
      { a: "x" },
    );
    expect(xml).toContain("presentation.main+xml");
  });

  it.each([
    ["has macros", retyped("application/vnd.ms-powerpoint.presentation.macroEnabled.main")],
    [
      ".ppt file",
      Buffer.concat([Buffer.from("d0cf11e0", "hex"), Buffer.from("PowerPoint Document\0Current User\0", "utf16le")]),
    ],
    [
      "OpenDocument",
      zipSync({
        mimetype: Buffer.from("application/vnd.oasis.opendocument.presentation"),
        "content.xml": Buffer.from("<a/>"),
      }),
    ],
    ["Keynote", zipSync({ "Index/Document.iwa": Buffer.from("x") })],
  ])("are refused with advice: %s", async (words, file) => {
    const { code, message } = await failure(compile(file));
    expect([code, message]).toEqual(["UNSUPPORTED_FORMAT", expect.stringMatching(new RegExp(`${words}.*PowerPoint`))]);
  });
});
