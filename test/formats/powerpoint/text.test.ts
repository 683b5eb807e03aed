import { describe, expect, it } from "vitest";
import { picture, text, title } from "../../../scripts/examples/deck.js";
import { compile } from "../../../src/index.js";
import { failure, kindsOf } from "../../support/render.js";
import { png, PLACEHOLDER } from "../../support/word.js";
import { all, attributes } from "../excel/read-workbook.js";
import { fill, pptx, pptxWith } from "./read-deck.js";

const shown = async (paragraphs, data) => (await fill(pptx([text(paragraphs)]), data)).paragraphs;
const linkTo =
  (address, words) =>
  ({ file, name }) =>
    `<a:r><a:rPr><a:hlinkClick r:id="${file.link(name, "hyperlink", address, { external: true })}"/></a:rPr><a:t>${words}</a:t></a:r>`;
const sizeOf = ({ root }) =>
  ["off", "ext"].flatMap((name) =>
    Object.values(all(all(root, "pic")[0], name)[0].attributes).map((emu) => emu / 12700),
  );

describe("text", () => {
  it("joins split markers, and keeps data as text", async () => {
    expect(await shown([["Dear $", "{na", "me}!"]], { name: "<A> & B\nC" })).toEqual(["Dear <A> & B\nC!"]);
  });

  it("repeats a paragraph, and keeps one when the list is empty", async () => {
    expect(await shown(["Top", "${points[]}"], { points: ["a", "b"] })).toEqual(["Top", "a", "b"]);
    expect(await shown(["${points[]}"], { points: [] })).toEqual([""]);
  });

  it.each([
    [["A<#if on>B<#else>C</#if>D"], ["ABD"], ["ACD"]],
    [["<#if on>", "A", "<#else>", "B", "</#if>"], ["A"], ["B"]],
    [["<#if on>A", "B</#if>", "C"], ["A", "B", "C"], ["C"]],
    [["A<#if on>B", "C</#if>D"], ["AB", "CD"], ["AD"]],
    [["<#if on>", "A", "B</#if>C"], ["A", "BC"], ["C"]],
    [
      ["<#list 1..3 as n>", "${n}<#if on && n == 2><#break></#if>", "</#list>"],
      ["1", "2"],
      ["1", "2", "3"],
    ],
    [["<#-- a", "note -->", "<#macro hi>Hi</#macro><#if on><@hi/></#if>"], ["Hi"], [""]],
  ])("covers what stands between the tags of %j", async (paragraphs, on, off) => {
    expect([await shown(paragraphs, { on: true }), await shown(paragraphs, { on: false })]).toEqual([on, off]);
  });

  it("ticks boxes, and makes choices of labelled ones", async () => {
    expect(await shown(["☐ #{size} Small; #{size} Large"], { size: ["Large"] })).toEqual(["☐ Small; ☑ Large"]);
  });

  it("fills notes, layouts and alt text", async () => {
    const file = pptxWith(
      { layout: ["${company}"] },
      { shapes: [text("x", { alt: "Of ${name}" })], notes: "On ${name}" },
    );
    const deck = await fill(file, { company: "Acme", name: 'A "B"' });
    expect([deck.notes, attributes(deck.root, "cNvPr", "descr")[1]]).toEqual(['On A "B"', 'Of A "B"']);
    expect(deck.files["ppt/slideLayouts/slideLayout1.xml"].toString()).toContain(">Acme<");
  });

  it("fills link addresses and ?link, and refuses other schemes", async () => {
    const file = pptx([text([[linkTo("https://example.com/$%7bid%7d", "see"), "${url?link('more')}"]])]);
    const deck = await fill(file, { id: "a/b", url: "https://example.org/" });
    expect([deck.links, deck.paragraphs]).toEqual([["https://example.com/a%2Fb", "https://example.org/"], ["seemore"]]);
    expect(deck.text).not.toContain("%7b");
    expect((await failure(fill(file, { id: "a", url: "file:///notes" }))).code).toBe("INVALID_DATA");
  });
});

describe("rich text", () => {
  it("becomes formatted runs and lists", async () => {
    const notes = "**Bold** [link](https://example.com/)\n\n- one\n  - inner\n\n3. three";
    const { paragraphs, root, links } = await fill(pptx(["${notes?markdown}"]), { notes });
    expect([paragraphs, links]).toEqual([["Bold link", "one", "inner", "three"], ["https://example.com/"]]);
    expect(attributes(root, "pPr", "lvl")).toEqual([undefined, "0", "1", "0"]);
    expect([attributes(root, "rPr", "b")[0], attributes(root, "buAutoNum", "startAt")]).toEqual(["1", ["3"]]);
  });

  it("counts a list down, and in letters", async () => {
    const a = '<ol reversed><li>b<li>a</ol><ol type="a"><li>c</ol>';
    const { root } = await fill(pptx(["${a?rich}"]), { a });
    expect(attributes(root, "buAutoNum", "startAt")).toEqual(["2", "1", "1"]);
    expect(attributes(root, "buAutoNum", "type")).toEqual(["arabicPeriod", "arabicPeriod", "alphaLcPeriod"]);
  });

  it("joins the text around it, and no other", async () => {
    const paragraphs = ["A ${a?rich} Z", "<#if on>B</#if>${a?rich}"];
    expect(await shown(paragraphs, { a: "<p>1</p><p>2</p>", on: false })).toEqual(["A 1", "2 Z", "1", "2"]);
  });

  it("says when a table or picture is only shown as words", async () => {
    const warnings = [];
    const a = '<table><tr><td>1</td><td>2</td></tr></table><img alt="Logo">';
    const { paragraphs } = await fill(pptx(["${a?rich}"]), { a }, { onWarning: ({ code }) => warnings.push(code) });
    expect([paragraphs, warnings[0]]).toEqual([["1\t2", "Logo"], "RICH_TEXT_SIMPLIFIED"]);
  });
});

describe("a picture", () => {
  const at = [0, 0, 100, 100];
  const photo = png(8, 4);

  it.each([
    ["a picture's alt text", picture(PLACEHOLDER, { at, alt: "@{photo}" })],
    ["a shape's only text", text("@{photo}", { at })],
  ])("in %s fits inside", async (_, shape) => {
    const deck = await fill(pptx([shape]), { photo: photo.toString("base64") });
    expect([deck.pictures, sizeOf(deck)]).toEqual([[photo], [0, 25, 100, 50]]);
  });

  it("takes a placeholder's frame from the layout", async () => {
    expect(sizeOf(await fill(pptx([title("@{photo}")]), { photo: photo.toString("base64") }))).toEqual([
      416, 28, 128, 64,
    ]);
  });

  it("is stored once for all slides, and leaves nothing when absent", async () => {
    const file = pptx([title("${names[]}"), picture(PLACEHOLDER, { alt: "@{photo!}" })]);
    const media = async (data) => Object.keys((await fill(file, data)).files).filter((name) => name.includes("media"));
    expect(await media({ names: ["a", "b"], photo: photo.toString("base64") })).toHaveLength(1);
    expect(await media({ names: ["a"] })).toEqual([]);
  });

  it("may be a code", async () => {
    expect(await kindsOf(pptx(["@{url?qr}"]))).toEqual({ url: "TEXT" });
    expect((await fill(pptx(["@{url?qr}"]), { url: "x" })).pictures).toHaveLength(1);
  });
});

it.each([
  [["x", text(["a", "${a +}"])], 'slide 1, shape "Text 3", paragraph 2'],
  [["See @{photo}"], 'slide 1, shape "Text 2"'],
  [["${a[]}<#if b><#break></#if>"], 'slide 1, shape "Text 2"'],
  [["${a?document}"], 'slide 1, shape "Text 2"'],
  [["<#if a>"], 'slide 1, shape "Text 2"'],
  [['<#include "x">'], 'slide 1, shape "Text 2"'],
  [["<#columns a as b>${b}</#columns>"], 'slide 1, shape "Text 2"'],
  [[text(["<#macro m>a", "b</#macro>"])], 'slide 1, shape "Text 2", paragraph 1'],
])("a fault names the slide and shape (%#)", async (shapes, location) => {
  expect((await failure(compile(pptx(shapes)))).problems.map((problem) => problem.location)).toEqual([location]);
});

it("?fill colours a shape of one paragraph, and else highlights the text", async () => {
  const { root } = await fill(pptx(["${a?fill('red')}", "${list[]?fill('blue')}"]), { a: "x", list: ["y"] });
  const coloursIn = (name) => all(root, name).map((node) => attributes(node, "srgbClr", "val"));
  expect([coloursIn("spPr"), coloursIn("highlight")]).toEqual([[["FF0000"], []], [["0000FF"]]]);
});

it("?width sizes a picture around the shape's centre", async () => {
  const file = pptx([text("@{photo?width(25.4)}", { at: [0, 0, 100, 100] })]);
  expect(sizeOf(await fill(file, { photo: png(8, 4).toString("base64") }))).toEqual([14, 32, 72, 36]);
});

it("takes a closed condition in alt text for the shape's", async () => {
  expect((await fill(pptx([text("Paid", { alt: "<#if paid> </#if>" })]), { paid: false })).paragraphs).toEqual([]);
});
