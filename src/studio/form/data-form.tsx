// The package's index would pull in ajv.
import Form, { type FormProps } from "@rjsf/core/lib/components/Form.js";
import type { FieldProps, RJSFSchema, UiSchema, ValidatorType } from "@rjsf/utils";
import { type ReactNode, useMemo } from "react";
import type { Json, Problem } from "../api/types.js";
import { FormContext, useCaption } from "./caption.js";
import type { FieldNode } from "./field-nodes.js";
import { formKey, toData } from "./form-data.js";
import { isIdle } from "./idle-fields.js";
import { ListLayout, ObjectLayout, RowLayout } from "./layouts.js";
import { plainMessage } from "./plain-words.js";
import { decimalSign } from "./read-number.js";
import { ValueControl } from "./value-control.js";

/** The server is the one validator; the library's usual one would also need `eval`. */
const SERVER_VALIDATES: ValidatorType = {
  validateFormData: () => ({ errors: [], errorSchema: {} }),
  isValid: () => true,
  rawValidation: () => ({}),
};

function schemaOf({ field, item, members }: FieldNode): RJSFSchema {
  if (item) return { type: "array", items: schemaOf(item) };
  if (members.length === 0) return { title: field.label };
  return { type: "object", properties: Object.fromEntries(members.map((node) => [formKey(node), schemaOf(node)])) };
}

function uiSchemaOf({ field, item, members }: FieldNode): UiSchema {
  return {
    "ui:options": { source: field },
    ...(item && { items: uiSchemaOf(item) }),
    ...(!item && members.length === 0 && { "ui:field": "value" }),
    ...Object.fromEntries(members.map((node) => [formKey(node), uiSchemaOf(node)])),
  };
}

function ValueField({ uiSchema, fieldPathId, formData, onChange }: FieldProps): ReactNode {
  const { field, caption } = useCaption(uiSchema, fieldPathId);
  const change = (value: Json | undefined): void => onChange(value, fieldPathId.path);
  return <ValueControl field={field} caption={caption} value={formData ?? undefined} onChange={change} />;
}

const SETUP = {
  validator: SERVER_VALIDATES,
  tagName: "div",
  fields: { value: ValueField },
  templates: {
    FieldTemplate: ({ children }) => children,
    ObjectFieldTemplate: ObjectLayout,
    ArrayFieldTemplate: ListLayout,
    ArrayFieldItemTemplate: RowLayout,
    ButtonTemplates: { SubmitButton: () => null },
  },
} satisfies Partial<FormProps>;

interface DataFormProps {
  /** The tree that `fieldNodes` makes of a template's fields. */
  fields: FieldNode;
  /** `{}` for an empty form. `toForm` makes them of a document's data, and `toData` makes the data of them. */
  values: Json;
  /** The server's. Each is shown in plain words beside the control that its path names. */
  problems: readonly Problem[];
  /** The document's, which settles whether `1.234` has decimals. Default: the browser's. */
  locale?: string | null;
  /** The document's, on whose clock a time with an offset is shown. Default: the browser's. */
  timeZone?: string | null;
  onChange: (values: Json) => void;
}

/** A control for each field. It stores nothing and calls no server, so any page can show it. */
export function DataForm({ fields, values, problems, locale, timeZone, onChange }: DataFormProps): ReactNode {
  const schemas = useMemo(() => ({ schema: schemaOf(fields), uiSchema: uiSchemaOf(fields) }), [fields]);
  const data = useMemo(() => toData(fields, values), [fields, values]);
  return (
    <FormContext
      value={{
        problems: problems.map((problem) => ({ ...problem, message: plainMessage(problem, fields, data) })),
        timeZone: timeZone ?? undefined,
        isIdle: (field, holder) => isIdle(field, holder, fields, data),
        decimalSign: decimalSign(locale ?? undefined),
      }}
    >
      <Form {...SETUP} {...schemas} formData={values} onChange={({ formData }) => onChange(formData)} />
    </FormContext>
  );
}
