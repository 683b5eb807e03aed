import { useMutation, useQuery } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { deleteDataSet, fetchDataSet, fetchDataSetNames, saveDataSet } from "../api/data-sets.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { TextField } from "../ui/labelled.js";
import { ErrorNotice, Notice } from "../ui/notice.js";
import type { Draft } from "./use-draft.js";

interface DataSetsProps {
  template: string;
  draft: Draft;
  onLoad: (name: string, json: string) => void;
}

interface Edit {
  verb: "Save" | "Delete";
  name: string;
}

interface SetLoader {
  names: string[];
  error: Error | null;
  load: (name: string) => void;
  refetch: () => Promise<unknown>;
}

function useDataSets(template: string, onLoad: DataSetsProps["onLoad"]): SetLoader {
  const list = useQuery({ queryKey: ["catalog", "data-sets", template], queryFn: () => fetchDataSetNames(template) });
  const loading = useMutation({
    mutationFn: async (name: string) => onLoad(name, JSON.stringify(await fetchDataSet(template, name))),
  });
  return { names: list.data ?? [], error: loading.error ?? list.error, load: loading.mutate, refetch: list.refetch };
}

/** For an empty form: the first set, one click away. */
export function DataSetOffer({ template, onLoad }: Omit<DataSetsProps, "draft">): ReactNode {
  const { names, error, load } = useDataSets(template, onLoad);
  const [name] = names;
  if (name === undefined) return null;
  if (error) return <ErrorNotice error={error} onRetry={() => load(name)} />;
  const action = (
    <Button small tone="primary" onClick={() => load(name)}>
      Load test data
    </Button>
  );
  return (
    <Notice tone="info" action={action}>
      Fill in the form, or start from “{name}”.
    </Notice>
  );
}

/** Named test data, which is stored with the template. */
export function DataSets({ template, draft, onLoad }: DataSetsProps): ReactNode {
  const { names, error, load, refetch } = useDataSets(template, onLoad);
  const [edit, setEdit] = useState<Edit>();
  const change = useMutation({
    mutationFn: ({ verb, name }: Edit) =>
      verb === "Save" ? saveDataSet(template, name.trim(), draft.data) : deleteDataSet(template, name),
    onSuccess: () => refetch().then(close),
  });

  function close(): void {
    setEdit(undefined);
    change.reset();
  }

  return (
    <details>
      <summary>Test data</summary>
      <div className="stack">
        {error && <ErrorNotice error={error} />}
        {names.map((name) => (
          <div key={name} className="actions">
            <span className="grow">{name}</span>
            <Button small aria-label={`Load ${name}`} onClick={() => load(name)}>
              Load
            </Button>
            <Button
              small
              tone="quiet"
              icon={Trash2}
              aria-label={`Delete ${name}`}
              onClick={() => setEdit({ verb: "Delete", name })}
            />
          </div>
        ))}
        <Button onClick={() => setEdit({ verb: "Save", name: "" })}>Save as test data</Button>
      </div>
      {edit && (
        <Dialog
          title={edit.verb === "Save" ? "Save as test data" : `Delete ${edit.name}?`}
          actions={
            <Button type="submit" tone={edit.verb === "Save" ? "primary" : "danger"} busy={change.isPending}>
              {edit.verb}
            </Button>
          }
          onSubmit={() => change.mutate(edit)}
          onClose={close}
        >
          {edit.verb === "Delete" && <p>New versions will no longer be tried with it.</p>}
          {edit.verb === "Save" && (
            <TextField
              label="Name of the set"
              hint={
                names.includes(edit.name.trim())
                  ? "This replaces the set of that name."
                  : "Each new version is tried with it."
              }
              required
              value={edit.name}
              onChange={(name) => setEdit({ ...edit, name })}
            />
          )}
          {change.error && <ErrorNotice error={change.error} />}
        </Dialog>
      )}
    </details>
  );
}
