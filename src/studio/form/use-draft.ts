import { useMemo, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import type { GenerateOptions, Json, Template } from "../api/types.js";
import { keep, useKept } from "../ui/use-kept.js";
import { type Leaf, leavesOf, withValue } from "./data-paths.js";
import { type FieldNode, fieldNodes } from "./field-nodes.js";
import { fitForm, toData, toForm } from "./form-data.js";
import { localOptions } from "./option-fields.js";
import { afterEdit, sampleLeaves, type Samples, samplesOf } from "./samples.js";

/** What has been typed into a template's form. */
export interface Draft {
  root: FieldNode;
  form: Json;
  data: Json;
  /** The values that are still the sample's. */
  samples: Leaf[];
  options: GenerateOptions;
  /** False when it is too large to outlast a reload. */
  isStored: boolean;
  setForm: (form: Json) => void;
  setOptions: (options: GenerateOptions) => void;
  /** Replaces all the data, in a way that can be undone. */
  load: (data: Json) => void;
  loadSample: () => void;
  removeSamples: () => void;
  undo?: () => void;
}

interface Typed {
  form: Json;
  samples: Samples;
}

const EMPTY: Typed = { form: {}, samples: [] };
const LOCAL_OPTIONS = localOptions();

export function forgetDraft(name: string): void {
  for (const part of ["form", "options", "batch", "batch-file"]) keep(`${part}:${name}`, undefined);
}

/** One draft serves all versions and locales of a template. An author starts from the sample, anyone else from nothing. */
export function useDraft({ name, fields, sampleData }: Pick<Template, "name" | "fields" | "sampleData">): Draft {
  const { isAdmin } = useAccess();
  const root = useMemo(() => fieldNodes(fields), [fields]);
  const sample = useMemo(
    () => ({ form: toForm(root, sampleData), samples: samplesOf(leavesOf(root, sampleData)) }),
    [root, sampleData],
  );
  const [kept, setKept, isStored] = useKept<Typed>(`form:${name}`);
  const [options = LOCAL_OPTIONS, setOptions] = useKept<GenerateOptions>(`options:${name}`);
  const [replaced, setReplaced] = useState<Typed>();

  const typed = kept ?? (isAdmin ? sample : EMPTY);
  const form = useMemo(() => fitForm(root, typed.form) ?? {}, [root, typed.form]);
  const data = useMemo(() => toData(root, form), [root, form]);
  const leaves = useMemo(() => leavesOf(root, data), [root, data]);
  const samples = useMemo(() => sampleLeaves(typed.samples, leaves), [typed.samples, leaves]);

  function setForm(next: Json): void {
    const nextData = toData(root, next);
    // The form library also reports its own tidying, which is no edit.
    if (JSON.stringify(nextData) !== JSON.stringify(data)) setReplaced(undefined);
    else if (!kept) return;
    setKept({ form: next, samples: afterEdit(typed.samples, leaves, leavesOf(root, nextData)) });
  }

  function replace(next: Typed): void {
    setReplaced(replaced ?? typed);
    setKept(next);
  }

  function undo(): void {
    setKept(replaced);
    setReplaced(undefined);
  }

  const load = (next: Json): void => replace({ form: toForm(root, next), samples: [] });
  return {
    ...{ root, form, data, samples, options, isStored, setForm, setOptions, load },
    loadSample: () => replace(sample),
    removeSamples: () => load(samples.reduce((rest, { path }) => withValue(rest, path, null), data)),
    undo: replaced && undo,
  };
}
