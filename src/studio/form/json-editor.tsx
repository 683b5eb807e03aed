import { type ReactNode, useState } from "react";
import type { Problem } from "../api/types.js";
import { Labelled } from "../ui/labelled.js";
import { toData, toForm } from "./form-data.js";
import { readJson } from "./read-json.js";
import type { Draft } from "./use-draft.js";

/** The draft as the `data` of generateDocument. */
export function JsonEditor({ draft, problems }: { draft: Draft; problems: readonly Problem[] }): ReactNode {
  const { root } = draft;
  const printed = JSON.stringify(draft.data, null, 2);
  // The text stays as it was typed until something else changes the data.
  const [edit, setEdit] = useState<{ text: string; gives: string; problem?: string }>();
  const shown = edit?.gives === printed ? edit : undefined;

  function change(text: string): void {
    const { data, problem } = readJson(root, text);
    const form = data ? toForm(root, data) : draft.form;
    setEdit({ text, problem, gives: JSON.stringify(toData(root, form), null, 2) });
    draft.setForm(form);
  }

  const refusals = problems.map(({ path, message }) => (path ? `${path}: ${message}` : message));
  return (
    <Labelled label="Data as JSON" problems={shown?.problem ? [shown.problem, ...refusals] : refusals}>
      {(control) => (
        <textarea
          {...control}
          className="code json"
          spellCheck={false}
          value={shown?.text ?? printed}
          onChange={(event) => change(event.target.value)}
        />
      )}
    </Labelled>
  );
}
