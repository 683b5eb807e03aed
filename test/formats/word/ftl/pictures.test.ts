import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { compile } from "../../../../src/engine/compile.js";
import { relationshipsOf } from "../../../support/read-result.js";
import { flatOpc, picture, png, relationships, word2003 } from "../../../support/word.js";
import { kindsOf, render, text } from "./render-ftl.js";

const [first, second] = [png(2, 2), png(3, 3)];
const jpeg = await sharp(first).jpeg().toBuffer();
const base64 = (bytes) => bytes.toString("base64");

describe("pictures in Word 2003 XML", () => {
  const frame = (content, name = "wordml://1.png") =>
    `<w:p><w:r><w:pict><w:binData w:name="${name}">\n${content}\n</w:binData>` +
    `<v:shape id="s"><v:imagedata src="${name}"/></v:shape></w:pict></w:r></w:p>`;
  const shown = (result) =>
    result.values("v:imagedata", "src").map((source) => {
      const named = result.all("w:binData").filter(({ attributes }) => attributes["w:name"] === source);
      return [named.length, source.split(".").at(-1), named[0].text];
    });

  it.each([
    ["${photo}", "IMAGE!"],
    ["${photo!}", "IMAGE"],
    ["${photo?if_exists}", "IMAGE"],
    ["${photo?replace('data:image/png;base64,', '')}", "IMAGE!"],
    ["<#if photo?? && photo != ''>${photo}</#if>", "IMAGE"],
    ["<#if (photo!'')?trim?length gt 0>${photo}</#if>", "IMAGE"],
    ["<#if photo == ''><#else>${photo}</#if>", "IMAGE"],
  ])("takes %s for a picture", async (content, kind) => {
    expect(kindsOf(await compile(word2003(frame(content))))).toEqual({ photo: kind });
  });

  it.each(["wordml://1.png", "wordml://${x_index}.png"])("shows each picture of a loop named %s", async (name) => {
    const file = word2003(`<#list xs as x>${frame("${x}", name)}</#list>`);
    const data = { xs: [first, jpeg, second].map(base64) };
    const result = await render(file, data);
    expect(shown(result)).toEqual([
      [1, "png", base64(first)],
      [1, "jpeg", base64(jpeg)],
      [1, "png", base64(second)],
    ]);
    expect(new Set(result.values("v:shape", "id")).size).toBe(3);
    const docx = await render(file, data, { format: "DOCX" });
    expect(docx.values("v:imagedata", "r:id").map((id) => docx.files[docx.target(id)])).toEqual([first, jpeg, second]);
  });

  it("counts every copy of a picture toward the document's size", async () => {
    const limits = { documentBytes: 20_000 };
    const template = await compile(word2003(`<#list 1..20 as i>${frame("${photo}")}</#list>`), { limits });
    await expect(template.render({ photo: base64(png(1500, 1500)) })).rejects.toThrow(
      "The document's pictures are too large: MAX_DOCUMENT_BYTES is 20000.",
    );
  });

  it("leaves no frame for an absent picture", async () => {
    const result = await render(word2003(frame("${photo!}") + text("End")));
    expect([result.all("w:pict"), result.paragraphs]).toEqual([[], ["", "End"]]);
  });

  it("falls back on the template's own picture", async () => {
    expect(shown(await render(word2003(frame(`\${photo!"${base64(first)}"}`))))).toEqual([[1, "png", base64(first)]]);
  });

  it("takes the kind of code from the argument, and draws a QR code without one", async () => {
    const drawn = async (marker, x) => shown(await render(word2003(frame(marker)), { x }));
    expect(await drawn("${x?barcode}", "Größe €")).toEqual(await drawn("${x?qr}", "Größe €"));
    const bars = await drawn('${x?barcode("code128")}', "A1");
    expect(await drawn("${x?barcode}", "A1")).not.toEqual(bars);
  });

  it("draws a QR code into the frame", async () => {
    const [[, extension, content]] = shown(await render(word2003(frame("${url?qr}")), { url: "https://example.com/" }));
    const { width, height } = await sharp(Buffer.from(content, "base64")).metadata();
    expect([extension, width]).toEqual(["png", height]);
  });
});

describe("pictures in Flat OPC", () => {
  const file = (name, content) =>
    flatOpc(
      `<#list xs as x><w:p>${picture().markup.replace("rIdPicture", "${x_index}")}</w:p></#list>`,
      '<pkg:part pkg:name="/word/_rels/document.xml.rels" ' +
        'pkg:contentType="application/vnd.openxmlformats-package.relationships+xml"><pkg:xmlData>' +
        relationships([["${x_index}", "image", `media/${name}.png`]]).replace(
          /<Relationship .*\/>/,
          "<#list xs as x>$&</#list>",
        ) +
        `</pkg:xmlData></pkg:part><#list xs as x><pkg:part pkg:name="/word/media/${name}.png" pkg:contentType="image/png">` +
        `<pkg:binaryData>${content}</pkg:binaryData></pkg:part></#list>`,
    );
  const media = ({ files }) => Object.keys(files).filter((name) => !name.endsWith(".xml") && !name.endsWith(".rels"));

  it("makes parts and relationships in loops, with the real format and sound ids", async () => {
    const result = await render(file("image${x_index}", "${x}"), { xs: [first, jpeg].map(base64) });
    expect(result.pictures()).toEqual([first, jpeg]);
    expect(media(result)).toEqual(["word/media/picture1.png", "word/media/picture2.jpeg"]);
    expect(result.files["[Content_Types].xml"].toString()).toContain('Extension="jpeg" ContentType="image/jpeg"');
    expect(result.values("a:blip", "r:embed")).toEqual(["rId-0", "rId-1"]);
    expect(result.values("wp:docPr", "id")).toEqual(["1", "2"]);
  });

  it("lets no data into the name of a part", async () => {
    const xs = ["../../../up", "图 1"].map((name) => ({ name, photo: base64(first) }));
    const result = await render(file("${x.name}", "${x.photo}"), { xs });
    expect(media(result)).toEqual(["word/media/picture1.png", "word/media/picture2.png"]);
    expect(result.pictures()).toEqual([first, first]);
  });

  it("leaves out the part, relationship and drawing of an absent picture", async () => {
    const result = await render(file("image${x_index}", "${x.photo!}"), { xs: [{}, { photo: base64(second) }] });
    expect([result.pictures(), result.all("w:drawing").length]).toEqual([[second], 1]);
    expect(relationshipsOf(result.files, "word/document.xml")).toHaveLength(1);
  });
});
