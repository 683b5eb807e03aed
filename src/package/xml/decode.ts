import { isUtf8 } from "node:buffer";
import { DocgateError } from "../../errors/docgate-error.js";
import iconv from "iconv-lite";

// An .ftl may have directives and comments before its declaration.
const DECLARATION_WINDOW = 16 * 1024;

/** The text of an XML file, by its byte-order mark or else the encoding that it declares. */
export function decodeXml(bytes: Buffer, location: string): string {
  const marked = markedEncoding(bytes);
  if (marked && marked !== "utf-8") return iconv.decode(bytes, marked);
  const declared = /<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(bytes.toString("latin1", 0, DECLARATION_WINDOW))?.[1];
  // Editors re-save a file as UTF-8 without touching its declaration. Text in a code page is almost never valid UTF-8.
  if (isUtf8(bytes)) return bytes.toString().replace(/^\ufeff+/, "");
  if (marked || !declared || /^utf/i.test(declared)) {
    const line = bytes.toString().split("\ufffd", 1)[0]!.split("\n").length;
    throw refuse(
      `${location}, line ${line}`,
      'The text is not valid UTF-8. Save it as UTF-8, or name its encoding: <?xml version="1.0" encoding="windows-1252"?>.',
    );
  }
  if (!iconv.encodingExists(declared))
    throw refuse(location, `The encoding "${declared}" is unknown. Save it as UTF-8.`);
  // Windows writes its own supersets under these names.
  const superset = /^(gb2312|gbk)$/i.test(declared) ? "gb18030" : /^iso-8859-1$/i.test(declared) ? "cp1252" : declared;
  return iconv.decode(bytes, superset);
}

/** The encoding that the first bytes give away. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start.startsWith("efbbbf")) return "utf-8";
  if (start === "fffe0000") return "utf-32le";
  if (start === "0000feff") return "utf-32be";
  if (/^(fffe|[0-7].00[0-7].00)/.test(start)) return "utf-16le";
  if (/^(feff|00[0-7].00[0-7].)/.test(start)) return "utf-16be";
  return undefined;
}

function refuse(location: string, message: string): DocgateError {
  return DocgateError.fromProblems("INVALID_TEMPLATE", [{ code: "BAD_ENCODING", message, location }]);
}
