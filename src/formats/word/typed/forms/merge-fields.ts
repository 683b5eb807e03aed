import { serialize } from "../../../../package/xml/serialize.js";
import { descendants, element, removeChildren, type XmlElement } from "../../../../package/xml/tree.js";
import { rawSlot } from "../../../program/nodes.js";
import { fieldMark, instructionWords, type FieldCode } from "../../wordml/field-codes.js";
import { runOf } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";
import { holdsMarker, replaceRuns, resultOf, resultProperties } from "../draft/field-runs.js";
import { mergeFieldsIn } from "../reading/merge-fields.js";
import { applySwitches, isKnownSwitch } from "../../wordml/field-switches.js";
import type { Adjust, FormFields } from "./form-field.js";
import { dateFormat, numberFormat, type Formatted } from "./word-patterns.js";

// In any other field's instruction, data could name a file or an address.
const TAKES_DATA = /^\s*(=|(IF|COMPARE|QUOTE)\b)/i;

/** What other engines keep in the names of merge fields. */
const DIRECTIVES: Record<string, RegExp> = {
  Velocity: /^(@(before|after)-(row|cell))?(#\{?(if|else|elseif|end|foreach|set|macro)\b|\$!?\p{L})/u,
  Sablon: /^=\p{L}|:(each\(|endEach$|if(\(|$)|els(e|if)\b|endIf$)|^@\S+:(start|end)$/u,
  "Aspose or Syncfusion": /^(TableStart|TableEnd|BeginGroup|EndGroup):/i,
};

/** Replaces each merge field with its value, or with nothing. Returns whether there was any. */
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
    const location = locate(runs.parent);
    if (!name) continue;
    const engine = Object.keys(DIRECTIVES).find((key) => DIRECTIVES[key]!.test(name));
    if (engine) {
      const start = engine === "Velocity" ? 'Run "docgate convert" on the file, or type' : "Type";
      const advice = `${start} \${name}, <#if …> and <#list …> in place of such fields.`;
      draft.warn(
        "FOREIGN_TEMPLATE",
        location,
        `The merge field "${name}" is code of ${engine}, which is not run. ${advice}`,
      );
    }
    if (!takesData(outer)) {
      draft.warn(
        "MARKER_NOT_FILLED",
        location,
        `The merge field "${name}" stands in the code of a field that takes no data.`,
      );
      continue;
    }
    const option = (flag: string): string[] => words.filter((_, index) => words[index - 1]?.toLowerCase() === flag);
    const [[date], [number], [before = ""], [after = ""]] = [
      option("\\@"),
      option("\\#"),
      option("\\b"),
      option("\\f"),
    ];
    const format: Formatted = date ? dateFormat(date) : number ? numberFormat(number) : { kind: "TEXT" };
    const field = fields.add({ name, location, ...format });
    for (const unknown of option("\\*").filter((word) => !isKnownSwitch(word)))
      draft.warn("STALE_FIELD", location, `The merge field "${name}" ignores its switch \\* ${unknown}.`);
    const adjust: Adjust = (text, context) =>
      text &&
      before + applySwitches(text, option("\\*"), context.locale, (why) => context.warn("STALE_FIELD", why)) + after;
    const properties = resultProperties(runs);
    const slot = outer
      ? field?.either(
          (value, context) => quote(adjust(field.text(value, context), context), properties),
          [rawSlot(quote("", properties))],
        )
      : field?.run(properties, draft.dialect, [], adjust);
    replaceRuns(runs.parent, runs.begin, runs.end, () => (slot ? [slot] : []));
  }
  return found.length > 0;
}

function takesData(outer: FieldCode | undefined): boolean {
  return !outer || (TAKES_DATA.test(outer.instruction) && takesData(outer.inInstructionOf));
}

/** As a field of its own, a value is one word of the instruction around it, whatever it holds. */
function quote(text: string, properties: XmlElement | undefined): string {
  const code = element("w:instrText", { "xml:space": "preserve" }, [` QUOTE "${text.replace(/["\\]/g, "\\$&")}" `]);
  return [fieldMark("begin"), runOf(properties, code), fieldMark("end")].map((run) => serialize(run)).join("");
}

/** A filled document is no longer a form letter, and Word should not ask for its data source. */
export function forgetDataSource(draft: Draft): void {
  const holders = draft.package
    ? draft.related("settings").map(({ root }) => root)
    : descendants(draft.main.root, "w:docPr");
  for (const settings of holders) removeChildren(settings, "w:mailMerge");
}
