import type { ReactNode } from "react";
import type { ColumnMapping, Field, RecordColumn } from "../api/types.js";
import { Group, SelectField } from "../ui/labelled.js";
import { nameOfPath } from "./field-names.js";
import { mappingOf } from "./use-table.js";

interface ColumnMapperProps {
  fields: readonly Field[];
  columns: readonly RecordColumn[];
  onChange: (mapping: ColumnMapping) => void;
}

/** Lets a spreadsheet keep its own headings. */
export function ColumnMapper({ fields, columns, onChange }: ColumnMapperProps): ReactNode {
  const hasMembers = ({ path }: Field): boolean =>
    fields.some((other) => other.path.startsWith(`${path}.`) || other.path.startsWith(`${path}[].`));
  const targets = fields.filter((field) => !hasMembers(field) && !field.path.endsWith("[]"));
  const names = new Map(targets.map(({ path }) => [path, nameOfPath(fields, path)]));
  const lacking = targets.filter(
    ({ path, required }) => required && !path.includes("[") && !columns.some((column) => column.path?.startsWith(path)),
  );
  const hint = lacking.length > 0 && `No column yet for: ${lacking.map(({ path }) => names.get(path)).join(", ")}`;

  function menu(own: RecordColumn): ReactNode {
    const { heading, column, path, example } = own;
    const mapping = mappingOf(columns, own);
    const first = path ? columns.find((other) => other.path === path)! : own;
    // A heading may give an item's number, which no field's path has.
    const numbered = path && !names.has(path) ? [[path, nameOfPath(fields, path)] as const] : [];
    return (
      <SelectField
        key={column}
        label={mapping.column ? `${heading} (column ${column})` : heading}
        hint={example && `Such as: ${example}`}
        problems={first === own ? [] : [`Column ${first.column} has this field too.`]}
        value={path ?? ""}
        options={[["", "Leave out"], ...names, ...numbered]}
        onChange={(chosen) => onChange({ ...mapping, path: chosen || null })}
      />
    );
  }

  return (
    <Group label="Columns" className="group" hint={hint}>
      <div className="members">{columns.map(menu)}</div>
    </Group>
  );
}
