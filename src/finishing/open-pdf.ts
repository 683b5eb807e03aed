import { PDF, PdfName, PdfStream } from "@libpdf/core";
import { DocgateError, type ErrorCode, type Problem } from "../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../errors/limits.js";
import { readObjects } from "./load-pdf.js";
import { dictAt, dictsAt, itemsAt, nameAt, numberAt, reachedBy } from "./pdf-objects.js";
import { damaged, refusal } from "./refusals.js";
import { Unpacker } from "./unpacker.js";

/** Where a PDF came from, and the code of the error that refuses it. */
export interface PdfOrigin extends Pick<Problem, "path" | "location"> {
  code: ErrorCode;
}

// Readers look this far for the marks at a PDF's start and end.
const MARGIN = 1024;

/**
 * Reads a PDF that nobody vouches for, whole. It fails with LIMIT_EXCEEDED, or with the origin's code if the file is
 * damaged or protected. Time and memory are bounded by the worker that runs it. Scripts stay until `stripPdf`.
 */
export async function openPdf(bytes: Uint8Array, limits: Limits, { code, ...place }: PdfOrigin): Promise<PDF> {
  try {
    return await read(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), limits);
  } catch (error) {
    // The library fails in many ways on a broken file, and its messages mean nothing to a user.
    const failure = error instanceof DocgateError ? error : damaged("its structure cannot be read");
    const { problems, message } = failure;
    if (failure.code !== "LIMIT_EXCEEDED") throw DocgateError.fromProblems(code, [{ ...problems[0]!, ...place }]);
    throw DocgateError.fromProblems(failure.code, [{ code: failure.code, message, ...place }]);
  }
}

async function read(bytes: Buffer, limits: Limits): Promise<PDF> {
  if (bytes.length > limits.pdfBytes) throw limitExceeded(limits, "pdfBytes", "The PDF is too large");
  if (!bytes.subarray(0, MARGIN).includes("%PDF-")) throw refusal("NOT_A_PDF", "The file is not a PDF.");
  if (!bytes.subarray(-MARGIN).includes("%%EOF")) throw damaged("its end is missing");

  const unpacker = new Unpacker(limits);
  const isProtected = (): DocgateError =>
    refusal("PROTECTED_PDF", "The PDF is protected by a password, against opening or changes. Save it without one.");
  const pdf = await unpacker
    .watching(() => PDF.load(bytes))
    .catch((error: unknown) => {
      // Without the password, even the list of pages may be unreadable.
      throw bytes.includes("/Encrypt") ? isProtected() : error;
    });
  if (pdf.isEncrypted) throw isProtected();
  if (pdf.getPageCount() > limits.pdfPages) {
    throw limitExceeded(limits, "pdfPages", `The PDF has ${pdf.getPageCount()} pages`);
  }
  await unpacker.watching(async () => readObjects(pdf, [pdf.context.info.trailer]));
  checkPages(pdf, unpacker);
  return pdf;
}

/** The library passes over what it cannot read, which would leave pages out or blank. */
function checkPages(pdf: PDF, unpacker: Unpacker): void {
  const tree = dictAt(pdf, pdf.getCatalog(), "Pages");
  if (pdf.getPageCount() === 0) throw damaged("it has no pages");
  if (pdf.getPageCount() !== numberAt(pdf, tree, "Count")) throw damaged("some of its pages are missing");
  const nodes = reachedBy(pdf, dictsAt(pdf, pdf.getCatalog(), "Pages"), ["Kids"]);
  const drawn = nodes.flatMap((node) => [node.get("Contents") ?? [], node.get("Resources") ?? []].flat());
  for (const object of readObjects(pdf, drawn)) {
    if (!object) throw damaged("a part of its pages is missing");
    if (!(object instanceof PdfStream) || nameAt(pdf, object, "Subtype") === "Image") continue;
    if (itemsAt(pdf, object, "Filter")[0] === PdfName.FlateDecode) unpacker.measure(object);
  }
}
