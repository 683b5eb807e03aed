import { useMutation } from "@tanstack/react-query";
import { ScanEye } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import { decodeBase64, saveFile } from "../api/files.js";
import { type DocumentRequest, generateDocument, storeDocument } from "../api/operations.js";
import { withCode } from "../api/request.js";
import type { DocumentFormat, Problem, Template } from "../api/types.js";
import type { Draft } from "../form/use-draft.js";
import { Button } from "../ui/button.js";
import { ErrorNotice, Notice } from "../ui/notice.js";
import { Loading } from "../ui/states.js";
import { count } from "../ui/wording.js";
import { DownloadButtons } from "./download-buttons.js";
import { PageFrame } from "./page-frame.js";
import { NO_CHOICES, PdfOptionsButton, pdfOptionsOf } from "./pdf-options.js";
import { PlainProblems } from "./plain-problems.js";
import type { Preview } from "./use-preview.js";

/** Failures whose messages name paths, markers or settings. */
const REFUSALS = ["INVALID_DATA", "LIMIT_EXCEEDED", "CONVERTER_UNAVAILABLE"];

interface PreviewPaneProps {
  template: Template;
  draft: Draft;
  preview: Preview;
  /** Whether `preview` and the downloads are of made-up data, in place of the form's. */
  isSample: boolean;
  onSample: (isSample: boolean) => void;
  isExact: boolean;
  /** Absent when there is only the exact preview. */
  onExact?: (isExact: boolean) => void;
  onShowField: (path: string | null | undefined) => void;
  /** A download was asked for with data that is not complete or not valid. */
  onRefused: () => void;
}

const isAboutData = ({ location }: Problem): boolean => !location?.startsWith("pdf.");

export function PreviewPane(props: PreviewPaneProps): ReactNode {
  const { template, draft, preview, isSample, onSample, isExact, onExact, onShowField, onRefused } = props;
  const { pages, error, isUpdating, gaps = [], warnings = [] } = preview;
  const problems = (!isSample && withCode(error, "INVALID_DATA")?.problems) || [];
  const makesPdf = useAccess().pdfEngines.includes(template.pdfEngine);
  const data = isSample ? template.sampleData : draft.data;
  const [pdfChoices, setPdfChoices] = useState(NO_CHOICES);
  const download = useMutation({
    async mutationFn({ options, ...rest }: DocumentRequest) {
      const pdf = options.format === "PDF" ? await pdfOptionsOf(pdfChoices) : undefined;
      const request = { ...rest, options: { ...options, pdf } };
      // A sample is no one's document, so it stays out of the history.
      return isSample ? generateDocument(request) : storeDocument(request);
    },
    onSuccess: ({ base64, fileName, contentType }) => saveFile(decodeBase64(base64), fileName, contentType),
    onError: (failure) => !isSample && withCode(failure, "INVALID_DATA")?.problems.some(isAboutData) && onRefused(),
  });
  const pdfWarnings = download.data?.warnings.filter((warning) => !isAboutData(warning)) ?? [];
  // A failed download says nothing about data that has changed since.
  const failure = download.variables?.data === data && !error && gaps.length === 0 && download.error;
  const show = (path: string | null | undefined): ReactNode => (
    <Button small onClick={() => onShowField(path)}>
      Show
    </Button>
  );

  const plainly = (found: readonly Problem[]): ReactNode => (
    <PlainProblems problems={found} root={draft.root} data={data} />
  );

  function errorNotice(error: Error, onRetry?: () => void): ReactNode {
    const refusal = REFUSALS.map((code) => withCode(error, code)).find(Boolean);
    if (!refusal) return <ErrorNotice error={error} onRetry={onRetry} />;
    const { code, message, problems } = refusal;
    return (
      <Notice tone="error">
        {plainly(code === "INVALID_DATA" && problems.length > 0 ? problems : [{ code: code!, message }])}
      </Notice>
    );
  }

  function save(format: DocumentFormat): void {
    if (!isSample && !isUpdating && problems.length + gaps.length > 0) return onRefused();
    const { name, version } = template;
    const fileName = isSample ? `${name}-sample` : draft.options.fileName;
    download.mutate({ template: name, data, options: { ...draft.options, fileName, version, format } });
  }

  const state = isUpdating ? "updating" : error ? "stale" : "current";
  return (
    <section className="preview-pane" aria-label="Preview" data-state={state}>
      <div className="pane-head">
        <h2 className="unseen">Preview</h2>
        <div className="views" role="group" aria-label="Data in the preview">
          <Button small tone="quiet" aria-pressed={!isSample} onClick={() => onSample(false)}>
            Your data
          </Button>
          <Button small tone="quiet" aria-pressed={isSample} onClick={() => onSample(true)}>
            Sample
          </Button>
        </div>
        <span className="grow preview-state">
          {{ updating: "Updating…", stale: "Out of date", current: "Live" }[state]}
        </span>
        {makesPdf && onExact && (
          <Button
            small
            tone="quiet"
            icon={ScanEye}
            title="Show the PDF, with its page breaks, table styles and charts"
            aria-pressed={isExact}
            onClick={() => onExact(!isExact)}
          >
            Exact
          </Button>
        )}
        {makesPdf && <PdfOptionsButton choices={pdfChoices} onChange={setPdfChoices} />}
        <DownloadButtons
          {...{ template, isSample }}
          pending={download.isPending ? download.variables.options.format : undefined}
          onDownload={save}
        />
      </div>
      <div className="preview-body">
        {pages ? <PageFrame pages={pages} onGap={onShowField} /> : !error && <Loading what="the preview" />}
        <div className="preview-notices stack">
          {isSample && (
            <Notice tone="info">This is a sample with made-up values. None of them enters your form.</Notice>
          )}
          {problems.length > 0 && (
            <Notice
              tone="warning"
              title={`Fix ${count(problems.length, "problem")} to update the preview`}
              action={show(problems[0]!.path)}
            >
              {plainly(problems.slice(0, 1))}
            </Notice>
          )}
          {!isSample && !error && gaps.length > 0 && (
            <Notice tone="info" title={`${count(gaps.length, "field")} to fill in`} action={show(gaps[0]!.path)}>
              {isExact && (
                <p>Until then, the preview shows stand-ins, such as 0 for a number and 11/11/1111 for a date.</p>
              )}
            </Notice>
          )}
          {preview.hasCharts && <Notice tone="info">Charts show in the PDF and in the downloads.</Notice>}
          {error && problems.length === 0 && errorNotice(error, preview.retry)}
          {warnings.length > 0 && (
            <Notice tone="warning" title={`${count(warnings.length, "value")} to check`}>
              {plainly(warnings)}
            </Notice>
          )}
          {pdfWarnings.length > 0 && (
            <Notice tone="warning" title="Check the downloaded PDF">
              {plainly(pdfWarnings)}
            </Notice>
          )}
          {failure && errorNotice(failure)}
        </div>
      </div>
    </section>
  );
}
