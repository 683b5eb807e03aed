import { expect, it } from "vitest";
import { convert } from "../../src/index.js";
import { unzip } from "../support/read-result.js";
import { refusalOf } from "../support/render.js";
import { docx, docxWith, field, p, picture, png, run, xml } from "../support/word.js";
import { rendered } from "./converted.js";

const partOf = ({ bytes }, name) => Buffer.from(unzip(bytes)[name]).toString();

it("carries the tags in link addresses, with their loop's names", async () => {
  const links = [["rIdLink", "hyperlink", "https://example.com/a%2Fb/%7b%20id%20%7d", true]];
  const link = xml(`<w:hyperlink r:id="rIdLink">${run("see").markup}</w:hyperlink>`);
  const more = field('HYPERLINK "https://example.com/{page}"', "more");
  const file = docxWith({ links }, p("{#rows}", link, "{/rows}"), p(more));
  const result = await rendered("docxtemplater", file, { rows: [{ id: "x y" }, { id: "z" }], page: "p" });
  expect(partOf(result, "word/_rels/document.xml.rels").match(/https:[^"]*/g)).toEqual([
    "https://example.com/a%2Fb/x%20y",
    "https://example.com/a%2Fb/z",
  ]);
  expect(partOf(result, "word/document.xml")).toContain("https://example.com/p");
});

it("carries a tag in alt text as the picture or as text, as its engine did", async () => {
  const logo = png(3, 3);
  const filled = await rendered(
    "poi-tl",
    [p(picture({ alt: "{{logo}}" }))],
    { logo: logo.toString("base64") },
    { samples: [] },
  );
  expect(filled.pictures()).toEqual([logo]);
  const described = await rendered("docxtpl", [p(picture({ alt: "Logo of {{ name }}" }))], { name: "Ada" });
  expect(partOf(described, "word/document.xml")).toContain('descr="Logo of Ada"');
});

it("carries a tag in a document property", async () => {
  const core = `<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>For {name}</dc:title></cp:coreProperties>`;
  const type = "http://schemas.openxmlformats.org/package/2006/relationships/metadata/core-properties";
  const file = docxWith(
    { files: { "docProps/core.xml": core }, rootLinks: [["rIdCore", type, "docProps/core.xml"]] },
    "{name}",
  );
  expect(partOf(await rendered("docxtemplater", file, { name: "Ada" }), "docProps/core.xml")).toContain(">For Ada<");
});

it("carries a tag in a watermark", async () => {
  const art = '<v:shape><v:textpath string="{d.draft:ifEQ(true):show(DRAFT):elseShow( )}"/></v:shape>';
  const result = await rendered("carbone", ["{d.name}", p(xml(`<w:r><w:pict>${art}</w:pict></w:r>`))], { draft: true });
  expect(result.values("v:textpath", "string")).toEqual(["DRAFT"]);
});

it("refuses a block in alt text", async () => {
  const { bytes } = await convert(docx(p(picture({ alt: "{#a}x{/a}" }))), { from: "docxtemplater" });
  expect((await refusalOf(bytes))[0]).toContain("{#a}");
});
