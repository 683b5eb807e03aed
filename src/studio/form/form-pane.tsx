import { Braces, Eraser, TextCursorInput, Undo2 } from "lucide-react";
import { type DragEvent, type ReactNode, useRef, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import type { Problem, Template } from "../api/types.js";
import { href, type TemplateRoute } from "../route.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/notice.js";
import { Empty } from "../ui/states.js";
import { count } from "../ui/wording.js";
import { DataForm } from "./data-form.js";
import { DataSetOffer, DataSets } from "./data-sets.js";
import { JsonEditor } from "./json-editor.js";
import { OptionFields } from "./option-fields.js";
import { readJson } from "./read-json.js";
import type { Draft } from "./use-draft.js";

interface FormPaneProps {
  template: Template;
  draft: Draft;
  route: TemplateRoute;
  problems: readonly Problem[];
  asJson: boolean;
  onJson: (asJson: boolean) => void;
}

export function FormPane({ template, draft, route, problems, asJson, onJson }: FormPaneProps): ReactNode {
  const { warnings } = template;
  const { isAdmin } = useAccess();
  const [loadProblem, setLoadProblem] = useState<string>();
  const heading = useRef<HTMLHeadingElement>(null);
  const quiet = { small: true, tone: "quiet" } as const;

  function load(source: string, json: string): void {
    const { data, problem } = readJson(draft.root, json);
    setLoadProblem(problem && `${source}: ${problem}`);
    if (data) draft.load(data);
  }

  /** The offer goes once it is taken, so the keyboard's focus needs another place. */
  function start(source: string, json: string): void {
    load(source, json);
    heading.current?.focus();
  }

  async function drop(event: DragEvent): Promise<void> {
    const file = event.dataTransfer.files[0];
    // Any other file is a new version, or a picture.
    if (event.defaultPrevented || !file || !/\.json$/i.test(file.name)) return;
    event.preventDefault();
    load(file.name, await file.text());
  }

  function editor(): ReactNode {
    if (draft.root.members.length === 0) {
      return (
        <Empty icon={TextCursorInput} title="Nothing to fill in">
          {isAdmin ? (
            <>
              Type a marker such as <mark>{"${name}"}</mark> into the template file, then upload a new version.
            </>
          ) : (
            "This document is ready to download."
          )}
        </Empty>
      );
    }
    if (asJson) return <JsonEditor draft={draft} problems={problems} />;
    const locale = draft.options.locale ?? template.locale;
    return (
      <DataForm
        fields={draft.root}
        values={draft.form}
        onChange={draft.setForm}
        timeZone={draft.options.timeZone}
        {...{ problems, locale }}
      />
    );
  }

  return (
    <section className="form-pane" aria-label="Form" onDrop={drop}>
      <div className="pane-head">
        <h2 ref={heading} className="grow" tabIndex={-1}>
          Data
        </h2>
        <Button {...quiet} icon={Braces} aria-pressed={asJson} onClick={() => onJson(!asJson)}>
          JSON
        </Button>
        <Button {...quiet} icon={Eraser} onClick={() => draft.load({})}>
          Clear
        </Button>
        <Button {...quiet} icon={Undo2} aria-label="Undo" inactive={!draft.undo} onClick={draft.undo} />
      </div>
      <div className="pane-body stack">
        {isAdmin && warnings.length > 0 && (
          <Notice tone="warning" action={<a href={href({ ...route, tab: "fields" })}>Review</a>}>
            This template has {count(warnings.length, "warning")}.
          </Notice>
        )}
        {loadProblem && (
          <Notice
            tone="warning"
            action={
              <Button small onClick={() => setLoadProblem(undefined)}>
                Dismiss
              </Button>
            }
          >
            {loadProblem}
          </Notice>
        )}
        {!draft.isStored && (
          <Notice tone="warning">
            Part of this data, such as a large picture, will not outlast a reload of the page.
          </Notice>
        )}
        {isAdmin && draft.isEmpty && <DataSetOffer template={template.name} onLoad={start} />}
        {editor()}
        {isAdmin && <DataSets template={template.name} draft={draft} onLoad={load} />}
        <details>
          <summary>Document options</summary>
          <div className="stack">
            <OptionFields template={template} options={draft.options} onChange={draft.setOptions} />
          </div>
        </details>
      </div>
    </section>
  );
}
