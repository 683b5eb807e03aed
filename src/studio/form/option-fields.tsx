import type { ReactNode } from "react";
import type { GenerateOptions, Template } from "../api/types.js";
import { SelectField, TextField } from "../ui/labelled.js";

const OWN_ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone;
const ZONES = [...new Set([OWN_ZONE, "UTC", ...Intl.supportedValuesOf("timeZone")])];

/** The document's clock is this browser's. */
export function localOptions(): GenerateOptions {
  return { timeZone: OWN_ZONE };
}

interface OptionFieldsProps {
  template: Template;
  options: GenerateOptions;
  onChange: (options: GenerateOptions) => void;
}

export function OptionFields({ template, options, onChange }: OptionFieldsProps): ReactNode {
  return (
    <>
      <TextField
        label="File name"
        placeholder={template.name}
        value={options.fileName ?? ""}
        onChange={(fileName) => onChange({ ...options, fileName: fileName || undefined })}
      />
      <div className="pair">
        <TextField
          label="Locale for numbers and dates"
          placeholder={template.locale ?? "en-US"}
          spellCheck={false}
          value={options.locale ?? ""}
          onChange={(locale) => onChange({ ...options, locale: locale.trim() || undefined })}
        />
        <SelectField
          label="Time zone"
          hint="It sets the current time, and the clock for times that come with a zone. A typed time never moves."
          value={options.timeZone ?? "UTC"}
          options={ZONES.map((zone) => [zone, zone])}
          onChange={(timeZone) => onChange({ ...options, timeZone })}
        />
      </div>
    </>
  );
}
