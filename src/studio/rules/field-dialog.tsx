import { useState, type ReactNode } from "react";
import { updateTemplate } from "../api/operations.js";
import { KIND_NAMES, type Field, type FieldKind, type FieldSettings, type Template } from "../api/types.js";
import { ValueControl } from "../form/value-control.js";
import { ChangeDialog, useChange } from "../template/change-dialog.js";
import { Checkbox, Labelled, SelectField, TextField } from "../ui/labelled.js";

const KINDS = Object.entries(KIND_NAMES) as [FieldKind, string][];
const FORMATS = [
  ["", "Any text"],
  ["EMAIL", "Email address"],
  ["URL", "Web address"],
] as const;

/** What `min` and `max` bound. */
const BOUNDED: Partial<Record<FieldKind, string>> = {
  TEXT: "length",
  RICH_TEXT: "length",
  LOCALIZED_TEXT: "length",
  NUMBER: "value",
  LIST: "rows",
  CHOICES: "choices",
};

/** Rules for one kind make no sense for another. */
const NO_RULES = { default: null, options: null, format: null, pattern: null, min: null, max: null };

function withoutBlanks(settings: FieldSettings): FieldSettings {
  const options = settings.options?.map((option) => option.trim()).filter(Boolean);
  const entries = Object.entries({ ...settings, options: options?.length ? options : null });
  return { path: settings.path, ...Object.fromEntries(entries.filter(([, value]) => (value ?? "") !== "")) };
}

interface FieldDialogProps {
  template: Template;
  field: Field;
  onClose: () => void;
}

/** Saves only what was set by hand, so that the rest goes on following the Word file. */
export function FieldDialog({ template, field, onClose }: FieldDialogProps): ReactNode {
  const { name, locale, settings } = template;
  const { path } = field;
  const [own, setOwn] = useState<FieldSettings>(settings.find((setting) => setting.path === path) ?? { path });
  const change = useChange((allowBreaking) => {
    const all = [...settings.filter((setting) => setting.path !== path), own].map(withoutBlanks);
    return updateTemplate({ name, locale, fields: all.filter((one) => Object.keys(one).length > 1), allowBreaking });
  }, onClose);

  function set(edit: Partial<FieldSettings>): void {
    setOwn({ ...own, ...edit });
    change.reset();
  }

  const kind = own.kind ?? field.kind;
  const labels = own.options ?? field.options.map(({ label }) => label);
  const options = [...new Set(labels.filter(Boolean))].map((label) => ({ label, value: label }));
  return (
    <ChangeDialog title={`Edit ${path}`} verb="Save" change={change} onClose={onClose}>
      <div className="pair">
        <TextField label="Label" value={own.label ?? field.label} onChange={(label) => set({ label })} />
        <SelectField label="Kind" options={KINDS} value={kind} onChange={(kind) => set({ ...NO_RULES, kind })} />
      </div>
      <TextField
        label="Help text"
        note="optional"
        value={own.description ?? ""}
        onChange={(description) => set({ description })}
      />
      <Checkbox label="Required" checked={own.required ?? field.required} onChange={(required) => set({ required })} />
      {(kind === "CHOICE" || kind === "CHOICES") && (
        <Labelled label="Options" note="one a line">
          {(control) => (
            <textarea
              {...control}
              rows={3}
              value={labels.join("\n")}
              onChange={(event) => set({ options: event.target.value.split("\n") })}
            />
          )}
        </Labelled>
      )}
      {(kind === "TEXT" || kind === "WORD_XML") && (
        <div className="pair">
          <SelectField
            label="Format"
            options={FORMATS}
            value={own.format ?? ""}
            onChange={(format) => set({ format: format || null })}
          />
          <TextField
            label="Pattern"
            note="regular expression"
            spellCheck={false}
            value={own.pattern ?? ""}
            onChange={(pattern) => set({ pattern })}
          />
        </div>
      )}
      {BOUNDED[kind] && (
        <div className="pair">
          {(["min", "max"] as const).map((bound) => (
            <TextField
              key={bound}
              label={`${bound === "min" ? "Minimum" : "Maximum"} ${BOUNDED[kind]}`}
              type="number"
              step="any"
              value={own[bound] ?? ""}
              onChange={(text) => set({ [bound]: text ? Number(text) : null })}
            />
          ))}
        </div>
      )}
      {kind !== "LIST" && kind !== "OBJECT" && kind !== "MAP" && (
        <ValueControl
          field={{ ...field, kind, options, format: own.format ?? null, default: null }}
          caption={{ label: "Default", note: "optional", hint: "Used when the data leaves this field out." }}
          value={own.default ?? undefined}
          onChange={(value) => set({ default: value })}
        />
      )}
    </ChangeDialog>
  );
}
