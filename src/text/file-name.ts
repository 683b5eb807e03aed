// Direction marks could disguise the extension, and half a surrogate pair has no UTF-8.
const INVISIBLE = /[\p{Cs}\p{Bidi_Control}\uFEFF]/gu;
const FORBIDDEN = /[\p{Cc}<>:"/\\|?*]/gu;
const DOCUMENT_EXTENSION = /\.(docx?|xlsx?|pptx?|xml|pdf|zip)$/i;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)/i;
// File systems allow 255, and a browser or a batch may add a number.
const LONGEST_BYTES = 200;

function trim(name: string): string {
  return name.replace(/^[\s.]+|[\s.]+$/g, "");
}

function shorten(name: string): string {
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(LONGEST_BYTES));
  return name.slice(0, read);
}

/** A name in any script that every system can save, ending in the file's true extension. */
export function safeFileName(wanted: string, extension: string): string {
  const visible = wanted.slice(0, 1000).replace(INVISIBLE, "").normalize("NFC").replace(/\s+/g, " ");
  const baseName = trim(shorten(trim(visible.trim().replace(DOCUMENT_EXTENSION, "")).replace(FORBIDDEN, "_")));
  return `${WINDOWS_DEVICE.test(baseName) ? "_" : ""}${baseName || "document"}.${extension}`;
}
