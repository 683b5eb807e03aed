import { DEFAULT_LIMITS } from "../../errors/limits.js";
import { OfficePackage } from "../../package/office-package.js";
import { escapeText } from "../../package/xml/escape.js";
import { NAMESPACES } from "../../package/xml/namespaces.js";
import { writeZippedPackage } from "../../package/zipped-package.js";

export const DOCX_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
const MAIN = "word/document.xml";

/** A .docx of one paragraph, as a `data:` URI. */
export function sampleDocument(text: string): string {
  const body = `<w:body><w:p><w:r><w:t>${escapeText(text)}</w:t></w:r></w:p></w:body>`;
  const link = { id: "rId1", type: `${NAMESPACES.r}/officeDocument`, target: MAIN, external: false };
  const file = new OfficePackage(DEFAULT_LIMITS);
  file.setRelationships("", [link]);
  file.add(MAIN, `${DOCX_TYPE}.main+xml`, Buffer.from(`<w:document xmlns:w="${NAMESPACES.w}">${body}</w:document>`));
  return `data:${DOCX_TYPE};base64,${writeZippedPackage(file).toString("base64")}`;
}
