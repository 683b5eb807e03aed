import { describe, expect, it } from "vitest";
import { failure, kindsOf, refusalOf, render } from "../../../support/render.js";
import {
  blocks,
  cell,
  docx,
  docxWith,
  p,
  picture,
  PLACEHOLDER,
  png,
  table,
  word2003,
  xml,
} from "../../../support/word.js";

const PHOTO = png(200, 100);
const photo = PHOTO.toString("base64");
const pngFiles = ({ files }) => Object.keys(files).filter((name) => name.endsWith(".png")).length;

describe("a picture marker", () => {
  it.each([
    ["the picture before it", [p(picture(), "@{photo}")], [""]],
    ["the picture that ends the paragraph before", [p("a", picture(), " "), "", "@{photo}", "z"], ["a ", "", "z"]],
    ["the picture whose alt text it is", [p(picture({ alt: "@{photo}" }))], [""]],
  ])("fits its picture into the frame of %s", async (_, body, paragraphs) => {
    const result = await render(docx(...body), { photo });
    expect([result.pictures(), result.frames(), result.paragraphs]).toEqual([
      [PHOTO],
      [[2000000, 1000000]],
      paragraphs,
    ]);
    expect([pngFiles(result), result.values("wp:docPr", "descr")]).toEqual([1, [""]]);
  });

  it("leaves a picture without a marker, although it shares the placeholder's file", async () => {
    const result = await render(docx(p(picture(), picture({ id: 2 }), "@{photo}")), { photo });
    expect(result.pictures()).toEqual([PLACEHOLDER, PHOTO]);
  });

  it("does not bind across a cell's edge", async () => {
    const result = await render(docx(table([p(picture()), "@{photo}"])), { photo });
    expect(result.pictures()).toEqual([PLACEHOLDER, PHOTO]);
  });

  it("inserts at natural size without a placeholder, but no wider than the column", async () => {
    expect((await render(docx("@{photo}"), { photo })).frames()).toEqual([[1905000, 952500]]);
    expect((await render(docx(table(["@{photo}"])), { photo })).frames()).toEqual([[1132840, 566420]]);
  });

  it("leaves no picture when an optional one is absent", async () => {
    const result = await render(
      docx(p("a", picture(), "@{photo!}"), p(picture({ id: 2 }), "<#if other??>@{other}</#if>")),
      {},
    );
    expect([result.pictures(), pngFiles(result)]).toEqual([[], 0]);
  });

  it("leaves no picture when a setting makes it optional", async () => {
    const result = await render(docx("@{photo}"), {}, { compile: { fields: [{ path: "photo", required: false }] } });
    expect(result.pictures()).toEqual([]);
  });

  it("stores equal bytes once, in rows and headers alike", async () => {
    const file = docxWith(
      { parts: { header: blocks(["@{logo}"]) } },
      table(["${xs[].n}", cell(p(picture(), "@{xs.photo}"))]),
    );
    const xs = [photo, png(10, 20).toString("base64"), `data:image/png;base64,${photo}`].map((value) => ({
      n: "n",
      photo: value,
    }));
    const result = await render(file, { xs, logo: photo });
    expect([result.pictures(), result.part("word/header.xml").pictures(), pngFiles(result)]).toEqual([
      [PHOTO, png(10, 20), PHOTO],
      [PHOTO],
      2,
    ]);
  });

  it("works in Word 2003, where a later picture needs the data of a replaced one", async () => {
    const shape = (id) =>
      `<v:shape id="${id}" style="position:absolute;width:100pt;height:100pt"><v:imagedata src="wordml://1.png"/></v:shape>`;
    const data = `<w:binData w:name="wordml://1.png">${PLACEHOLDER.toString("base64")}</w:binData>`;
    const first = xml(`<w:r><w:pict>${data}${shape("a")}</w:pict></w:r>`);
    const file = word2003(
      blocks([
        p(first, "@{photo}"),
        "<#list 1..2 as i>",
        p(xml(`<w:r><w:pict>${shape("b")}</w:pict></w:r>`)),
        "</#list>",
      ]),
    );
    const result = await render(file, { photo });
    const stored = new Map(
      result.all("w:binData").map(({ attributes, text }) => [attributes["w:name"], Buffer.from(text, "base64")]),
    );
    expect(result.values("v:imagedata", "src").map((name) => stored.get(name))).toEqual([
      PHOTO,
      PLACEHOLDER,
      PLACEHOLDER,
    ]);
    expect(result.values("v:shape", "style")[0]).toBe("width:100pt;height:50pt;position:absolute");

    const converted = await render(file, { photo }, { format: "DOCX" });
    expect(converted.values("v:imagedata", "r:id").map((id) => converted.files[converted.target(id)])).toEqual([
      PHOTO,
      PLACEHOLDER,
      PLACEHOLDER,
    ]);
  });
});

describe("a code", () => {
  it("is drawn from a text field", async () => {
    const file = docx(p(picture(), "@{url?qr}"), "@{sku?barcode('ean13')}");
    expect(await kindsOf(file)).toEqual({ url: "TEXT", sku: "TEXT" });
    const result = await render(file);
    expect([result.pictures().length, result.frames()[0]]).toEqual([2, [2000000, 2000000]]);
  });

  it("names the field whose text it cannot hold", async () => {
    const { code, problems } = await failure(render(docx("@{sku?barcode('ean13')}"), { sku: "abc" }));
    expect([code, problems.map(({ path }) => path)]).toEqual(["INVALID_DATA", ["sku"]]);
  });

  it("is refused with the nearest known kind", async () => {
    expect((await refusalOf(docx("@{sku?barcode('code182')}")))[0]).toContain('Did you mean "code128"?');
  });
});

describe("rich text", () => {
  it.each([
    ["${v?rich}", "<p>a</p><ul><li>b</li></ul>", ["a", "b"]],
    ["Note: ${v?rich}.", "<b>a</b>", ["Note: a."]],
    ["Note: ${v?rich}.", "<p>a</p><h1>b</h1><p>c</p>", ["Note: a", "b", "c."]],
    ["<#list 1..2 as i>${v?markdown}</#list>", "a", ["a", "a"]],
    ["${v?rich}", "", [""]],
  ])("takes its place in %s: %s", async (typed, v, paragraphs) => {
    for (const file of [docx(table([typed])), word2003(blocks([typed]))])
      expect((await render(file, { v })).paragraphs).toEqual(paragraphs);
  });

  it("gets a paragraph after its table only where Word needs one", async () => {
    const v = "<table><tr><td>a</td></tr></table>";
    const bodies = [["${v?rich}", "z"], ["${v?rich}", table(["z"])], [table(["${v?rich}", "z"])]];
    const results = await Promise.all(bodies.map((body) => render(docx(...body), { v })));
    expect(results.map(({ text }) => text)).toEqual(["a\nz", "a\n\nz", "a\n\nz"]);
  });

  it("brings its lists, links and pictures", async () => {
    const v = `<ol><li><a href="https://example.com">a</a> <a href="javascript:x">b</a></li></ol><ol><li><img src="data:image/png;base64,${photo}" width="100"></li></ol>`;
    const result = await render(docx("${v?rich}"), { v });
    expect([
      new Set(result.values("w:numId")).size,
      result.all("w:hyperlink").length,
      result.pictures(),
      result.frames(),
    ]).toEqual([2, 1, [PHOTO], [[952500, 476250]]]);
  });
});
