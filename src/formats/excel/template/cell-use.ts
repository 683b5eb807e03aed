import type { Problem } from "../../../errors/docgate-error.js";
import type { FieldKind } from "../../../fields/field.js";
import { DATE, DATETIME, NUMBER, WORDS, type Need } from "../../../language/builtins/needs.js";
import type { CellUse } from "../../../language/host.js";
import { holdsCell, parseAreas } from "../../../package/spreadsheet/area.js";
import { child, elementsOf, textOf } from "../../../package/xml/tree.js";
import type { FormatKind } from "../sheetml/cell-formats.js";
import type { Draft, Expectation, MarkedCell, SheetDraft } from "./draft.js";

const NEEDS: Partial<Record<FormatKind, Need>> = {
  number: NUMBER,
  date: DATE,
  datetime: DATETIME,
  time: { noun: "a time", kinds: ["DATETIME", "NUMBER"] },
  text: WORDS,
};
const CHOSEN_TEXT: Need = { noun: WORDS.noun, kinds: ["CHOICE", ...WORDS.kinds] };
const CALCULABLE: readonly FieldKind[] = ["NUMBER", "DATE", "DATETIME", "BOOLEAN"];
const ADVICE = "Leave one marker alone in the cell, without ?string or ?currency, and give the cell a number format.";
const STORED_ADVICE = "This version keeps the kinds that it was stored with. Upload the file again.";

export function formatOf({ stored }: MarkedCell, { styles }: Draft): FormatKind {
  return styles.kindOf(Number(stored.node.attributes.s ?? 0));
}

/** What a cell's format, its drop-down list and the formulas over it say about the marker that fills it. */
export function cellUse(marked: MarkedCell, sheet: SheetDraft, draft: Draft): CellUse {
  const { context, styles } = draft;
  const { cell, stored, location, expectation } = marked;
  const { warnings } = context;
  const style = Number(stored.node.attributes.s ?? 0);
  const format = styles.kindOf(style);
  const options = optionsOf(marked, sheet);
  const need = format === "text" && options ? CHOSEN_TEXT : NEEDS[format];
  const stale = staleKindWarning(marked, draft);
  const learn = (kind: FieldKind): void => {
    const getsText = !CALCULABLE.includes(kind);
    if (getsText && stale) warnings.push(stale);
    else if (getsText && expectation?.kind === "NUMBER") warnings.push(numberAsText(location, expectation));
    const dated = format === "general" && (kind === "DATE" || kind === "DATETIME") && styles.dated(style, kind);
    if (dated) cell.style = ` s="${dated}"`;
  };
  const expected = stale ? undefined : expectation?.kind;
  return { as: "cell", need, likely: expected ?? (options && "CHOICE"), options, learn };
}

/** The warning for a cell of a stored version that would get another kind in a new upload. */
export function staleKindWarning(marked: MarkedCell, draft: Draft): Problem | undefined {
  const { expectation, location } = marked;
  if (!expectation?.isIndirect || formatOf(marked, draft) !== "general") return undefined;
  return draft.context.readings.allows("indirect-kinds")
    ? undefined
    : numberAsText(location, expectation, STORED_ADVICE);
}

export function numberAsText(location: string, by: Expectation, advice = ADVICE): Problem {
  return {
    code: "NUMBER_AS_TEXT",
    message: `The cell gets text, which ${by.location} cannot calculate with. ${advice}`,
    location,
  };
}

/** Of a drop-down list that was typed into the validation. */
function optionsOf({ row, cell }: MarkedCell, { sheet }: SheetDraft): string[] | undefined {
  const validation = elementsOf(child(sheet.root, "dataValidations")).find(
    ({ attributes }) =>
      attributes.type === "list" &&
      parseAreas(attributes.sqref).some((area) => holdsCell(area, row.number, cell.column)),
  );
  const typed = /^"(.*)"$/s.exec(textOf(child(validation, "formula1") ?? ""))?.[1];
  const options = typed
    ?.replaceAll('""', '"')
    .split(",")
    .map((option) => option.trim())
    .filter(Boolean);
  return options?.length ? options : undefined;
}
