import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { useAccess } from "../access/access-gate.js";
import { decodeBase64, saveFile } from "../api/files.js";
import { generateDocument, type DocumentRequest } from "../api/operations.js";
import { withCode } from "../api/request.js";
import { FORMAT_NAMES, officeFormatOf, type DocumentFormat, type Template } from "../api/types.js";
import { Button } from "../ui/button.js";
import { DataWarnings, ErrorNotice, Notice, ProblemList } from "../ui/notice.js";
import { Loading } from "../ui/states.js";
import { count } from "../ui/wording.js";
import { PageFrame } from "./page-frame.js";
import type { Preview } from "./use-preview.js";

interface PreviewPaneProps {
  template: Template;
  request: DocumentRequest;
  preview: Preview;
  onShowProblem: () => void;
}

export function PreviewPane({ template, request, preview, onShowProblem }: PreviewPaneProps): ReactNode {
  const { pages, error, isUpdating } = preview;
  const problems = withCode(error, "INVALID_DATA")?.problems ?? [];
  const download = useMutation({
    mutationFn: ({ of, format }: { of: DocumentRequest; format: DocumentFormat }) =>
      generateDocument({ ...of, options: { ...of.options, format } }),
    onSuccess: ({ base64, fileName, contentType }) => saveFile(decodeBase64(base64), fileName, contentType),
  });
  // A failed download says nothing about data that has changed since.
  const failure = download.variables?.of === request && !error ? download.error : null;

  // PDF is offered even where the server cannot make it, because its answer says what to install.
  const formats = new Set<DocumentFormat>([officeFormatOf(template), template.defaultFormat, "PDF"]);
  const available = useAccess().formats;
  const state = isUpdating ? "updating" : error ? "stale" : "current";
  return (
    <section className="preview-pane" aria-label="Preview" data-state={state}>
      <div className="pane-head">
        <h2>Preview</h2>
        <span className="grow preview-state">
          {{ updating: "Updating…", stale: "Out of date", current: "Live" }[state]}
        </span>
        {[...formats].reverse().map((format) => (
          <Button
            key={format}
            small
            tone={format === officeFormatOf(template) ? "primary" : undefined}
            icon={Download}
            aria-label={`Download ${FORMAT_NAMES[format]}`}
            title={available.includes(format) ? undefined : "This needs LibreOffice on the server."}
            busy={download.isPending && download.variables.format === format}
            onClick={() =>
              problems.length && !isUpdating ? onShowProblem() : download.mutate({ of: request, format })
            }
          >
            {FORMAT_NAMES[format]}
          </Button>
        ))}
      </div>
      <div className="preview-body">
        {pages ? <PageFrame pages={pages} /> : !error && <Loading what="the preview" />}
        <div className="preview-notices">
          {problems.length > 0 && (
            <Notice
              tone="warning"
              title={`Fix ${count(problems.length, "problem")} to update the preview`}
              action={
                <Button small onClick={onShowProblem}>
                  Show
                </Button>
              }
            >
              <ProblemList problems={problems.slice(0, 1)} />
            </Notice>
          )}
          {error && problems.length === 0 && <ErrorNotice error={error} onRetry={preview.retry} />}
          <DataWarnings warnings={preview.warnings} />
          {failure && <ErrorNotice error={failure} />}
        </div>
      </div>
    </section>
  );
}
