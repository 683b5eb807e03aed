import { useMemo, useState } from "react";
import type { GenerateOptions, Json, Template } from "../api/types.js";
import { keep, useKept } from "../ui/use-kept.js";
import { type FieldNode, fieldNodes } from "./field-nodes.js";
import { fitForm, toData, toForm } from "./form-data.js";
import { localOptions } from "./option-fields.js";
import { withoutLargeFiles } from "./unfinished.js";

/** What a person has typed into a template's form, or loaded into it. It never holds a sample. */
export interface Draft {
  root: FieldNode;
  form: Json;
  data: Json;
  isEmpty: boolean;
  options: GenerateOptions;
  /** False when part of it is too large to outlast a reload. */
  isStored: boolean;
  setForm: (form: Json) => void;
  setOptions: (options: GenerateOptions) => void;
  /** Replaces all the data, in a way that can be undone. */
  load: (data: Json) => void;
  undo?: () => void;
}

const EMPTY: Json = {};
const LOCAL_OPTIONS = localOptions();

export function forgetDraft(name: string): void {
  for (const part of ["values", "options", "batch", "batch-file"]) keep(`${part}:${name}`, undefined);
}

/** One draft serves all versions and locales of a template. */
export function useDraft({ name, fields }: Pick<Template, "name" | "fields">): Draft {
  const root = useMemo(() => fieldNodes(fields), [fields]);
  const [kept = EMPTY, setKept, isStored] = useKept<Json>(`values:${name}`, withoutLargeFiles);
  const [options = LOCAL_OPTIONS, setOptions] = useKept<GenerateOptions>(`options:${name}`);
  const [replaced, setReplaced] = useState<Json>();

  const form = useMemo(() => fitForm(root, kept) ?? {}, [root, kept]);
  const data = useMemo(() => toData(root, form), [root, form]);
  const emptyData = useMemo(() => JSON.stringify(toData(root, EMPTY)), [root]);
  const printed = useMemo(() => JSON.stringify(data), [data]);

  function setForm(next: Json): void {
    // The form library also reports its own tidying, which is no edit.
    if (JSON.stringify(toData(root, next)) !== printed) setReplaced(undefined);
    setKept(next);
  }

  function load(next: Json): void {
    setReplaced(replaced ?? kept);
    setKept(toForm(root, next));
  }

  function undo(): void {
    setKept(replaced);
    setReplaced(undefined);
  }

  return {
    ...{ root, form, data, options, isStored, setForm, setOptions, load },
    isEmpty: printed === emptyData,
    undo: replaced === undefined ? undefined : undo,
  };
}
