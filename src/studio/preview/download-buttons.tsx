import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { useAccess } from "../access/access-gate.js";
import { type DocumentFormat, FORMAT_NAMES, officeFormatOf, type Template } from "../api/types.js";
import { Button } from "../ui/button.js";

interface DownloadButtonsProps {
  template: Template;
  isSample: boolean;
  /** The format that is being made. */
  pending?: DocumentFormat | null;
  onDownload: (format: DocumentFormat) => void;
}

export function DownloadButtons({ template, isSample, pending, onDownload }: DownloadButtonsProps): ReactNode {
  const { pdfEngines } = useAccess();
  const canMake = (format: DocumentFormat): boolean => format !== "PDF" || pdfEngines.includes(template.pdfEngine);
  // PDF is offered even where the server cannot make it, because its answer says what to install.
  const formats = new Set<DocumentFormat>([officeFormatOf(template), template.defaultFormat, "PDF"]);
  if (template.eInvoice) formats.add("INVOICE_XML");
  // Only the PDF is an e-invoice.
  const usual = template.eInvoice ? "PDF" : officeFormatOf(template);
  return (
    <div className="downloads">
      {[...formats].reverse().map((format) => (
        <Button
          key={format}
          small
          tone={format === usual && !isSample ? "primary" : undefined}
          icon={Download}
          aria-label={`Download ${isSample ? "sample " : ""}${FORMAT_NAMES[format]}`}
          title={canMake(format) ? undefined : "This needs LibreOffice on the server."}
          busy={pending === format}
          inactive={Boolean(pending)}
          onClick={() => onDownload(format)}
        >
          {isSample && "Sample "}
          {FORMAT_NAMES[format]}
        </Button>
      ))}
    </div>
  );
}
