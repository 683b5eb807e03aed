import { CONTENT_TYPES_PART, contentTypesXml } from "../../package/content-types.js";
import { RELATIONSHIPS_TYPE, relationshipsXml } from "../../package/relationships.js";
import { escapeText } from "../../package/xml/escape.js";
import { NAMESPACES } from "../../package/xml/namespaces.js";
import { deflate } from "../../package/zip/entry.js";
import { writeZip } from "../../package/zip/write-zip.js";

export const DOCX_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
const MAIN = "word/document.xml";

/** A .docx of one paragraph, as a `data:` URI. */
export function sampleDocument(text: string): string {
  const body = `<w:body><w:p><w:r><w:t>${escapeText(text)}</w:t></w:r></w:p></w:body>`;
  const link = { id: "rId1", type: `${NAMESPACES.r}/officeDocument`, target: MAIN, external: false };
  const parts = [
    { name: "_rels/.rels", contentType: RELATIONSHIPS_TYPE, xml: relationshipsXml([link]) },
    {
      name: MAIN,
      contentType: `${DOCX_TYPE}.main+xml`,
      xml: `<w:document xmlns:w="${NAMESPACES.w}">${body}</w:document>`,
    },
  ];
  const entries = [{ name: CONTENT_TYPES_PART, xml: contentTypesXml(parts) }, ...parts].map(({ name, xml }) => ({
    name: Buffer.from(name),
    packed: deflate(Buffer.from(xml)),
  }));
  return `data:${DOCX_TYPE};base64,${writeZip(entries).toString("base64")}`;
}
