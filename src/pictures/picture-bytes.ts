import { DocgateError } from "../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../errors/limits.js";

const SEND_CONTENT = "Send the file's content as base64 or a data: URI.";
const DATA_URI = /^\s*data:([^,]{0,200}),/i;
const URL_START = /^\s*(?:[a-z][a-z\d+.-]{1,20}:\/\/|blob:|www\.)/i;
const PATH = /^\s*(?:[a-z]:[\\/]|\\\\|\.{1,2}[\\/]|~\/)|\.[a-z]{3,4}\s*$/i;
const LONGEST_PATH = 1000;
const STRAY_CHARACTER = /[^\w+/=\s-]/u;
// Percent-encoding takes three characters a byte, and base64 with line breaks fewer.
const MOST_CHARACTERS_A_BYTE = 3;

const SIZE_LIMITS = { picture: "pictureBytes", document: "templateBytes" } as const;

/** The file in a value: bytes, base64 or a `data:` URI. */
export function fileBytes(value: string | Uint8Array, noun: keyof typeof SIZE_LIMITS, limits: Limits): Buffer {
  const most = limits[SIZE_LIMITS[noun]];
  const tooLarge = (): DocgateError => limitExceeded(limits, SIZE_LIMITS[noun], `The ${noun} is too large`);
  const isText = typeof value === "string";
  if (isText && value.length > most * MOST_CHARACTERS_A_BYTE + LONGEST_PATH) throw tooLarge();
  const bytes = isText ? decode(value, noun) : Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  if (bytes.length > most) throw tooLarge();
  if (bytes.length === 0) throw invalid(`The ${noun} is empty. ${SEND_CONTENT}`);
  return bytes;
}

function decode(text: string, noun: string): Buffer {
  const uri = DATA_URI.exec(text);
  if (uri) {
    const payload = text.slice(uri[0].length);
    const unescaped = payload.includes("%") ? percentDecode(payload) : payload;
    const isBase64 = /;\s*base64\s*$/i.test(uri[1]!) || !STRAY_CHARACTER.test(unescaped);
    return isBase64 ? decodeBase64(unescaped) : Buffer.from(unescaped, "latin1");
  }
  if (URL_START.test(text)) throw invalid(`This is a URL, and ${noun}s are never fetched. ${SEND_CONTENT}`);
  if (text.length <= LONGEST_PATH && PATH.test(text)) {
    throw invalid(`This is a file name, and ${noun}s are never read from disk. ${SEND_CONTENT}`);
  }
  // An SVG may come as its text.
  return /^\s*</.test(text) ? Buffer.from(text) : decodeBase64(text);
}

function percentDecode(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

// Node skips what it cannot decode, which would turn any text into a damaged picture.
function decodeBase64(text: string): Buffer {
  const stray = STRAY_CHARACTER.exec(text);
  if (stray) throw invalid(`This is not base64: it holds ${JSON.stringify(stray[0])}. ${SEND_CONTENT}`);
  return Buffer.from(text, "base64");
}

export function invalid(message: string): DocgateError {
  return new DocgateError("INVALID_DATA", message);
}
