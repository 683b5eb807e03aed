import { DocgateError, unsupportedFormat, type Problem } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import type { Format } from "../formats/contract/format.js";
import { EN_16931, facturXParts, type FacturXParts } from "../invoices/factur-x.js";
import { compareWithPages, readGivenXml } from "../invoices/given-xml.js";
import type { Invoice } from "../invoices/invoice.js";
import { writeCii } from "../invoices/write-cii.js";
import { readGenerated } from "../package/zipped-package.js";
import type { RenderOptions } from "./template.js";

export const NO_E_INVOICE = "A pack or a PDF form cannot be an e-invoice. Use a Word, Excel or PowerPoint template.";

function refusal(problem: Omit<Problem, "code">): DocgateError {
  return DocgateError.fromProblems("INVALID_DATA", [{ code: "INVALID_ARGUMENT", ...problem }]);
}

/** Finds the XML that belongs to a template's document. A PDF is made in a later step, which has only the file. */
export class InvoiceDocuments {
  readonly #invoices = new WeakMap<Buffer, Invoice>();

  constructor(private readonly template: { eInvoice: boolean; format: Format; limits: Limits }) {}

  add(document: Buffer, invoice: Invoice): void {
    this.#invoices.set(document, invoice);
  }

  async partsFor(document: Buffer, { pdf, onWarning }: RenderOptions): Promise<FacturXParts | undefined> {
    const { eInvoice, format, limits } = this.template;
    if (eInvoice) {
      if (pdf?.invoiceXml)
        throw refusal({ location: "pdf.invoiceXml", message: "A template with eInvoice writes its own XML." });
      const invoice = this.#invoices.get(document);
      if (!invoice) throw refusal({ message: "An e-invoice is made only of the very Buffer that render returned." });
      return facturXParts({ bytes: writeCii(invoice), profile: EN_16931 });
    }
    if (!pdf?.invoiceXml) return undefined;
    if (!format.pdf || !format.readLines) throw unsupportedFormat(NO_E_INVOICE);
    const given = readGivenXml(pdf.invoiceXml, limits);
    if (onWarning) {
      const lines = await format.readLines(await readGenerated(document, limits));
      for (const warning of compareWithPages(given, lines)) onWarning(warning);
    }
    return facturXParts(given);
  }
}
