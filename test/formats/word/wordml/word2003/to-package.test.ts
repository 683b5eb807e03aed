import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../../../../src/errors/limits.js";
import { word2003ToPackage } from "../../../../../src/formats/word/wordml/word2003/to-package.js";
import { parseXml } from "../../../../../src/package/xml/parse.js";
import { png, word2003 } from "../../../../support/word.js";
import { annotation, convert, paragraph, text } from "./convert.js";

const binary = (name, bytes) => `<w:binData w:name="wordml://${name}">${bytes.toString("base64")}</w:binData>`;
const shape = (name) => `<v:shape id="s" alt="@{photo}"><v:imagedata src="wordml://${name}" o:title=""/></v:shape>`;
const picture = (inner) => `<w:p><w:r><w:pict>${inner}</w:pict></w:r></w:p>`;
const shown = (result) => result.values("v:imagedata", "r:id").map((id) => result.files[result.target(id)]);

describe("content", () => {
  it.each([
    [
      "sections, outline levels and border groups",
      `<wx:sect><wx:sub-section>${paragraph("a")}<wx:pBdrGroup><wx:borders><wx:top/></wx:borders>${paragraph("b")}
        </wx:pBdrGroup></wx:sub-section></wx:sect>`,
      paragraph("a") + paragraph("b"),
    ],
    [
      "smart tags and custom XML",
      `<x:order xmlns:x="urn:x"><w:p><x:city>${text("a")}</x:city><w:proofErr w:type="spellEnd"/></w:p></x:order>`,
      paragraph("a"),
    ],
    [
      "symbols, tabs and breaks",
      '<w:p><w:r><w:sym w:font="Wingdings 2" w:char="F052"/><w:tab wx:wTab="9"/><w:br w:type="text-wrapping"/></w:r></w:p>',
      '<w:p><w:r><w:sym w:font="Wingdings 2" w:char="F052"/><w:tab/><w:br w:type="textWrapping"/></w:r></w:p>',
    ],
    [
      "bookmarks",
      `<w:p>${annotation("Bookmark.Start", "x", 'w:name="top" w:col-first="0"')}${annotation("Bookmark.End", "x")}</w:p>`,
      '<w:p><w:bookmarkStart w:id="0" w:name="top" w:colFirst="0"/><w:bookmarkEnd w:id="0"/></w:p>',
    ],
    [
      "tracked changes",
      `<w:p>${annotation("Insertion", 7, 'aml:author="Editor"', text("a"))}
        ${annotation("Deletion", 8, "", "<w:r><w:delText>b</w:delText></w:r>")}</w:p>`,
      `<w:p><w:ins w:id="0" w:author="Editor">${text("a")}</w:ins>` +
        '<w:del w:id="1" w:author=""><w:r><w:delText>b</w:delText></w:r></w:del></w:p>',
    ],
    [
      "simple fields",
      `<w:p><w:fldSimple w:instr=" MERGEFIELD name ">${text("«name»")}</w:fldSimple></w:p>`,
      `<w:p><w:fldSimple w:instr=" MERGEFIELD name ">${text("«name»")}</w:fldSimple></w:p>`,
    ],
    [
      "ruby",
      `<w:p><w:r><w:ruby><w:rubyPr><w:rubyAlign w:val="distribute-space"/><w:lid w:val="JA"/></w:rubyPr>
        <w:rt>${text("かん")}</w:rt><w:rubyBase>${text("漢")}</w:rubyBase></w:ruby></w:r></w:p>`,
      '<w:p><w:r><w:ruby><w:rubyPr><w:rubyAlign w:val="distributeSpace"/><w:hps w:val="10"/><w:hpsRaise w:val="18"/>' +
        '<w:hpsBaseText w:val="20"/><w:lid w:val="ja"/></w:rubyPr>' +
        `<w:rt>${text("かん")}</w:rt><w:rubyBase>${text("漢")}</w:rubyBase></w:ruby></w:r></w:p>`,
    ],
    [
      "text boxes",
      picture(`<v:rect wx:x="1"><v:textbox><w:txbxContent><wx:sub-section>${paragraph("a")}</wx:sub-section>
        </w:txbxContent></v:textbox></v:rect>`),
      picture(`<v:rect><v:textbox><w:txbxContent>${paragraph("a")}</w:txbxContent></v:textbox></v:rect>`),
    ],
  ])("keeps %s", (_, given, expected) => {
    const { body, warnings } = convert(given);
    expect([body, warnings]).toEqual([expected, []]);
  });

  it("keeps a link's target as it was typed", () => {
    const result = convert(
      `<w:p><w:hlink w:dest="https://example.com/\${id}?a=1&amp;b=2" w:bookmark="top" w:screenTip="Go">${text("a")}</w:hlink></w:p>`,
    );
    const { attributes } = result.all("w:hyperlink")[0];
    expect(attributes).toMatchObject({ "w:anchor": "top", "w:tooltip": "Go" });
    expect(result.target(attributes["r:id"])).toBe("https://example.com/${id}?a=1&b=2");
  });

  it("gives each header and footer a part, with its own relationships", () => {
    const header = `<w:hdr w:type="odd">${picture(binary("1.png", png(2, 2)) + shape("1.png"))}</w:hdr>`;
    const result = convert(
      `<wx:sect><w:p><w:pPr><w:sectPr>${header}</w:sectPr></w:pPr></w:p></wx:sect>
      <wx:sect><w:p/><w:sectPr><w:ftr w:type="first">${paragraph("Foot")}</w:ftr><w:titlePg/></w:sectPr></wx:sect>`,
    );
    const [top, foot] = ["w:headerReference", "w:footerReference"].map((name) => result.all(name)[0].attributes);
    expect([top["w:type"], foot["w:type"]]).toEqual(["default", "first"]);
    expect(shown(result.part(result.target(top["r:id"])))).toEqual([png(2, 2)]);
    expect(result.part(result.target(foot["r:id"])).text).toBe("Foot");
  });

  it.each(["footnote", "endnote"])("moves each %s to its part, after the separators", (kind) => {
    const note = (content, more = "") =>
      `<w:r><w:${kind}${more}><w:p><w:r><w:footnoteRef/></w:r>${text(content)}</w:p></w:${kind}></w:r>`;
    const result = convert(`<w:p>${note("One")}${note("Two", ' w:suppressRef="on"')}</w:p>`);
    const notes = result.part(`word/${kind}s.xml`);
    expect(result.all(`w:${kind}Reference`).map(({ attributes }) => attributes)).toEqual([
      { "w:id": "2" },
      { "w:id": "3", "w:customMarkFollows": "1" },
    ]);
    expect(notes.values(`w:${kind}`, "w:id")).toEqual(["-1", "0", "2", "3"]);
    expect([notes.paragraphs, notes.all(`w:${kind}Ref`).length]).toEqual([["", "", "One", "Two"], 2]);
    expect(result.part("word/settings.xml").values(`w:${kind}`, "w:id")).toEqual(["-1", "0"]);
  });

  it("moves comments to their part", () => {
    const comment = annotation("Comment", 4, 'aml:author="Legal" w:initials="L"', paragraph("Check"));
    const result = convert(
      `<w:p>${annotation("Comment.Start", 4)}${text("a")}${annotation("Comment.End", 4)}<w:r>${comment}</w:r></w:p>`,
    );
    expect(result.body).toBe(
      `<w:p><w:commentRangeStart w:id="0"/>${text("a")}<w:commentRangeEnd w:id="0"/>` +
        '<w:r><w:commentReference w:id="0"/></w:r></w:p>',
    );
    const comments = result.part("word/comments.xml");
    expect(comments.all("w:comment")[0].attributes).toEqual({ "w:id": "0", "w:author": "Legal", "w:initials": "L" });
    expect(comments.text).toBe("Check");
  });

  it("leaves the tree as it was, and gives the same bytes each time", () => {
    const body = picture(binary("1.png", png(2, 2)) + shape("1.png")).repeat(2) + "<w:r><w:t>a<w:br/></w:t></w:r>";
    const root = parseXml(word2003(body).toString(), "the file");
    const before = structuredClone(root);
    word2003ToPackage(root, DEFAULT_LIMITS);
    expect(root).toEqual(before);
    expect(convert(body).bytes).toEqual(convert(body).bytes);
  });
});

describe("legacy form fields", () => {
  const word = (value) => Buffer.from(Uint16Array.of(value).buffer);
  const counted = (string) => Buffer.concat([word(string.length), Buffer.from(string, "utf16le")]);
  const string = (value) => Buffer.concat([counted(value), word(0)]);
  const field = (flags, length, size, name, initial, format, ...rest) =>
    Buffer.concat([
      ...[0xffff, 0xffff, flags, length, size].map(word),
      string(name),
      typeof initial === "string" ? string(initial) : word(initial),
      ...[format, "", "", "", ""].map(string),
      ...rest,
    ]);
  const fieldMark = (data) =>
    convert(
      `<w:p><w:r><w:fldChar w:fldCharType="begin"><w:fldData>${data.toString("base64")}</w:fldData></w:fldChar></w:r></w:p>`,
    );

  it.each([
    [field(0x65, 0, 20, "Check1", 0, ""), '<w:checkBox><w:sizeAuto/><w:default w:val="0"/></w:checkBox>'],
    [
      field(0x405, 0, 24, "Check1", 0, ""),
      '<w:checkBox><w:size w:val="24"/><w:default w:val="0"/><w:checked w:val="1"/></w:checkBox>',
    ],
    [
      field(0x1000, 10, 0, "Due", "soon", "d/M/yy"),
      '<w:textInput><w:type w:val="date"/><w:default w:val="soon"/><w:maxLength w:val="10"/>' +
        '<w:format w:val="d/M/yy"/></w:textInput>',
    ],
    [
      field(0x8006, 0, 0, "Size", 0, "", word(0xffff), word(2), word(0), counted("S"), counted("M")),
      '<w:ddList><w:result w:val="1"/><w:listEntry w:val="S"/><w:listEntry w:val="M"/></w:ddList>',
    ],
  ])("reads the binary data of field %#", (data, expected) => {
    const result = fieldMark(data);
    expect(result.body).toContain(`<w:calcOnExit w:val="0"/>${expected}</w:ffData>`);
    expect(result.values("w:name")[0]).toMatch(/^(Check1|Due|Size)$/);
  });

  it.each([Buffer.from("citation"), field(0x65, 0, 20, "Check1", 0, "").subarray(0, 14)])(
    "keeps other or cut-off field data as it is",
    (data) => expect(fieldMark(data).all("w:fldData")[0].text).toBe(data.toString("base64")),
  );
});

describe("pictures", () => {
  it("stores a picture once, wherever its name recurs, and keeps the alt text", () => {
    const result = convert(picture(shape("1.jpg")) + picture(binary("1.jpg", png(2, 2)) + shape("1.jpg")));
    expect(shown(result)).toEqual([png(2, 2), png(2, 2)]);
    expect(Object.keys(result.files).filter((name) => name.includes("media"))).toEqual(["word/media/image1.png"]);
    expect(result.values("v:shape", "alt")).toEqual(["@{photo}", "@{photo}"]);
  });

  it("shows the nearest picture where two have one name", () => {
    const [first, second] = [png(2, 2), png(3, 3)];
    const body = picture(binary("1", first) + shape("1")) + picture(shape("1") + binary("1", second));
    expect(shown(convert(body))).toEqual([first, second]);
  });

  const metafile = Buffer.concat([Buffer.from("d7cdc69a", "hex"), Buffer.alloc(2000)]);
  const packed = picture(binary("1.wmz", gzipSync(metafile)) + shape("1.wmz"));

  it("unpacks a metafile", () => {
    const { files } = convert(packed);
    expect(files["word/media/image1.wmf"]).toEqual(metafile);
    expect(files["[Content_Types].xml"].toString()).toContain("image/x-wmf");
  });

  it("refuses a metafile that unpacks past the limit", () => {
    expect(() => convert(packed, "", { pictureBytes: 1000 })).toThrow(
      "A picture is too large once unpacked: MAX_PICTURE_BYTES is 1000.",
    );
  });

  it("keeps a linked picture as a link", () => {
    const result = convert(picture('<v:shape><v:imagedata src="https://example.com/a.png"/></v:shape>'));
    expect(result.links()[0]).toMatchObject({ kind: "image", external: true, target: "https://example.com/a.png" });
  });

  it("relates a picture bullet to the numbering part", () => {
    const bullet = `<w:pict>${binary("b.png", png(2, 2))}${shape("b.png")}</w:pict>`;
    const result = convert(
      "<w:p/>",
      `<w:lists><w:listPicBullet w:listPicBulletId="0">${bullet}</w:listPicBullet></w:lists>`,
    );
    expect(result.part("word/numbering.xml").values("w:numPicBullet", "w:numPicBulletId")).toEqual(["0"]);
    expect(shown(result.part("word/numbering.xml"))).toEqual([png(2, 2)]);
  });

  it("keeps the page colour", () => {
    const result = convert("<w:p/>", '<w:bgPict><w:background w:bgcolor="#ffeecc"/></w:bgPict>');
    expect(result.values("w:background", "w:color")).toEqual(["FFEECC"]);
  });

  it.each([
    [
      shape("gone.png"),
      "The picture wordml://gone.png is missing or in no format that Word reads; its frame stays empty.",
    ],
    [
      `${binary("1", png(2, 2))}${shape("1")}<o:OLEObject Type="Embed"/>`,
      "An embedded object becomes its picture in a .docx, and can no longer be opened.",
    ],
  ])("warns of what it cannot carry (%#)", (inner, message) => {
    const { warnings } = convert(`<w:p/><w:sectPr><w:ftr w:type="odd">${picture(inner)}</w:ftr></w:sectPr>`);
    expect(warnings).toEqual([{ code: "NOT_CONVERTED", location: "footer, paragraph 1", message }]);
  });
});
