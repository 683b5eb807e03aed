import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import { decodeBase64, saveFile } from "../api/files.js";
import { type DocumentRequest, storeDocument } from "../api/operations.js";
import { type DocumentFormat, FORMAT_NAMES, officeFormatOf, type Template } from "../api/types.js";
import type { Draft } from "../form/use-draft.js";
import { Button } from "../ui/button.js";
import { SamplesDialog } from "./samples-dialog.js";

interface DownloadButtonsProps {
  template: Template;
  draft: Draft;
  /** True when the preview has shown that the server would refuse the data. */
  isRefused: boolean;
  onRefused: () => void;
  onError: (error: Error) => void;
}

export function DownloadButtons({ template, draft, isRefused, onRefused, onError }: DownloadButtonsProps): ReactNode {
  const { pdfEngines } = useAccess();
  const canMake = (format: DocumentFormat): boolean => format !== "PDF" || pdfEngines.includes(template.pdfEngine);
  const [asked, setAsked] = useState<DocumentFormat>();
  const download = useMutation({
    mutationFn: (request: DocumentRequest) => storeDocument(request),
    onSuccess: ({ base64, fileName, contentType }) => saveFile(decodeBase64(base64), fileName, contentType),
    onError,
  });

  function save(format: DocumentFormat): void {
    const { name, version } = template;
    setAsked(undefined);
    download.mutate({ template: name, data: draft.data, options: { ...draft.options, version, format } });
  }

  function press(format: DocumentFormat): void {
    if (isRefused) onRefused();
    else if (draft.samples.length > 0 && canMake(format)) setAsked(format);
    else save(format);
  }

  function removeSamples(): void {
    setAsked(undefined);
    draft.removeSamples();
  }

  // PDF is offered even where the server cannot make it, because its answer says what to install.
  const formats = new Set<DocumentFormat>([officeFormatOf(template), template.defaultFormat, "PDF"]);
  return (
    <>
      {[...formats].reverse().map((format) => (
        <Button
          key={format}
          small
          tone={format === officeFormatOf(template) ? "primary" : undefined}
          icon={Download}
          aria-label={`Download ${FORMAT_NAMES[format]}`}
          title={canMake(format) ? undefined : "This needs LibreOffice on the server."}
          busy={download.isPending && download.variables.options.format === format}
          onClick={() => press(format)}
        >
          {FORMAT_NAMES[format]}
        </Button>
      ))}
      {asked && (
        <SamplesDialog
          samples={draft.samples}
          onRemove={removeSamples}
          onDownload={() => save(asked)}
          onClose={() => setAsked(undefined)}
        />
      )}
    </>
  );
}
