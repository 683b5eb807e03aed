import type { Field, FieldKind, Json } from "../api/types.js";
import type { FieldNode } from "./field-nodes.js";
import { adviceOnUnfinished, begunText } from "./unfinished.js";

// The form library reads inherited properties, so a field called `constructor` needs a key that no object has.
const KEY_PREFIX = "field:";

export const formKey = ({ name }: FieldNode): string => KEY_PREFIX + name;

/** A path in the form, spelled as the server's problems spell it: `measures[2].text`. */
export function dataPath(steps: readonly (string | number)[]): string {
  const spelled = steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step.slice(KEY_PREFIX.length)}`));
  return spelled.join("").slice(1);
}

export function isRecord(value: unknown): value is Record<string, Json> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const ISO_MOMENT = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:[\d.]+)?(Z|[+-]\d\d:?\d\d)?)?$/;
const JSON_KINDS: FieldKind[] = ["LIST", "OBJECT", "MAP", "LOCALIZED_TEXT"];

/** Whether the field's control can show the value. */
export function fitsField({ field, item, members }: FieldNode, value: Json | undefined): boolean {
  if (value === undefined || value === null) return true;
  if (item) return Array.isArray(value);
  if (members.length > 0) return isRecord(value);
  if (begunText(value) !== undefined) return adviceOnUnfinished(field.kind, value) !== undefined;
  const isOption = (given: Json): boolean => field.options.some(({ label }) => label === given);
  if (field.kind === "CHOICE") return isOption(value);
  if (field.kind === "CHOICES") return Array.isArray(value) && value.every(isOption);
  if (field.kind === "BOOLEAN") return typeof value === "boolean";
  if (field.kind === "DATE") return /^\d{4,}-\d\d-\d\d$/.test(String(value));
  if (field.kind === "DATETIME") return ISO_MOMENT.test(String(value)) && !Number.isNaN(Date.parse(String(value)));
  return typeof value !== "object" || JSON_KINDS.includes(field.kind);
}

/** Carries a form over to other fields. What they do not name stays unseen, for a version that does. */
export function fitForm(node: FieldNode, value: Json | undefined): Json | undefined {
  const { item, members } = node;
  if (!fitsField(node, value)) return undefined;
  if (item && Array.isArray(value)) return value.map((row) => fitForm(item, row) ?? null);
  if (members.length === 0 || !isRecord(value)) return value;
  const fitted = { ...value };
  for (const member of members) {
    const inner = fitForm(member, value[formKey(member)]);
    if (inner === undefined) delete fitted[formKey(member)];
    else fitted[formKey(member)] = inner;
  }
  return fitted;
}

interface Translation {
  from: (node: FieldNode) => string;
  to: (node: FieldNode) => string;
  leaf?: (field: Field, value: Json) => Json;
}

/** Copies data under other keys. Absent values are left out, and so is an optional list or group with nothing in it. */
function translate(node: FieldNode, value: Json | undefined, how: Translation): Json | undefined {
  const { field, item, members } = node;
  if (item) {
    const rows = (Array.isArray(value) ? value : []).map((row) => translate(item, row, how) ?? null);
    return rows.length > 0 || field.required ? rows : undefined;
  }
  if (members.length === 0) {
    if (!fitsField(node, value)) value = undefined;
    // A box that was never touched looks like a "no".
    if (value === undefined || value === null) return field.kind === "BOOLEAN" && field.required ? false : undefined;
    return how.leaf?.(field, value) ?? value;
  }
  if (!field.required && isBlank(value)) return undefined;
  const given = new Map(Object.entries(isRecord(value) ? value : {}));
  const entries = members.map((member) => [how.to(member), translate(member, given.get(how.from(member)), how)]);
  return Object.fromEntries(entries.filter(([, member]) => member !== undefined));
}

function isBlank(value: Json | undefined): boolean {
  if (Array.isArray(value)) return value.length === 0;
  return isRecord(value) ? Object.values(value).every(isBlank) : value === undefined || value === null;
}

const ownName = ({ name }: FieldNode): string => name;

export function toForm(root: FieldNode, data: Json): Json {
  return translate(root, data, { from: ownName, to: formKey }) ?? {};
}

/** The data of `generateDocument`. */
export function toData(root: FieldNode, form: Json): Json {
  return translate(root, form, { from: formKey, to: ownName }) ?? {};
}

const LONGEST_QUOTED_PICTURE = 400;
export const GREY_PIXEL =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGM4AQAAygDJmcpdfgAAAABJRU5ErkJggg==";

function typedValue({ kind, options }: Field, value: Json): Json {
  const enumValue = (label: Json): Json => options.find((option) => option.label === label)?.value ?? label;
  if (kind === "CHOICE") return enumValue(value);
  if (kind === "CHOICES" && Array.isArray(value)) return value.map(enumValue);
  return kind === "IMAGE" && String(value).length > LONGEST_QUOTED_PICTURE ? GREY_PIXEL : value;
}

/** The data of the derived mutation, as an example to read: a picture of any size becomes one pixel. */
export function toTypedExample(root: FieldNode, form: Json): Json {
  return translate(root, form, { from: formKey, to: ({ field }) => field.graphqlName, leaf: typedValue }) ?? {};
}
