import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useMemo } from "react";
import { useAccess } from "../access/access-gate.js";
import { checkTemplate, previewUpload } from "../api/operations.js";
import { previewFormatOf, type TemplateCheck, type Upload } from "../api/types.js";
import { useDraft } from "../form/use-draft.js";
import type { PreviewRequest } from "../preview/draw-preview.js";
import { PageFrame } from "../preview/page-frame.js";
import { usePreview } from "../preview/use-preview.js";
import { inStudioWords } from "../template/studio-words.js";
import { DataWarnings, ErrorNotice, Notice, ProblemList } from "../ui/notice.js";
import { Loading } from "../ui/states.js";
import { count } from "../ui/wording.js";

function TrialPages({ upload, check }: { upload: Upload; check: TemplateCheck }): ReactNode {
  const { fields, sampleData, defaultFormat } = check;
  const { root, options, isEmpty, data: entered } = useDraft({ name: upload.name, fields });
  const data = isEmpty ? sampleData : entered;
  const request = useMemo(
    (): PreviewRequest => ({
      ...{ root, data, sampleData },
      format: previewFormatOf({ defaultFormat: defaultFormat! }),
      generate: (filled, format, signal) => previewUpload(upload, filled, { ...options, format }, signal),
    }),
    [root, data, sampleData, defaultFormat, upload, options],
  );
  const { pages, error, warnings, retry } = usePreview(request);
  if (error) return <ErrorNotice error={error} onRetry={retry} />;
  if (!pages) return <Loading what="the preview" />;
  return (
    <>
      {isEmpty && <p className="hint">The form is empty, so this shows made-up values.</p>}
      <DataWarnings warnings={warnings} />
      <div className="trial-pages">
        <PageFrame pages={pages} />
      </div>
    </>
  );
}

function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "start" });
}

/** What an upload would do, and its document with the form's data. Nothing is stored. */
export function Trial({ upload, id }: { upload: Upload; id: number }): ReactNode {
  const { pdfEngines } = useAccess();
  const query = useQuery({ queryKey: ["trial", id], queryFn: () => checkTemplate(upload), gcTime: 0 });
  const { data: check, error, refetch } = query;
  if (error) return <ErrorNotice error={error} onRetry={refetch} />;
  if (!check) return <Loading what="the trial" />;
  const { faults, warnings, breakingChanges, unchanged, defaultFormat } = check;
  if (!defaultFormat) {
    return (
      <Notice tone="error" title={`${count(faults.length, "problem")} to fix`}>
        <ProblemList problems={faults.map(inStudioWords)} />
      </Notice>
    );
  }
  const canShow = defaultFormat !== "PPTX" || pdfEngines.includes("LIBREOFFICE");
  return (
    <section ref={bringIntoView} className="trial stack" aria-label="Trial">
      <Notice tone="info">
        {unchanged ? "This is the current version again." : "Nothing changes until you upload."}
      </Notice>
      {breakingChanges.length > 0 && (
        <Notice tone="warning" title={count(breakingChanges.length, "breaking change")}>
          <ProblemList problems={breakingChanges} />
        </Notice>
      )}
      {warnings.length > 0 && (
        <Notice tone="warning" title={count(warnings.length, "warning")}>
          <ProblemList problems={warnings.map(inStudioWords)} />
        </Notice>
      )}
      {canShow ? (
        <TrialPages upload={upload} check={check} />
      ) : (
        <p className="hint">A preview of slides needs LibreOffice on the server.</p>
      )}
    </section>
  );
}
