import { useState, type ReactNode } from "react";
import { KIND_NAMES, type Field, type FieldKind, type FieldSettings, type Template } from "../api/types.js";
import { ValueControl } from "../form/value-control.js";
import { ChangeDialog, useChange } from "../template/change-dialog.js";
import { variantName } from "../template/variant-name.js";
import { Checkbox, Labelled, SelectField, TextField } from "../ui/labelled.js";
import { requiredHint, withRequired } from "./required.js";
import { differingVariants, otherVariants, saveSetting, shareRules } from "./variant-rules.js";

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

interface FieldDialogProps {
  template: Template;
  field: Field;
  onClose: () => void;
}

/** Saves only what was set by hand, so that the rest goes on following the Word file. */
export function FieldDialog({ template, field, onClose }: FieldDialogProps): ReactNode {
  const { path } = field;
  const stored = template.settings.find((setting) => setting.path === path) ?? { path };
  const [edits, setEdits] = useState<Partial<FieldSettings>>({});
  const own: FieldSettings = { ...stored, ...edits };
  const required = edits.required ?? field.required;
  const others = otherVariants(template, path).map(({ locale }) => variantName(locale));
  const differing = differingVariants(template, field);
  const [wantsShared, setShared] = useState(differing.length === 0);
  const change = useChange(async (allowBreaking) => {
    const saved = await saveSetting(template.name, template, withRequired(own, stored, required), allowBreaking);
    if (wantsShared) await shareRules(template, { ...own, required }, allowBreaking);
    return saved;
  }, onClose);

  function set(edit: Partial<FieldSettings>): void {
    setEdits({ ...edits, ...edit });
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
      <Checkbox
        label="Required"
        hint={requiredHint(template, field, required)}
        checked={required}
        onChange={(required) => set({ required })}
      />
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
      {!required && kind !== "LIST" && kind !== "OBJECT" && kind !== "MAP" && (
        <ValueControl
          field={{ ...field, kind, options, format: own.format ?? null, default: null }}
          caption={{ label: "Default", note: "optional", hint: "Used when the data leaves this field out." }}
          value={own.default ?? undefined}
          onChange={(value) => set({ default: value })}
        />
      )}
      {others.length > 0 && (
        <Checkbox
          label="Use these rules in every variant"
          hint={`Also in: ${others.join(", ")}. Each keeps its own label, help text, options and default.`}
          checked={wantsShared}
          onChange={setShared}
        />
      )}
    </ChangeDialog>
  );
}
