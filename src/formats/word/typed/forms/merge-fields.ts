import { escapeText } from "../../../../package/xml/escape.js";
import { descendants, removeChildren, type XmlElement } from "../../../../package/xml/tree.js";
import { instructionWords } from "../../wordml/field-codes.js";
import { runStart } from "../../wordml/text-runs.js";
import type { Draft } from "../draft/draft.js";
import { holdsMarker, replaceRuns, resultOf, resultProperties } from "../draft/field-runs.js";
import { mergeFieldsIn } from "../reading/merge-fields.js";
import type { FormFields } from "./form-field.js";
import { dateFormat, numberFormat, type Formatted } from "./word-patterns.js";

const CASES: Record<string, ((text: string) => string) | undefined> = {
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
  firstcap: (text) => text.replace(/\p{L}/u, (letter) => letter.toUpperCase()),
  caps: (text) => text.replace(/(?<=^|\s)\p{L}/gu, (letter) => letter.toUpperCase()),
};

/** Replaces each merge field with its value, or with nothing. Answers whether there was any. */
export function fillMergeFields(
  root: XmlElement,
  locate: (node: XmlElement) => string,
  fields: FormFields,
  draft: Draft,
): boolean {
  const found = mergeFieldsIn(root, false);
  for (const runs of found) {
    if (holdsMarker(runs)) {
      const typed = resultOf(runs);
      replaceRuns(runs.parent, runs.begin, runs.end, (former) => former.filter((node) => typed.includes(node)));
      continue;
    }
    const [, name, ...words] = instructionWords(runs.code.instruction);
    const outer = runs.code.inInstructionOf;
    // In another field's instruction, data could name a file or an address. An IF only compares and shows it.
    if (!name || (outer && !/^\s*IF\b/i.test(outer.instruction))) continue;
    const option = (flag: string): string[] => words.filter((_, index) => words[index - 1]?.toLowerCase() === flag);
    const [[date], [number], [before = ""], [after = ""]] = [
      option("\\@"),
      option("\\#"),
      option("\\b"),
      option("\\f"),
    ];
    const format: Formatted = date ? dateFormat(date) : number ? numberFormat(number) : { kind: "TEXT" };
    const location = locate(runs.parent);
    const field = fields.add({ name, location, ...format });
    const recase =
      option("\\*")
        .map((word) => CASES[word.toLowerCase()])
        .find(Boolean) ?? String;
    const adjust = (text: string): string => text && before + recase(text) + after;
    const properties = resultProperties(runs);
    const start = `${runStart(properties)}<w:instrText xml:space="preserve">`;
    const slot = outer
      ? field?.either(
          (value, context) =>
            `${start}${escapeText(adjust(field.text(value, context)).replace(/["\\]/g, "\\$&"))}</w:instrText></w:r>`,
        )
      : field?.run(properties, draft.dialect, [], adjust);
    replaceRuns(runs.parent, runs.begin, runs.end, () => (slot ? [slot] : []));
    if (outer)
      draft.warn(
        "STALE_FIELD",
        location,
        `An IF field uses "${name}" and shows its old result until it is updated in Word. <#if> needs no update.`,
      );
  }
  return found.length > 0;
}

/** A filled document is no longer a form letter, and Word should not ask for its data source. */
export function forgetDataSource(draft: Draft): void {
  const holders = draft.package
    ? draft.related("settings").map(({ root }) => root)
    : descendants(draft.main.root, "w:docPr");
  for (const settings of holders) removeChildren(settings, "w:mailMerge");
}
