// PDF's values, as text.

export function reference(id: number): string {
  return `${id} 0 R`;
}

/** Never with an exponent, which PDF does not know. */
export function decimal(value: number, places = 3): string {
  const scale = 10 ** places;
  return String(Math.round(withinRange(value) * scale) / scale);
}

/** Far beyond any page, and within what every reader takes. */
const LARGEST = 1_000_000;

export function withinRange(value: number): number {
  if (Number.isNaN(value)) throw new Error("A measure on the page is not a number.");
  return Math.max(-LARGEST, Math.min(LARGEST, value));
}

export function utf16Hex(text: string): string {
  return Buffer.from(text, "utf16le").swap16().toString("hex");
}

/** PDF/A takes no string of more than 32,767 bytes. */
const LONGEST_TEXT = 8000;

/** In hexadecimal digits, so that no character of the text means anything to PDF. */
export function textString(text: string): string {
  return `<feff${utf16Hex(text.slice(0, LONGEST_TEXT))}>`;
}
