import { describe, expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../../../../src/errors/limits.js";
import { importBody } from "../../../../../src/formats/word/wordml/import/import-body.js";
import { readZippedPackage, writeZippedPackage } from "../../../../../src/package/zipped-package.js";
import { parseXml } from "../../../../../src/package/xml/parse.js";
import { serialize } from "../../../../../src/package/xml/serialize.js";
import { child } from "../../../../../src/package/xml/tree.js";
import { readResult, relationshipsOf } from "../../../../support/read-result.js";
import { docx, docxFiles, docxWith, NAMESPACES, p, picture, png } from "../../../../support/word.js";
import { relationships, word2003, xml, zip } from "../../../../support/word.js";

/** Puts the source's body `times` over before the target's, and checks that the source stays as it was. */
async function merge(targetBytes, sourceBytes, { times = 1, part = undefined } = {}) {
  const [target, source] = await Promise.all(
    [targetBytes, sourceBytes].map((bytes) => readZippedPackage(bytes, DEFAULT_LIMITS)),
  );
  const trees = () => source.parts.filter(({ name }) => name.endsWith(".xml")).map(({ root }) => serialize(root));
  const before = trees();
  const blocks = Array.from({ length: times }, () => importBody(target, source, { partName: part })).flat();
  expect(trees()).toEqual(before);
  (part ? target.part(part).edit() : child(target.main.edit(), "w:body")).children.unshift(...blocks);
  return readResult(writeZippedPackage(target), part);
}

const val = (name, value) => `<w:${name} w:val="${value}"/>`;
const styled = (id) => xml(`<w:p><w:pPr>${val("pStyle", id)}</w:pPr></w:p>`);
const style = (id, name, inner = "") =>
  `<w:style w:type="paragraph" w:styleId="${id}">${val("name", name)}${inner}</w:style>`;
const numbered = `<w:pPr><w:numPr>${val("numId", 1)}</w:numPr></w:pPr>`;
const numbering = (level = "") =>
  `<w:abstractNum w:abstractNumId="0">${val("nsid", "0000000A")}<w:lvl w:ilvl="0">${level}</w:lvl></w:abstractNum>` +
  `<w:num w:numId="1">${val("abstractNumId", 0)}</w:num>`;
const note = (id, text, type = "") => `<w:footnote w:id="${id}"${type}>${p(text).markup}</w:footnote>`;
const noteReference = xml('<w:r><w:footnoteReference w:id="1"/></w:r>');

describe("related parts", () => {
  it("come along under free names, and an equal picture is stored once", async () => {
    const source = docxWith({ files: { "word/media/image1.png": png(2, 2) } }, p(picture(), "${name}"));
    const result = await merge(docx(p(picture())), source, { times: 2 });
    expect(result.paragraphs).toEqual(["${name}", "${name}", ""]);
    expect(result.values("a:blip", "r:embed").map(result.target)).toEqual(
      [2, 2, 1].map((n) => `word/media/image${n}.png`),
    );
    expect(result.pictures()[0]).toEqual(png(2, 2));
    expect(result.all("w:sectPr")).toHaveLength(1);
  });

  it("bring their own related parts", async () => {
    const links = [
      ["c", "chart", "charts/chart1.xml"],
      ["h", "hyperlink", "https://example.com/", true],
    ];
    const withChart = (book) =>
      docxWith(
        {
          links,
          files: {
            "word/charts/chart1.xml": "<chart/>",
            "word/charts/_rels/chart1.xml.rels": relationships([["book", "package", "../embeddings/book.xlsx"]]),
            "word/embeddings/book.xlsx": book,
          },
        },
        p(xml('<w:hyperlink r:id="h"/><w:drawing r:id="c"/><w:object r:id="lost"/>')),
      );
    const result = await merge(withChart("old"), withChart("new"));
    const [book] = relationshipsOf(result.files, result.target(result.values("w:drawing", "r:id")[0]));
    expect([book.id, String(result.files[book.target])]).toEqual(["book", "new"]);
    expect(result.target(result.values("w:hyperlink", "r:id")[0])).toBe("https://example.com/");
    expect(result.values("w:object", "r:id")[0]).toBeUndefined();
  });

  it("include the picture that a SmartArt names in its data", async () => {
    const links = [
      ["data", "diagramData", "data.xml"],
      ["shown", "diagramDrawing", "drawing.xml"],
    ];
    const files = { "word/data.xml": '<data><dataModelExt relId="shown"/></data>', "word/drawing.xml": "<drawing/>" };
    const result = await merge(docx(), docxWith({ links, files }, p(xml('<w:drawing r:dm="data"/>'))));
    expect(result.target(result.part("word/data.xml").values("dataModelExt", "relId")[0])).toBe("word/drawing.xml");
  });

  const sectioned = docxWith(
    { parts: { header: styled("Head").markup, styles: style("Head", "header"), footnotes: note(1, "Note") } },
    xml('<w:p><w:pPr><w:sectPr><w:headerReference w:type="default" r:id="rIdheader"/></w:sectPr></w:pPr></w:p>'),
    p(noteReference, picture()),
  );
  const withHeader = docxWith({ parts: { header: p("Own").markup, styles: style("Kopf", "header") } });

  it("include an inner section's header, in the target's styles", async () => {
    const result = await merge(withHeader, sectioned);
    const [imported, own] = result.values("w:headerReference", "r:id").map((id) => result.part(result.target(id)));
    expect([imported.values("w:pStyle"), own.text]).toEqual([["Kopf"], "Own"]);
  });

  it("belong to the header that the blocks go into, which can hold no sections or notes", async () => {
    const result = await merge(withHeader, sectioned, { part: "word/header.xml" });
    expect([result.all("w:sectPr"), result.all("w:footnoteReference")]).toEqual([[], []]);
    expect(result.pictures()).toEqual([png(4, 4, 200)]);
  });
});

describe("styles and lists", () => {
  it("are the target's by name, and otherwise come with all that they refer to", async () => {
    const target = docxWith({ parts: { styles: style("Standard", "Normal") + style("Term", "Deadline") } });
    const styles =
      style("Normal", "normal") +
      style("Term", "Term", val("basedOn", "Base") + val("next", "Term")) +
      style("Base", "Base", val("basedOn", "Normal")) +
      style("Unused", "Unused");
    const result = await merge(target, docxWith({ parts: { styles } }, styled("Term"), styled("Normal")), { times: 2 });
    expect(result.values("w:pStyle")).toEqual(["Term1", "Standard", "Term1", "Standard"]);
    const merged = result.part("word/styles.xml");
    expect(merged.values("w:style", "w:styleId")).toEqual(["Standard", "Term", "Term1", "Base"]);
    expect([merged.values("w:basedOn"), merged.values("w:next")]).toEqual([["Base", "Standard"], ["Term1"]]);
  });

  it("count on their own in each import", async () => {
    const file = docxWith({ parts: { numbering: numbering() } }, xml(`<w:p>${numbered}</w:p>`.repeat(2)));
    const result = await merge(file, file, { times: 2 });
    expect(result.values("w:numId")).toEqual(["2", "2", "3", "3", "1", "1"]);
    const lists = result.part("word/numbering.xml");
    expect(lists.root.children.map(({ name }) => name.slice(2)).join(" ")).toBe(
      "abstractNum abstractNum abstractNum num num num",
    );
    expect(lists.values("w:abstractNumId")).toEqual(["0", "1", "2"]);
    expect(lists.values("w:nsid")).toEqual(["0000000A", "0000000B", "0000000C"]);
  });

  it("follow each other, without tying a style of the target to a new list", async () => {
    const parts = {
      styles: style("Clause", "Clause", numbered) + style("H", "heading 1"),
      numbering: numbering(val("pStyle", "Clause") + val("pStyle", "H")),
    };
    const target = docxWith({ parts: { numbering: numbering(), styles: style("H", "heading 1") } });
    const result = await merge(target, docxWith({ parts }, styled("Clause")));
    expect(result.part("word/styles.xml").values("w:numId")).toEqual(["2"]);
    expect(result.part("word/numbering.xml").values("w:pStyle")).toEqual(["Clause"]);
  });
});

it("copies a note for each reference, with the separators when the target has no notes", async () => {
  const footnotes = note(0, "line", ' w:type="separator"') + note(1, "Used") + note(2, "Unused");
  const result = await merge(docx(), docxWith({ parts: { footnotes } }, p(noteReference)), { times: 2 });
  const notes = result.part("word/footnotes.xml");
  expect(result.values("w:footnoteReference", "w:id")).toEqual(["1", "2"]);
  expect([notes.values("w:footnote", "w:id"), notes.paragraphs]).toEqual([
    ["0", "1", "2"],
    ["line", "Used", "Used"],
  ]);
});

it("leaves comments behind", async () => {
  const marks = '<w:commentRangeStart w:id="0"/><w:commentRangeEnd w:id="0"/><w:r><w:commentReference w:id="0"/></w:r>';
  const result = await merge(docx(), docx(p("Text", xml(marks))));
  expect(result.text).toBe("Text");
  expect(String(result.files["word/document.xml"])).not.toContain("comment");
});

it("makes ids unique, and lets references follow a renamed bookmark", async () => {
  const mark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
  const code = (text) => `<w:r><w:instrText>${text}</w:instrText></w:r>`;
  const file = docx(
    xml(
      `<w:sdt><w:sdtPr>${val("id", 1)}</w:sdtPr><w:sdtContent><w:p w14:paraId="00000001"><w:hyperlink w:anchor="Top"/>` +
        `<w:bookmarkStart w:id="1" w:name="Top"/>${picture().markup}<w:bookmarkEnd w:id="1"/><v:shape id="s1"/>` +
        `${mark("begin")}${code(" REF T")}${code("op \\h")}${mark("end")}</w:p></w:sdtContent></w:sdt>`,
    ),
  );
  const result = await merge(file, file, { times: 2 });
  const ids = { "w:id": "w:val", "w:p": "w14:paraId", "wp:docPr": "id", "v:shape": "id", "w:bookmarkEnd": "w:id" };
  for (const [name, attribute] of Object.entries(ids))
    expect(new Set(result.values(name, attribute)).size, name).toBe(3);
  const names = result.values("w:bookmarkStart", "w:name");
  expect(new Set(names).size).toBe(3);
  expect(result.values("w:bookmarkStart", "w:id")).toEqual(result.values("w:bookmarkEnd", "w:id"));
  expect(result.values("w:hyperlink", "w:anchor")).toEqual(names);
  expect(
    result
      .all("w:instrText")
      .map(({ text }) => text)
      .join(""),
  ).toBe(names.map((name) => ` REF ${name} \\h`).join(""));
});

describe("namespaces", () => {
  const edited = (change, ...body) =>
    zip(
      Object.fromEntries(
        Object.entries(docxFiles({}, ...body)).map(([name, text]) => [name, text.replace ? change(text) : text]),
      ),
    );
  const declaring = (declarations, ...body) =>
    edited((text) => text.replace(NAMESPACES, NAMESPACES.replace('mc:Ignorable="w14"', declarations)), ...body);
  const strict = (...body) =>
    edited(
      (text) => text.replace(/schemas.openxmlformats.org\/(\w+ml|officeDocument)\/2006/g, "purl.oclc.org/ooxml/$1"),
      ...body,
    );

  it("are declared, on the block itself where the target uses the prefix otherwise", async () => {
    const source = declaring('xmlns:x="urn:x" xmlns:y="urn:y" mc:Ignorable="x y"', xml('<w:p x:a="1" y:a="1"/>'));
    const result = await merge(declaring('xmlns:y="urn:other" mc:Ignorable="w14"'), source);
    expect(result.root.attributes).toMatchObject({
      "xmlns:x": "urn:x",
      "xmlns:y": "urn:other",
      "mc:Ignorable": "w14 x",
    });
    expect(result.all("w:p")[0].attributes).toMatchObject({ "xmlns:y": "urn:y", "mc:Ignorable": "y" });
  });

  it("become Transitional in a Transitional file", async () => {
    const { files } = await merge(docx(), strict(p(picture())));
    expect(Object.values(files).join("")).not.toContain("purl.oclc.org");
  });

  it("become Strict in a Strict file, and so do sides and widths", async () => {
    const layout = '<w:tbl><w:tblW w:w="2500" w:type="pct"/><w:ind w:left="5"/><w:jc w:val="right"/></w:tbl>';
    const all = Object.values((await merge(strict(), docx(p(picture()), xml(layout)))).files).join("");
    expect(all).not.toMatch(/(drawingml|officeDocument)\/2006/);
    expect(all).toContain('<w:tblW w:w="50%" w:type="pct"/><w:ind w:start="5"/><w:jc w:val="end"/>');
  });
});

it("imports Word 2003 XML with its lists and pictures, out of its section wrappers", () => {
  const pict = (data) =>
    `<w:p><w:r><w:pict>${data}<v:shape><v:imagedata src="wordml://1.png"/></v:shape></w:pict></w:r></w:p>`;
  const open = (bytes) =>
    parseXml(
      String(
        word2003(
          `<wx:sect><wx:sub-section><w:p><w:pPr><w:listPr>${val("ilfo", 1)}</w:listPr></w:pPr></w:p>${pict("")}</wx:sub-section>` +
            `<w:sectPr><w:hdr>${pict(`<w:binData w:name="wordml://1.png">${bytes}</w:binData>`)}</w:hdr></w:sectPr></wx:sect>`,
          `<w:lists><w:listDef w:listDefId="0"/><w:list w:ilfo="1">${val("ilst", 0)}</w:list></w:lists>`,
        ),
      ),
      "file",
    );
  const target = open("b2xk");
  const blocks = importBody(target, open("bmV3"));
  expect(blocks.map(({ name }) => name)).toEqual(["w:p", "w:p"]);
  child(target, "w:body").children = blocks;
  const result = readResult(Buffer.from(serialize(target)));
  expect([result.values("w:ilfo"), result.values("w:ilst")]).toEqual([["2"], ["0", "1"]]);
  expect(result.all("w:binData")).toMatchObject([{ text: "bmV3", attributes: { "w:name": "wordml://1_1.png" } }]);
  expect(result.values("v:imagedata", "src")).toEqual(["wordml://1_1.png"]);
});
