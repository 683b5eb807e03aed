import { ScanEye } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import { withCode } from "../api/request.js";
import type { Template } from "../api/types.js";
import type { Draft } from "../form/use-draft.js";
import { Button } from "../ui/button.js";
import { DataWarnings, ErrorNotice, Notice, ProblemList } from "../ui/notice.js";
import { Loading } from "../ui/states.js";
import { count } from "../ui/wording.js";
import { DownloadButtons } from "./download-buttons.js";
import { PageFrame } from "./page-frame.js";
import type { Preview } from "./use-preview.js";

interface PreviewPaneProps {
  template: Template;
  draft: Draft;
  preview: Preview;
  isExact: boolean;
  /** Absent when there is only the exact preview. */
  onExact?: (isExact: boolean) => void;
  onShowField: (path: string | null | undefined) => void;
  /** A download was asked for with data that is not complete or not valid. */
  onRefused: () => void;
}

export function PreviewPane(props: PreviewPaneProps): ReactNode {
  const { template, draft, preview, isExact, onExact, onShowField, onRefused } = props;
  const { pages, error, isUpdating, gaps = [] } = preview;
  const problems = withCode(error, "INVALID_DATA")?.problems ?? [];
  const makesPdf = useAccess().pdfEngines.includes(template.pdfEngine);
  const [failed, setFailed] = useState<{ error: Error; data: unknown }>();
  // A failed download says nothing about data that has changed since.
  const failure = failed?.data === draft.data && !error && gaps.length === 0 ? failed.error : undefined;
  const show = (path: string | null | undefined): ReactNode => (
    <Button small onClick={() => onShowField(path)}>
      Show
    </Button>
  );

  function onError(error: Error): void {
    setFailed({ error, data: draft.data });
    if (withCode(error, "INVALID_DATA")) onRefused();
  }

  const state = isUpdating ? "updating" : error ? "stale" : "current";
  return (
    <section className="preview-pane" aria-label="Preview" data-state={state}>
      <div className="pane-head">
        <h2>Preview</h2>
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
        <DownloadButtons
          {...{ template, draft, onRefused, onError }}
          isRefused={!isUpdating && problems.length + gaps.length > 0}
        />
      </div>
      <div className="preview-body">
        {pages ? <PageFrame pages={pages} onGap={onShowField} /> : !error && <Loading what="the preview" />}
        <div className="preview-notices stack">
          {problems.length > 0 && (
            <Notice
              tone="warning"
              title={`Fix ${count(problems.length, "problem")} to update the preview`}
              action={show(problems[0]!.path)}
            >
              <ProblemList problems={problems.slice(0, 1)} />
            </Notice>
          )}
          {!error && gaps.length > 0 && (
            <Notice tone="info" title={`${count(gaps.length, "field")} to fill in`} action={show(gaps[0]!.path)}>
              {isExact && <p>Until then, a missing number shows as 0 and a missing date as 11/11/1111.</p>}
            </Notice>
          )}
          {preview.hasCharts && <Notice tone="info">Charts show in the PDF and in the downloads.</Notice>}
          {error && problems.length === 0 && <ErrorNotice error={error} onRetry={preview.retry} />}
          <DataWarnings warnings={preview.warnings} />
          {failure && <ErrorNotice error={failure} />}
        </div>
      </div>
    </section>
  );
}
