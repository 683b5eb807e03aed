// Builds small Word files in a compact notation. A plain string is text; `xml()` marks markup.
import { crc32, deflateSync } from "node:zlib";
import { zipSync } from "fflate";

const OOXML = "http://schemas.openxmlformats.org";
export const REL = `${OOXML}/officeDocument/2006/relationships`;
const WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml";
export const NAMESPACES = [
  `xmlns:w="${OOXML}/wordprocessingml/2006/main" xmlns:r="${REL}"`,
  `xmlns:wp="${OOXML}/drawingml/2006/wordprocessingDrawing" xmlns:a="${OOXML}/drawingml/2006/main"`,
  `xmlns:pic="${OOXML}/drawingml/2006/picture" xmlns:mc="${OOXML}/markup-compatibility/2006"`,
  'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office"',
  'xmlns:wps="http://schemas.microsoft.com/office/word/2010/wordprocessingShape"',
  'xmlns:w14="http://schemas.microsoft.com/office/word/2010/wordml" mc:Ignorable="w14"',
].join(" ");

export const xml = (markup) => ({ markup });
export const escape = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");

export const run = (text, properties = "") =>
  xml(`<w:r>${properties && `<w:rPr>${properties}</w:rPr>`}<w:t xml:space="preserve">${escape(text)}</w:t></w:r>`);
export const runs = (items) => items.map((item) => (item.markup === undefined ? run(item) : item).markup).join("");
export const p = (...items) => xml(`<w:p>${runs(items)}</w:p>`);
export const blocks = (items) => items.map((item) => (item.markup === undefined ? p(item) : item).markup).join("");
export const cellWith = (properties, ...items) => xml(`<w:tc><w:tcPr>${properties}</w:tcPr>${blocks(items)}</w:tc>`);
export const cell = (...items) => cellWith("", ...items);

export function table(...rows) {
  const grid = '<w:gridCol w:w="2000"/>'.repeat(Math.max(...rows.map((row) => row.length)));
  const asCell = (item) => (item.markup?.startsWith("<w:tc>") ? item : cell(item)).markup;
  const body = rows.map((row) => `<w:tr>${row.map(asCell).join("")}</w:tr>`).join("");
  return xml(`<w:tbl><w:tblPr/><w:tblGrid>${grid}</w:tblGrid>${body}</w:tbl>`);
}

export const box = (char = "00A3", font = "Wingdings 2") =>
  xml(`<w:r><w:sym w:font="${font}" w:char="${char}"/></w:r>`);

export const picture = ({ id = 1, width = 2000000, height = 2000000, alt = "" } = {}) =>
  xml(
    `<w:r><w:drawing><wp:inline><wp:extent cx="${width}" cy="${height}"/>` +
      `<wp:docPr id="${id}" name="Picture" descr="${escape(alt)}"/>` +
      `<a:graphic><a:graphicData uri="${OOXML}/drawingml/2006/picture"><pic:pic>` +
      '<pic:nvPicPr><pic:cNvPr id="0" name=""/><pic:cNvPicPr/></pic:nvPicPr>' +
      '<pic:blipFill><a:blip r:embed="rIdPicture"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>' +
      `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="${width}" cy="${height}"/></a:xfrm>` +
      '<a:prstGeom prst="rect"/></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>',
  );

/** A content control around markup. */
/** Something that the built-in PDF engine does not draw. */
export const EQUATION = xml(`<m:oMath xmlns:m="${OOXML}/officeDocument/2006/math"><m:r><m:t>x</m:t></m:r></m:oMath>`);

export const control = (properties, content) =>
  xml(`<w:sdt><w:sdtPr>${properties}</w:sdtPr><w:sdtContent>${content}</w:sdtContent></w:sdt>`);

export const fieldMark = (type) => xml(`<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`);
export const fieldStart = (instruction) =>
  xml(
    runs([
      fieldMark("begin"),
      xml(`<w:r><w:instrText xml:space="preserve">${escape(instruction)}</w:instrText></w:r>`),
      fieldMark("separate"),
    ]),
  );
export const field = (instruction, ...result) => xml(runs([fieldStart(instruction), ...result, fieldMark("end")]));

/** A grey PNG. */
export function png(width, height, shade = 128) {
  const uint32 = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const chunk = (kind, data) => {
    const body = Buffer.concat([Buffer.from(kind), data]);
    return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
  };
  const line = Buffer.concat([Buffer.of(0), Buffer.alloc(width, shade)]);
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.concat([uint32(width), uint32(height), Buffer.of(8, 0, 0, 0, 0)])),
    chunk("IDAT", deflateSync(Buffer.concat(Array(height).fill(line)))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

export const PLACEHOLDER = png(4, 4, 200);

const ROOTS = { header: "hdr", footer: "ftr" };

/** `links` are [id, kind, target, external?]. */
export function relationships(links) {
  const row = ([id, kind, target, external]) =>
    `<Relationship Id="${id}" Type="${kind.includes("/") ? kind : `${REL}/${kind}`}" Target="${escape(target)}"` +
    `${external ? ' TargetMode="External"' : ""}/>`;
  return `<Relationships xmlns="${OOXML}/package/2006/relationships">${links.map(row).join("")}</Relationships>`;
}

/**
 * The files of a .docx. `parts` maps a kind (header, footer, footnotes, numbering, styles, …) to its inner XML, with
 * the relationship id `rId<kind>`. `links` and `rootLinks` add relationships, and `files` adds files as they are.
 */
export function docxFiles({ parts = {}, links = [], rootLinks = [], files = {}, main = "word/document.xml" }, ...body) {
  const references = ["header", "footer"]
    .filter((kind) => kind in parts)
    .map((kind) => `<w:${kind}Reference w:type="default" r:id="rId${kind}"/>`);
  const content = `${blocks(body)}<w:sectPr>${references.join("")}<w:pgSz w:w="11906" w:h="16838"/></w:sectPr>`;
  const hasPicture = content.includes("rIdPicture");
  const kinds = Object.keys(parts);
  const override = (name, kind) => `<Override PartName="/${name}" ContentType="${WORD_TYPE}.${kind}+xml"/>`;
  const partXml = (root, inner) => `<w:${root} ${NAMESPACES}>${inner}</w:${root}>`;
  return {
    "[Content_Types].xml":
      `<Types xmlns="${OOXML}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Default Extension="png" ContentType="image/png"/>${override(main, "document.main")}` +
      `${kinds.map((kind) => override(`word/${kind}.xml`, kind)).join("")}</Types>`,
    "_rels/.rels": relationships([["rId1", "officeDocument", main], ...rootLinks]),
    [main]: partXml("document", `<w:body>${content}</w:body>`),
    [`${main.replace("word/", "word/_rels/")}.rels`]: relationships([
      ...kinds.map((kind) => [`rId${kind}`, kind, `${kind}.xml`]),
      ...(hasPicture ? [["rIdPicture", "image", "media/image1.png"]] : []),
      ...links,
    ]),
    ...Object.fromEntries(kinds.map((kind) => [`word/${kind}.xml`, partXml(ROOTS[kind] ?? kind, parts[kind])])),
    ...(hasPicture && { "word/media/image1.png": PLACEHOLDER }),
    ...files,
  };
}

export function zip(files) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: "2026-01-01T12:00:00" }));
}

export const docxWith = (options, ...body) => zip(docxFiles(options, ...body));
export const docx = (...body) => docxWith({}, ...body);

/** `body` is markup, and `head` is what stands before `w:body`. */
export const word2003 = (body, head = "") =>
  Buffer.from(
    '<?xml version="1.0" encoding="UTF-8"?>\n<?mso-application progid="Word.Document"?>\n' +
      '<w:wordDocument xmlns:w="http://schemas.microsoft.com/office/word/2003/wordml" ' +
      'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" ' +
      'xmlns:wx="http://schemas.microsoft.com/office/word/2003/auxHint" ' +
      `xmlns:aml="http://schemas.microsoft.com/aml/2001/core">${head}<w:body>${body}</w:body></w:wordDocument>`,
  );

/** `body` is markup, and `extra` holds further `pkg:part` elements. */
export function flatOpc(body, extra = "") {
  const part = (name, type, content) =>
    `<pkg:part pkg:name="${name}" pkg:contentType="${type}"><pkg:xmlData>${content}</pkg:xmlData></pkg:part>`;
  return Buffer.from(
    '<?xml version="1.0" encoding="UTF-8"?>' +
      '<pkg:package xmlns:pkg="http://schemas.microsoft.com/office/2006/xmlPackage">' +
      part("/_rels/.rels", "application/vnd.openxmlformats-package.relationships+xml", docxFiles({})["_rels/.rels"]) +
      part(
        "/word/document.xml",
        `${WORD_TYPE}.document.main+xml`,
        `<w:document ${NAMESPACES}><w:body>${body}</w:body></w:document>`,
      ) +
      `${extra}</pkg:package>`,
  );
}
