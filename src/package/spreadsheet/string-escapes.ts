// eslint-disable-next-line no-control-regex
const NEEDS_CODE = /_(?=x[\da-f]{4}_)|[\0-\x08\x0b-\x1f]/gi;

/** SpreadsheetML writes a character that XML forbids as `_x000D_`. */
export function decodeString(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function encodeString(text: string): string {
  return text.replace(NEEDS_CODE, (found) => `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`);
}
