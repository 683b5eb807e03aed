import { createHash } from "node:crypto";
import type { PDF } from "@libpdf/core";
import type { Problem } from "../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../errors/limits.js";
import { isArchive } from "./archive.js";
import { JoinedPdf } from "./joined-pdf.js";
import { loadPdf } from "./load-pdf.js";
import { openPdf, type PdfOrigin } from "./open-pdf.js";
import { stripPdf } from "./strip-pdf.js";

export interface PdfPart {
  bytes: Uint8Array;
  /** The title of a bookmark that leads to the part and holds its own bookmarks. */
  bookmark?: string;
  /** Given for a PDF that docgate did not make, which is then read under limits and stripped. */
  origin?: PdfOrigin;
}

type OnWarning = (warning: Problem) => void;

/**
 * One PDF of the pages of all parts, with the first part's title and language. It is PDF/A if all parts are, and not
 * tagged. The same parts give the same bytes.
 */
export async function joinPdfs(parts: readonly PdfPart[], limits: Limits, onWarning?: OnWarning): Promise<Buffer> {
  return savePdf(await assemble(parts, limits, onWarning), limits);
}

export async function savePdf(pdf: PDF, limits: Limits): Promise<Buffer> {
  // XMP stays readable for programs that scan for it, and all other streams are packed already.
  const bytes = await pdf.save({ compressStreams: false });
  if (bytes.length > limits.documentBytes) throw limitExceeded(limits, "documentBytes", "The document is too large");
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The joined PDF before it is saved. A single part without a bookmark keeps all that it has. */
export async function assemble(parts: readonly PdfPart[], limits: Limits, onWarning?: OnWarning): Promise<PDF> {
  const joined = new JoinedPdf();
  const hash = createHash("sha256");
  const lost = { archive: [] as PdfPart[], tags: false };
  for (const [index, part] of parts.entries()) {
    const source = await openPart(part, limits, onWarning);
    hash.update(part.bytes);
    if (parts.length === 1 && part.bookmark === undefined) return joined.takeWhole(source, hash.digest());
    if (!isArchive(source)) lost.archive.push(part);
    lost.tags ||= !part.origin && source.getCatalog().has("StructTreeRoot");
    joined.add(source, index, part.bookmark);
  }
  if (lost.tags) onWarning?.({ code: "NOT_TAGGED", message: "The result is not tagged, since it joins several PDFs." });
  if (lost.archive.length > 0 && lost.archive[0] !== parts[0]) {
    const message = "This PDF is not PDF/A with RGB colours, so the result is not PDF/A. Export it as PDF/A.";
    for (const { origin } of lost.archive) onWarning?.({ ...origin, code: "NOT_PDF_A", message });
  }
  return joined.finish(hash.digest(), lost.archive.length === 0);
}

async function openPart({ bytes, origin }: PdfPart, limits: Limits, onWarning?: OnWarning): Promise<PDF> {
  if (!origin) return loadPdf(bytes);
  const pdf = await openPdf(bytes, limits, origin);
  for (const missed of stripPdf(pdf)) {
    onWarning?.({ ...origin, code: "LEFT_OUT_OF_PDF", message: `The PDF has ${missed}, which the result leaves out.` });
  }
  return pdf;
}
