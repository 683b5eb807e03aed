import { become, replaceChild } from "../../../../package/xml/editing.js";
import { serialize } from "../../../../package/xml/serialize.js";
import { child, clone, elementsOf, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import { fieldMark } from "../../wordml/field-codes.js";
import { formDataOf, resultHolderOf, setResult } from "../../wordml/legacy-form.js";
import type { Draft } from "../draft/draft.js";
import {
  findFieldRuns,
  holdsMarker,
  replaceRuns,
  resultOf,
  resultProperties,
  type FieldRuns,
} from "../draft/field-runs.js";
import { switchLegacyBox } from "../slots/switch-box.js";
import type { FormField, FormFields } from "./form-field.js";
import { dateFormat, numberFormat, type Formatted } from "./word-patterns.js";

/** Makes a field of each named legacy form field. A box that a `#{…}` holds is apart from its end, and so left out. */
export function fillLegacyFields(
  root: XmlElement,
  locate: (node: XmlElement) => string,
  fields: FormFields,
  draft: Draft,
): void {
  for (const runs of findFieldRuns(root, ({ begin }) => Boolean(valueAt(formDataOf(begin), "w:name")))) {
    const { begin } = runs.code;
    const data = formDataOf(begin)!;
    const facts = { name: valueAt(data, "w:name")!, location: locate(runs.parent) };
    const entries = elementsOf(child(data, "w:ddList"), "w:listEntry").map((entry) => valueAt(entry) ?? "");
    const options = entries.filter((entry) => entry.trim());
    if (child(data, "w:checkBox")) {
      const field = fields.add({ ...facts, kind: "BOOLEAN" });
      if (field) switchLegacyBox(begin, field.choose);
    } else if (options.length > 0) {
      const field = fields.add({ ...facts, kind: "CHOICE", options });
      if (field) fillDropDown(resultHolderOf(begin), entries, field);
    } else if (!child(data, "w:ddList") && !holdsMarker(runs)) {
      const format = formatOf(child(data, "w:textInput"));
      const field = format && fields.add({ ...facts, ...format });
      if (field) fillText(runs, field, draft);
    }
  }
}

/** Undefined for a field that Word computes. */
function formatOf(input: XmlElement | undefined): Formatted | undefined {
  const type = valueAt(input, "w:type") ?? "regular";
  const picture = valueAt(input, "w:format");
  if (type === "regular") return { kind: "TEXT" };
  return type === "date" ? dateFormat(picture) : type === "number" ? numberFormat(picture) : undefined;
}

function fillDropDown(holder: XmlElement, entries: string[], field: FormField): void {
  const chosen = new Map(
    entries.map((entry, index) => {
      const copy = clone(holder);
      setResult(copy, index);
      return [entry, serialize(copy)];
    }),
  );
  const unchanged = serialize(holder);
  become(holder, (original) => field.either((value) => chosen.get(String(value)) ?? unchanged, [original]));
}

function fillText(runs: FieldRuns, field: FormField, draft: Draft): void {
  const { parent, separate, end } = runs;
  const result = resultOf(runs);
  const filled = (original: XmlElement[]): XmlElement => field.run(resultProperties(runs), draft.dialect, original);
  if (result.length > 0) return replaceRuns(parent, result[0]!, result.at(-1)!, (former) => [filled(former)]);
  const separator = separate ? [] : [fieldMark("separate")];
  replaceChild(parent, end, [...separator, filled([]), end]);
}
