import type { Limits } from "../errors/limits.js";
import { needsFinishing } from "../finishing/finishing.js";
import type { DrawOptions } from "./template.js";

/** The PDF with what `options.pdf` appends, attaches, protects and signs. Only that loads the PDF library. */
export async function finished(
  drawn: Buffer,
  { pdf, now, invoice, onWarning }: DrawOptions,
  limits: Limits,
): Promise<Buffer> {
  if (!pdf || !needsFinishing(pdf)) return drawn;
  const { finishPdf } = await import("../finishing/finish-pdf.js");
  return finishPdf(drawn, { ...pdf, now, invoice, onWarning }, limits);
}
