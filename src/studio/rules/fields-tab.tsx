import { ListTree, Pencil } from "lucide-react";
import { type CSSProperties, type ReactNode, useState } from "react";
import { useAccess } from "../access/access-gate.js";
import { type Field, KIND_NAMES, type Template } from "../api/types.js";
import { variantName } from "../template/variant-name.js";
import { Button } from "../ui/button.js";
import { Empty } from "../ui/states.js";
import { FieldDialog } from "./field-dialog.js";
import { isNeededInUse } from "./required.js";
import { differingVariants } from "./variant-rules.js";
import { Warning } from "./warning.js";

const PLACES_NAMED = 2;

function rulesOf(template: Template, field: Field): string[] {
  const optional = isNeededInUse(template, field) ? "Required where it is used" : "Optional";
  const rules = [
    field.required ? "Required" : optional,
    field.format && { EMAIL: "Email address", URL: "Web address" }[field.format],
    typeof field.min === "number" && `Min ${field.min}`,
    typeof field.max === "number" && `Max ${field.max}`,
    field.pattern && `Matches ${field.pattern}`,
    !["IMAGE", "DOCUMENT"].includes(field.kind) &&
      (field.default ?? null) !== null &&
      `Default ${JSON.stringify(field.default)}`,
  ];
  return rules.filter((rule) => typeof rule === "string");
}

function FieldRow({ template, field, onEdit }: { template: Template; field: Field; onEdit?: () => void }): ReactNode {
  const { path, label, kind, options, locations } = field;
  const depth = path.match(/\.|\[\]$/g)?.length ?? 0;
  const differing = template.current ? differingVariants(template, field) : [];
  const unnamed = locations.slice(PLACES_NAMED);
  return (
    <tr>
      <th scope="row" style={{ "--depth": depth } as CSSProperties}>
        <div>{label}</div>
        <code>{path}</code>
      </th>
      <td>
        <span className="badge kind">{KIND_NAMES[kind]}</span>
        {options.length > 0 && <div className="hint">{options.map((option) => option.label).join(", ")}</div>}
      </td>
      <td>
        {rulesOf(template, field).join(" · ")}
        {differing.length > 0 && <div className="hint">Other rules in: {differing.join(", ")}</div>}
      </td>
      <td className="hint">
        {locations.slice(0, PLACES_NAMED).map((place) => (
          <div key={place}>{place}</div>
        ))}
        {unnamed.length > 0 && <div title={unnamed.join("\n")}>and {unnamed.length} more</div>}
      </td>
      {onEdit && (
        <td className="edit">
          <Button tone="quiet" icon={Pencil} aria-label={`Edit ${path}`} onClick={onEdit} />
        </td>
      )}
    </tr>
  );
}

export function FieldsTab({ template }: { template: Template }): ReactNode {
  const { fields, warnings } = template;
  const editable = useAccess().isAdmin && template.current;
  const [editedPath, setEditedPath] = useState<string>();
  const editing = fields.find(({ path }) => path === editedPath);
  const calls =
    template.variants.length > 1
      ? `the API calls that get the variant “${variantName(template.locale)}”`
      : "every API call";
  return (
    <div className="tab-page stack">
      <div className="tab-intro">
        <h2>Fields</h2>
        <p>Found in the template file. Labels and rules apply to the form and to {calls}.</p>
      </div>
      {warnings.map((warning) => (
        <Warning key={JSON.stringify(warning)} {...{ template, warning, editable }} />
      ))}
      {fields.length === 0 ? (
        <Empty icon={ListTree} title="No fields">
          The template file has no markers and no form controls.
        </Empty>
      ) : (
        <div className="card">
          <table className="field-table">
            <thead>
              <tr>
                <th>Field</th>
                <th>Kind</th>
                <th>Rules</th>
                <th>Place in the file</th>
                {editable && (
                  <th>
                    <span className="unseen">Edit</span>
                  </th>
                )}
              </tr>
            </thead>
            <tbody>
              {fields.map((field) => (
                <FieldRow
                  key={field.path}
                  {...{ template, field }}
                  onEdit={editable ? () => setEditedPath(field.path) : undefined}
                />
              ))}
            </tbody>
          </table>
        </div>
      )}
      {editing && <FieldDialog template={template} field={editing} onClose={() => setEditedPath(undefined)} />}
    </div>
  );
}
