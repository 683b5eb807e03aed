import { Eye, PenLine } from "lucide-react";
import { type ReactNode, useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { generateDocument } from "../api/operations.js";
import { withCode } from "../api/request.js";
import { type Json, previewFormatOf, type Problem, type Template } from "../api/types.js";
import type { PreviewRequest } from "../preview/draw-preview.js";
import { PreviewPane } from "../preview/preview-pane.js";
import { usePreview } from "../preview/use-preview.js";
import type { TemplateRoute } from "../route.js";
import { Button } from "../ui/button.js";
import { useKept } from "../ui/use-kept.js";
import { focusField } from "./focus-field.js";
import { FormPane } from "./form-pane.js";
import type { Draft } from "./use-draft.js";

interface FillTabProps {
  template: Template;
  draft: Draft;
  route: TemplateRoute;
}

export function FillTab({ template, draft, route }: FillTabProps): ReactNode {
  const { name, version, sampleData } = template;
  const { root, data, options } = draft;
  const holder = useRef<HTMLDivElement>(null);
  // A narrow screen has room for one pane at a time.
  const [shown, setShown] = useState<"form" | "preview">("form");
  const [asJson, setAsJson] = useState(false);
  const [wantsExact, setExact] = useKept<boolean>(`exact:${name}`);
  // A gap is no mistake until someone asks for the document.
  const [demandsAll, setDemandsAll] = useState(false);
  // The sample is shown until the form's data changes.
  const [sampleChosenAt, setSampleChosenAt] = useState<Json>();
  const isSample = sampleChosenAt === data;

  const format = wantsExact ? "PDF" : previewFormatOf(template);
  const followsTyping = format === "PDF" && template.pdfEngine === "BUILT_IN";
  const sampleRequest = useMemo(
    (): PreviewRequest => ({
      ...{ root, data: sampleData, sampleData, format },
      generate: (filled, as, signal) =>
        generateDocument({ template: name, data: filled, options: { ...options, version, format: as } }, signal),
    }),
    [root, sampleData, format, name, options, version],
  );
  // Each view has a preview of its own, so that the pages of one never stand in for the other's.
  const preview = usePreview(
    useMemo(() => ({ ...sampleRequest, data }), [sampleRequest, data]),
    followsTyping,
  );
  const samplePreview = usePreview(isSample ? sampleRequest : undefined);
  const refusals = withCode(preview.error, "INVALID_DATA")?.problems ?? [];
  const missing = (preview.gaps ?? []).map(({ path }): Problem => ({
    code: "REQUIRED",
    message: "A value is required.",
    path,
  }));

  function showField(path: string | null | undefined): void {
    flushSync(() => {
      setShown("form");
      setAsJson(false);
    });
    if (path) focusField(holder.current!, path);
  }

  function refuse(): void {
    setDemandsAll(true);
    const [first] = [...missing, ...refusals];
    if (first) showField(first.path);
  }

  return (
    <div ref={holder} className="fill" data-shown={shown}>
      <div className="pane-switch">
        <Button icon={PenLine} aria-pressed={shown === "form"} onClick={() => setShown("form")}>
          Form
        </Button>
        <Button icon={Eye} aria-pressed={shown === "preview"} onClick={() => setShown("preview")}>
          Preview and download
        </Button>
      </div>
      <FormPane
        {...{ template, draft, route, asJson }}
        problems={demandsAll ? [...missing, ...refusals] : refusals}
        onJson={setAsJson}
      />
      <PreviewPane
        {...{ template, draft, isSample }}
        preview={isSample ? samplePreview : preview}
        onSample={(wanted) => setSampleChosenAt(wanted ? data : undefined)}
        isExact={format === "PDF"}
        onExact={previewFormatOf(template) === "PDF" ? undefined : setExact}
        onShowField={showField}
        onRefused={refuse}
      />
    </div>
  );
}
