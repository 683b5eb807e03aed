import { strFromU8, unzipSync } from "fflate";

const CONTENT_TYPES = "[Content_Types].xml";
const EXTENSIONS: Record<string, string> = {
  "wordprocessingml.template": "dotx",
  "spreadsheetml.sheet": "xlsx",
  "spreadsheetml.template": "xltx",
  "presentationml.presentation": "pptx",
  "presentationml.template": "potx",
  "presentationml.slideshow": "ppsx",
};

/** The catalog keeps no file names, and Word refuses a .dotx that is named .docx. */
export function templateExtension(bytes: Uint8Array): string {
  const start = strFromU8(bytes.subarray(0, 1030), true);
  const isZip = start.startsWith("PK");
  if (!isZip && /^[^<]*%PDF-/.test(start)) return "template.pdf";
  if (!isZip && /^[^<]*"pack"\s*:/.test(start.replaceAll("\0", ""))) return "pack.json";
  if (!isZip) return /<#\w/.test(strFromU8(bytes)) ? "ftl" : "xml";
  const types = unzipSync(bytes, { filter: ({ name }) => name === CONTENT_TYPES })[CONTENT_TYPES];
  const mainType = /officedocument\.(\w+\.\w+)\.main\+xml/.exec(types ? strFromU8(types) : "")?.[1];
  return EXTENSIONS[mainType ?? ""] ?? "docx";
}
