import type { ReactNode } from "react";
import { fetchFirstUpload, updateTemplate } from "../api/operations.js";
import type { Problem, Template } from "../api/types.js";
import { ChangeDialog, useChange } from "../template/change-dialog.js";
import { inStudioWords } from "../template/studio-words.js";
import { Button } from "../ui/button.js";
import { Notice, ProblemList } from "../ui/notice.js";

const NEW_FOR_MS = 24 * 60 * 60 * 1000;

function Overrule({ template, list }: { template: Template; list: string }): ReactNode {
  const { name, locale, version: basedOn, settings } = template;
  const change = useChange(async (confirmed) => {
    // Overruling always changes the data's shape. An older template may have callers, so that asks first.
    const isNew = Date.now() - Date.parse((await fetchFirstUpload(template)) ?? "") < NEW_FOR_MS;
    const others = settings.filter(({ path }) => path !== list && !path.startsWith(`${list}[]`));
    const fields = [...others, { path: list, kind: "OBJECT" as const }];
    return updateTemplate({ name, locale, basedOn, fields, allowBreaking: confirmed || isNew });
  });
  return (
    <>
      <Button small busy={change.isPending} onClick={() => change.mutate(false)}>
        Not a list
      </Button>
      {change.error && (
        <ChangeDialog title={`Stop repeating ${list}?`} verb="Change" change={change} onClose={change.reset} />
      )}
    </>
  );
}

interface WarningProps {
  template: Template;
  warning: Problem;
  editable: boolean;
}

export function Warning({ template, warning, editable }: WarningProps): ReactNode {
  const list = editable && warning.code === "GUESSED_LIST" && warning.path;
  // The server's advice is about field settings, which the button saves an author from writing.
  const message = list
    ? `This table row looks like a list, so it repeats for each item. To confirm that, write its markers like \${${list}[].name}.`
    : inStudioWords(warning).message;
  return (
    <Notice tone="warning" action={list && <Overrule template={template} list={list} />}>
      <ProblemList problems={[{ ...warning, message }]} />
    </Notice>
  );
}
