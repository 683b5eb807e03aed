import { type ReactNode, useState } from "react";
import { updateTemplate } from "../api/operations.js";
import type { Template } from "../api/types.js";
import { TextField } from "../ui/labelled.js";
import { ChangeDialog, useChange } from "./change-dialog.js";

export function DetailsDialog({ template, onClose }: { template: Template; onClose: () => void }): ReactNode {
  const { name, locale, version: basedOn } = template;
  const [title, setTitle] = useState<string>();
  const [description, setDescription] = useState<string>();
  const change = useChange(
    (allowBreaking) => updateTemplate({ name, locale, basedOn, title: title?.trim(), description, allowBreaking }),
    onClose,
  );
  return (
    <ChangeDialog title={`Describe ${name}`} verb="Save" {...{ change, onClose }}>
      <TextField label="Title" note="optional" dir="auto" value={title ?? template.title ?? ""} onChange={setTitle} />
      <TextField
        label="Description"
        note="optional"
        dir="auto"
        value={description ?? template.description ?? ""}
        onChange={setDescription}
      />
    </ChangeDialog>
  );
}
