// The part of finishing that reads PDFs. A server runs it in a worker.
import type { Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { needsFinishing, type SigningKey } from "../../finishing/finishing.js";
import type { PdfPart } from "../../finishing/join-pdfs.js";
import type { FacturXParts } from "../../invoices/factur-x.js";
import { decodeBase64 } from "../../text/decode-base64.js";
import type { PdfExtras } from "./pdf-export.js";

export interface FinishInput extends PdfExtras {
  /** The PDF, or the parts to join. Without it, the files to add are only checked. */
  bytes?: Uint8Array | PdfPart[];
  now?: Date;
  signWith?: SigningKey;
  invoice?: FacturXParts;
}

export interface Finished {
  bytes: Uint8Array;
  warnings: Problem[];
}

/** `onLoaded` hears when the library has loaded, which takes longer than most of its work. */
export async function runFinishing(
  { bytes, ...input }: FinishInput,
  limits: Limits,
  onLoaded?: () => void,
): Promise<Finished> {
  const { checkAppended, finishPdf } = await import("../../finishing/finish-pdf.js");
  onLoaded?.();
  const append = await Promise.all((input.append ?? []).map((file, at) => decodeBase64(file, `pdf.append[${at}]`)));
  const attachments = await Promise.all(
    (input.attachments ?? []).map(async (attachment, at) => ({
      ...attachment,
      file: await decodeBase64(attachment.file, `pdf.attachments[${at}].file`),
    })),
  );
  const warnings: Problem[] = [];
  if (!bytes) {
    await checkAppended(append, limits);
    return { bytes: new Uint8Array(), warnings };
  }
  const options = { ...input, append, attachments, onWarning: (warning: Problem) => warnings.push(warning) };
  const { joinPdfs } = await import("../../finishing/join-pdfs.js");
  const drawn = Array.isArray(bytes) ? await joinPdfs(bytes, limits) : bytes;
  const isUnfinished = needsFinishing(options) || input.invoice !== undefined;
  return { bytes: isUnfinished ? await finishPdf(drawn, options, limits) : drawn, warnings };
}
