import type { FieldPathId, UiSchema } from "@rjsf/utils";
import { createContext, use } from "react";
import type { Field, Problem } from "../api/types.js";
import type { Caption } from "../ui/labelled.js";
import { dataPath } from "./form-data.js";

interface FormState {
  problems: readonly Problem[];
  /** Whether the document does not use this member of `holder` with this data. */
  isIdle: (field: Field, holder: string) => boolean;
  decimalSign: string;
  timeZone?: string;
}

export const FormContext = createContext<FormState>({
  problems: [],
  isIdle: () => false,
  decimalSign: ".",
});

/** The field at a place in the form, and what to say around its control. */
export function useCaption(uiSchema: UiSchema | undefined, { path }: FieldPathId): { field: Field; caption: Caption } {
  const field = uiSchema?.["ui:options"]?.source as Field;
  const own = dataPath(path);
  const index = path.at(-1);
  // One control holds all of a CHOICES or a LOCALIZED_TEXT, so it also shows the problems of their parts.
  const holdsParts = uiSchema?.["ui:field"] !== undefined;
  const isHere = (at: string): boolean =>
    at === own || (holdsParts && (at.startsWith(`${own}.`) || at.startsWith(`${own}[`)));
  const state = use(FormContext);
  const problems = state.problems.filter((problem) => problem.path && isHere(problem.path));
  return {
    field,
    caption: {
      label: typeof index === "number" ? `${field.label} ${index + 1}` : field.label,
      note: field.required || field.kind === "CHOICES" || typeof index === "number" ? undefined : "optional",
      hint: field.description,
      path: own,
      problems: [...new Set(problems.map(({ message }) => message))],
    },
  };
}
