import type { DocumentFormat } from "../../engine/formats.js";
import { badArgument, DocgateError } from "../../errors/docgate-error.js";
import { checkFinishing, needsFinishing, ONLY_FOR_PDF, type SigningKey } from "../../finishing/finishing.js";
import type { FinishStep } from "./make-pdf.js";
import { checkPasswordField } from "./password-field.js";
import type { PdfExport } from "./pdf-export.js";
import type { Finished, FinishInput } from "./run-finishing.js";

function asksForFinishing(wanted: PdfExport): boolean {
  return needsFinishing(wanted) || typeof wanted.passwordField === "string" || wanted.sign === true;
}

/** Appends, attaches, protects and signs for requests, and holds the operator's key. */
export class Finisher {
  constructor(
    private readonly key: SigningKey | undefined,
    private readonly run: (input: FinishInput) => Promise<Finished>,
  ) {}

  get hasKey(): boolean {
    return this.key !== undefined;
  }

  /** Refuses what is wrong with the options before any work is done. */
  check(wanted: PdfExport | undefined, format: DocumentFormat | undefined, { maySign }: { maySign: boolean }): void {
    if (!wanted || !(asksForFinishing(wanted) || typeof wanted.invoiceXml === "string")) return;
    // A password that is passed over would send a payslip out in the clear.
    if (format !== "PDF") throw badArgument("options.pdf", ONLY_FOR_PDF);
    if (wanted.sign && !maySign) {
      throw new DocgateError("FORBIDDEN", "This credential may not sign PDFs.");
    }
    this.#keyFor(wanted);
    const { password, passwordField, attachments } = wanted;
    const isPerRecord = typeof passwordField === "string";
    if (isPerRecord) checkPasswordField(passwordField);
    if (isPerRecord && typeof password === "string") {
      throw badArgument("options.pdf", "Give password or passwordField, not both.");
    }
    // The path stands in for the passwords, which PDF/A rules out whatever they are.
    checkFinishing({ attachments, password: isPerRecord ? "path" : password }, wanted.archive === true);
  }

  /** Reads the files once, so that a batch with a bad one is refused when it is sent. */
  async checkFiles({ append, attachments }: PdfExport = {}): Promise<void> {
    if (append?.length || attachments?.length) await this.run({ append, attachments });
  }

  /** `inTurn` wraps each use of a thread. */
  stepFor(wanted: PdfExport = {}, inTurn = (work: () => Promise<Finished>) => work()): FinishStep {
    const { append, attachments } = wanted;
    const signWith = this.#keyFor(wanted);
    return async (drawn, { engine, now, invoice, password = wanted.password }, onWarning) => {
      // The built-in engine writes a whole e-invoice by itself, since reopening a PDF takes longer than drawing it.
      const lacksInvoice = invoice !== undefined && engine !== "BUILT_IN";
      if (Buffer.isBuffer(drawn) && !lacksInvoice && !asksForFinishing(wanted)) return drawn;
      const { bytes, warnings } = await inTurn(() =>
        this.run({ bytes: drawn, append, attachments, password, signWith, now, invoice }),
      );
      for (const warning of warnings) onWarning(warning);
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    };
  }

  #keyFor({ sign }: PdfExport): SigningKey | undefined {
    if (sign && !this.key) throw badArgument("options.pdf.sign", "There is no key to sign with. Set PDF_SIGNING_FILE.");
    return sign ? this.key : undefined;
  }
}
