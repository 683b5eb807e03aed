import type { ReactNode } from "react";
import type { Field, RecordColumn } from "../api/types.js";
import { Group, SelectField } from "../ui/labelled.js";

interface ColumnMapperProps {
  fields: readonly Field[];
  columns: readonly RecordColumn[];
  onChange: (heading: string, path: string | null) => void;
}

/** Lets a spreadsheet keep its own headings. */
export function ColumnMapper({ fields, columns, onChange }: ColumnMapperProps): ReactNode {
  const hasMembers = ({ path }: Field): boolean =>
    fields.some((other) => other.path.startsWith(`${path}.`) || other.path.startsWith(`${path}[].`));
  const targets = fields.filter((field) => !hasMembers(field) && !field.path.endsWith("[]"));
  const names = new Map(targets.map(({ path, label }) => [path, path.includes(".") ? `${label} (${path})` : label]));
  const lacking = targets.filter(
    ({ path, required }) => required && !path.includes("[") && !columns.some((column) => column.path?.startsWith(path)),
  );
  const hint = lacking.length > 0 && `No column yet for: ${lacking.map(({ path }) => names.get(path)).join(", ")}`;
  return (
    <Group label="Columns" className="group" hint={hint}>
      <div className="members">
        {columns.map(({ heading, path }, index) => (
          <SelectField
            key={index}
            label={heading}
            value={path ?? ""}
            options={[["", "Leave out"], ...names, ...(path && !names.has(path) ? [[path, path] as const] : [])]}
            onChange={(chosen) => onChange(heading, chosen || null)}
          />
        ))}
      </div>
    </Group>
  );
}
