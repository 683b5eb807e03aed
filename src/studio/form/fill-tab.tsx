import { Eraser, Eye, PenLine, RotateCcw, TextCursorInput } from "lucide-react";
import { type ReactNode, useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { useAccess } from "../access/access-gate.js";
import { withCode } from "../api/request.js";
import { officeFormatOf, type Problem, type Template } from "../api/types.js";
import { PreviewPane } from "../preview/preview-pane.js";
import { usePreview } from "../preview/use-preview.js";
import { href, type TemplateRoute } from "../route.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/notice.js";
import { Empty } from "../ui/states.js";
import { count } from "../ui/wording.js";
import { DataForm } from "./data-form.js";
import { toData, toForm } from "./form-data.js";
import { OptionFields } from "./option-fields.js";
import type { Draft } from "./use-draft.js";

const NO_PROBLEMS: Problem[] = [];

interface FillTabProps {
  template: Template;
  draft: Draft;
  route: TemplateRoute;
}

export function FillTab({ template, draft, route }: FillTabProps): ReactNode {
  const { name, version, warnings } = template;
  const { root, form, options } = draft;
  const { isAdmin } = useAccess();
  const pane = useRef<HTMLElement>(null);
  // A narrow screen has room for one pane at a time.
  const [shown, setShown] = useState<"form" | "preview">("form");
  const request = useMemo(
    () => ({ template: name, data: toData(root, form), options: { ...options, version } }),
    [name, root, form, options, version],
  );
  const preview = usePreview(request, officeFormatOf(template));

  function showFirstProblem(): void {
    flushSync(() => setShown("form"));
    pane.current?.querySelector<HTMLElement>("[aria-invalid=true], [data-invalid] :is(input, button)")?.focus();
  }

  return (
    <div className="fill" data-shown={shown}>
      <div className="pane-switch">
        <Button icon={PenLine} aria-pressed={shown === "form"} onClick={() => setShown("form")}>
          Form
        </Button>
        <Button icon={Eye} aria-pressed={shown === "preview"} onClick={() => setShown("preview")}>
          Preview and download
        </Button>
      </div>
      <section ref={pane} className="form-pane" aria-label="Form">
        <div className="pane-head">
          <h2 className="grow">Data</h2>
          <Button small tone="quiet" icon={RotateCcw} onClick={() => draft.setForm(toForm(root, template.sampleData))}>
            Use sample
          </Button>
          <Button small tone="quiet" icon={Eraser} onClick={() => draft.setForm({})}>
            Clear
          </Button>
        </div>
        <div className="pane-body stack">
          {isAdmin && warnings.length > 0 && (
            <Notice tone="warning" action={<a href={href({ ...route, tab: "fields" })}>Review</a>}>
              This template has {count(warnings.length, "warning")}.
            </Notice>
          )}
          {root.members.length > 0 ? (
            <DataForm
              root={root}
              form={form}
              problems={withCode(preview.error, "INVALID_DATA")?.problems ?? NO_PROBLEMS}
              onChange={draft.setForm}
            />
          ) : (
            <Empty icon={TextCursorInput} title="Nothing to fill in">
              Type a marker such as <mark>{"${name}"}</mark> into the template file, then upload a new version.
            </Empty>
          )}
          <details>
            <summary>Document options</summary>
            <div className="stack">
              <OptionFields template={template} options={options} onChange={draft.setOptions} />
            </div>
          </details>
        </div>
      </section>
      <PreviewPane template={template} request={request} preview={preview} onShowProblem={showFirstProblem} />
    </div>
  );
}
