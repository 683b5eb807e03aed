// What can be done to a finished PDF, and the checks that need no PDF library.
import { refusal } from "./refusals.js";

export interface PdfAttachment {
  fileName: string;
  file: Uint8Array;
  /** Default: application/octet-stream. */
  contentType?: string | null;
  description?: string;
  /** What the file is to the pages, as PDF/A-3 asks. Default: Unspecified. */
  relationship?: "Source" | "Data" | "Alternative" | "Supplement" | "Unspecified";
}

/** A PKCS #12 file and its password. */
export interface SigningKey {
  file: Uint8Array;
  password: string;
}

export interface Finishing {
  /** PDFs whose pages follow the document's. */
  append?: readonly Uint8Array[] | null;
  attachments?: readonly PdfAttachment[] | null;
  /** Needed to open the PDF, which is encrypted with AES-256. */
  password?: string | null;
  /** Signs the PDF with this key. */
  signWith?: SigningKey;
}

// AES-256 in PDF passes over the rest.
const PASSWORD_BYTES = 127;
const CONTENT_TYPE = /^[-\w+.]{1,60}\/[-\w+.]{1,66}\s*(;|$)/;
const FILE_NAME = /^(?!\.+$)[^\p{Cc}/\\]{1,255}$/u;

export const ONLY_FOR_PDF =
  "Only a PDF can be appended to, given attachments or an invoice's XML, protected or signed. Ask for the format PDF.";

/** The same options with their files in any form, such as base64. */
interface Outline extends Pick<Finishing, "password" | "signWith"> {
  append?: readonly unknown[] | null;
  attachments?: readonly Omit<PdfAttachment, "file">[] | null;
}

export function needsFinishing({ append, attachments, password, signWith }: Outline): boolean {
  return Boolean(append?.length || attachments?.length || typeof password === "string" || signWith);
}

/** Why a text cannot be a PDF's password. The reason never quotes it. */
export function passwordFault(password: string): string | undefined {
  if (password === "") return "The password is empty, so anyone could open the PDF.";
  if (/\p{Cc}/u.test(password)) return "The password holds a line break or another character that cannot be typed.";
  if (Buffer.byteLength(password.normalize("NFKC")) <= PASSWORD_BYTES) return undefined;
  return `The password is longer than the ${PASSWORD_BYTES} bytes that a PDF takes.`;
}

/** Fails with INVALID_DATA. */
export function checkFinishing({ attachments, password }: Outline, isArchive: boolean): void {
  if (typeof password === "string") {
    const fault = isArchive ? "PDF/A allows no password. Leave out one of the two." : passwordFault(password);
    if (fault) throw refusal("INVALID_PASSWORD", fault, "pdf.password");
  }
  const names = new Set<string>();
  for (const [index, { fileName, contentType }] of (attachments ?? []).entries()) {
    const refuse = (message: string): Error => refusal("INVALID_ATTACHMENT", message, `pdf.attachments[${index}]`);
    if (!FILE_NAME.test(fileName)) throw refuse("The fileName must have 1 to 255 characters, and name no folder.");
    if (names.has(fileName)) throw refuse(`Another attachment is named "${fileName}" too.`);
    if (contentType && !CONTENT_TYPE.test(contentType)) throw refuse('The contentType must be like "text/csv".');
    names.add(fileName);
  }
}
