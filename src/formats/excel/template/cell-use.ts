import type { FieldKind } from "../../../fields/field.js";
import { DATE, DATETIME, NUMBER, WORDS, type Need } from "../../../language/builtins/needs.js";
import type { CellUse } from "../../../language/host.js";
import { child, elementsOf, textOf } from "../../../package/xml/tree.js";
import { holdsCell, LAST_ROW, parseAreas } from "../../../package/spreadsheet/area.js";
import type { FormatKind } from "../sheetml/cell-formats.js";
import { markersOf, type Draft, type Expectation, type MarkedCell, type SheetDraft } from "./draft.js";
import { mentionsEach } from "./each.js";

const NEEDS: Partial<Record<FormatKind, Need>> = {
  number: NUMBER,
  date: DATE,
  datetime: DATETIME,
  time: { noun: "a time", kinds: ["DATETIME", "NUMBER"] },
  text: WORDS,
};
const CHOSEN_TEXT: Need = { noun: WORDS.noun, kinds: ["CHOICE", ...WORDS.kinds] };
const CALCULABLE: readonly FieldKind[] = ["NUMBER", "DATE", "DATETIME", "BOOLEAN"];

export function formatOf({ stored }: MarkedCell, { styles }: Draft): FormatKind {
  return styles.kindOf(Number(stored.node.attributes.s ?? 0));
}

/** What a cell's format, its drop-down list and the formulas over it say about the marker that fills it. */
export function cellUse(marked: MarkedCell, sheet: SheetDraft, { context: { warnings }, styles }: Draft): CellUse {
  const { cell, stored, location } = marked;
  const style = Number(stored.node.attributes.s ?? 0);
  const format = styles.kindOf(style);
  const expectation = expectationOf(marked, sheet);
  const options = optionsOf(marked, sheet);
  const need = format === "text" && options ? CHOSEN_TEXT : NEEDS[format];
  const learn = (kind: FieldKind): void => {
    if (expectation?.kind === "NUMBER" && !CALCULABLE.includes(kind))
      warnings.push(numberAsText(location, expectation));
    const dated = format === "general" && (kind === "DATE" || kind === "DATETIME") && styles.dated(style, kind);
    if (dated) cell.style = ` s="${dated}"`;
  };
  return { as: "cell", need, likely: expectation?.kind ?? (options && "CHOICE"), options, learn };
}

export function numberAsText(location: string, by: Expectation): { code: string; message: string; location: string } {
  const advice = "Leave one marker alone in the cell, without ?string or ?currency, and give the cell a number format.";
  return {
    code: "NUMBER_AS_TEXT",
    message: `The cell gets text, which ${by.location} cannot calculate with. ${advice}`,
    location,
  };
}

/** A sum over a whole column is not meant for the title above it. */
export function expectationOf(
  { row, cell, items }: MarkedCell,
  { expectations, blocks }: SheetDraft,
): Expectation | undefined {
  const repeats = (): boolean =>
    blocks.some(({ first, last }) => first <= row.number && row.number <= last) ||
    markersOf(items).some(({ value }) => mentionsEach(value));
  return expectations.find(
    ({ area }) => holdsCell(area, row.number, cell.column) && (area.rows.last < LAST_ROW || repeats()),
  );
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
