import { Moment } from "../../../../fields/value.js";
import { dateFormatter } from "../../../../language/format/date-formatter.js";
import { timeZoneNamed } from "../../../../language/format/time-zone.js";
import { parseExpression } from "../../../../language/parse-expression.js";
import { escapeText } from "../../../../package/xml/escape.js";
import { actionSlot } from "../../../program/nodes.js";
import { CURRENT_RESULT, expandSimpleFields, fieldMark, instructionWords, isLocked } from "../../wordml/field-codes.js";
import { runStart } from "../../wordml/text-runs.js";
import type { Draft } from "../draft/draft.js";
import {
  findFieldRuns,
  holdsMarker,
  replaceRuns,
  resultOf,
  resultProperties,
  type FieldRuns,
} from "../draft/field-runs.js";
import { dateFormat } from "../forms/word-patterns.js";
import { Styles } from "../../wordml/styles.js";
import { applySwitches } from "../../wordml/field-switches.js";

const CLOCK = /^\s*(DATE|TIME)\b/i;

/** Makes `DATE` and `TIME` show the request's clock, in the language of their text. They stay fields. */
export function fillClockFields(draft: Draft): void {
  for (const { root } of draft.stories) {
    expandSimpleFields(root, (instruction) => CLOCK.test(instruction));
    for (const runs of findFieldRuns(root, ({ instruction }) => CLOCK.test(instruction))) {
      if (holdsMarker(runs) || isLocked(runs.code.begin)) continue;
      fill(runs, new Styles(draft.styles).languageOf(resultProperties(runs), runs.paragraph));
    }
  }
}

function fill(runs: FieldRuns, language: string | undefined): void {
  const [keyword, ...words] = instructionWords(runs.code.instruction);
  const option = (flag: string): string[] => words.filter((_, index) => words[index - 1] === flag);
  const pattern = dateFormat(option("\\@")[0]).pattern ?? "short";
  const type = option("\\@").length > 0 ? "datetime" : keyword!.toUpperCase() === "TIME" ? "time" : "date";
  const holder = runs.code.inInstructionOf ? "w:instrText" : "w:t";
  const start = `${runStart(resultProperties(runs))}<${holder} xml:space="preserve">`;
  const own = /^[a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2})?$/.test(language ?? "") ? language : undefined;
  const slot = actionSlot(
    {
      name: "clock-field",
      operands: [{ expression: parseExpression(".now")!, use: { as: "kind", kind: "DATETIME" } }],
      run(context, [now]) {
        const locale = own ?? context.locale;
        const wall = new Moment(type, context.wallClock(now as Moment), true);
        const text = dateFormatter(pattern, locale, timeZoneNamed("UTC"))(wall);
        return `${start}${escapeText(applySwitches(text, option("\\*"), locale, String))}</${holder}></w:r>`;
      },
    },
    { location: "the template", source: `the field {${keyword}}` },
  );
  Object.assign(runs.code.begin.attributes, CURRENT_RESULT);
  const [first = runs.end] = resultOf(runs);
  replaceRuns(runs.parent, first, runs.end, () => [...(runs.separate ? [] : [fieldMark("separate")]), slot, runs.end]);
}
