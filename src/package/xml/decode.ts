import { isUtf8 } from "node:buffer";
import { decode, isKnownEncoding, markedEncoding } from "../../text/decode.js";
import { malformed } from "./parse.js";

// An .ftl may have directives and comments before its declaration.
const DECLARATION_WINDOW = 16 * 1024;

/** The text of an XML file, by its byte-order mark or else the encoding that it declares. */
export function decodeXml(bytes: Buffer, location: string): string {
  const marked = markedEncoding(bytes);
  if (marked && marked !== "utf-8") return decode(bytes);
  // Editors re-save a file as UTF-8 without touching its declaration. Text in a code page is almost never valid UTF-8.
  if (isUtf8(bytes)) return decode(bytes).replace(/^\ufeff+/, "");
  const declared = /<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(bytes.toString("latin1", 0, DECLARATION_WINDOW))?.[1];
  if (marked || !declared || /^utf/i.test(declared)) {
    const line = bytes.toString().split("\ufffd", 1)[0]!.split("\n").length;
    throw malformed(
      `${location}, line ${line}`,
      "BAD_ENCODING",
      'The text is not valid UTF-8. Save it as UTF-8, or name its encoding: <?xml version="1.0" encoding="windows-1252"?>.',
    );
  }
  if (!isKnownEncoding(declared))
    throw malformed(location, "BAD_ENCODING", `The encoding "${declared}" is unknown. Save it as UTF-8.`);
  return decode(bytes, declared);
}
