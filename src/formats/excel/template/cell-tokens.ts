import { matchBlocks } from "../../../language/match-blocks.js";
import type { Place, Tag } from "../../../language/syntax.js";
import { holdsCell } from "../../../package/spreadsheet/area.js";
import { isPicture, type Marker } from "../../markers/marker.js";
import { hasModifier, writeMarker } from "../../markers/writers.js";
import { tokensOfNodes } from "../../program/flatten.js";
import { LONGEST_TEXT } from "../sheetml/strings.js";
import { capture, withValues, type Context } from "./actions.js";
import { formatOf, numberAsText } from "./cell-use.js";
import { CELL_WRITERS, typedValue, type CellHost } from "./cell-writers.js";
import { markersOf, type Draft, type Item, type MarkedCell, type SheetDraft, type Tokens } from "./draft.js";
import { FormattedText } from "./model.js";
import type { Recorded, RecordedPicture, Recording } from "./recording.js";
import { isContent, tagsOf } from "./row-blocks.js";
import { formattedText, runMark } from "./run-marks.js";

const storeOnce: CellHost["store"] = (recording, slot, value) => recording.store(slot, value);
const storeByColumn: CellHost["store"] = (recording, slot, value) => recording.storeByColumn(slot, value);

/** The tokens that record a cell's value in its row. */
export function cellTokens(marked: MarkedCell, inColumns: boolean, sheet: SheetDraft, draft: Draft): Tokens {
  const store = inColumns ? storeByColumn : storeOnce;
  const host: CellHost = { marked, sheet, draft, store, faults: draft.context.faults };
  const items = significantItems(host);
  if (!items.some(isContent)) return tagsOf(items);
  const slot = marked.row.slots++;
  marked.cell.slot = slot;

  const alone = new Set(isHeading(host) ? [] : markersOf([...aloneAmongTags(items)]));
  const isWholeValue = (marker: Marker): boolean => marker.kind === "text" && alone.has(marker);
  const givesText = (marker: Marker): boolean => marker.sign === "$" && !isWholeValue(marker) && !isPicture(marker);
  const { expectation } = marked;
  if (expectation?.kind === "NUMBER" && markersOf(items).some(givesText) && !isHeading(host))
    draft.context.warnings.push(numberAsText(marked.location, expectation));

  const [only, second] = items;
  // Most cells hold one bare value, which needs no text put together.
  if (
    !second &&
    only?.type === "marker" &&
    isWholeValue(only.marker) &&
    !only.properties &&
    !hasModifier(only.marker)
  ) {
    const { operand, convert } = typedValue(only.marker, host);
    return [
      withValues(draft, "cell", only.marker.place, [operand], (recording, values, context) => {
        const value = convert(values[0], context);
        store(recording, slot, typeof value === "string" ? fitted(value, context) : value);
      }),
    ];
  }

  // A run that is coloured no longer takes its font from the cell.
  const hasColouredRun = markersOf(items).some((marker) => marker.color && !alone.has(marker));
  const cellFont = hasColouredRun ? draft.styles.runPropertiesOf(marked.cell) : "";
  const propertiesOf = (item: Item): string => item.properties || cellFont;
  const formats = [...new Set(items.filter(({ type }) => type !== "tag").map(propertiesOf))];
  const isFormatted = formats.some(Boolean);
  const tokens = items.flatMap((item): Tokens => {
    if (item.type === "tag") return [item.tag];
    const format = isFormatted ? formats.indexOf(propertiesOf(item)) : undefined;
    const mark: Tokens = format === undefined ? [] : [{ type: "fixed", text: runMark(format) }];
    if (item.type === "text") return [...mark, { type: "fixed", text: item.text }];
    const marker = { ...item.marker, isAlone: alone.has(item.marker), format };
    return [...mark, ...tokensOfNodes(writeMarker(CELL_WRITERS, marker, host))];
  });
  const { cell } = marked;
  const place: Place = { location: marked.location, source: "" };
  return capture(draft, place, tokens, (recording, text, context) => {
    store(recording, slot, recording.typed ?? fitted(isFormatted ? formattedText(text, formats) : text, context));
    recording.typed = undefined;
    if (cell.pictureSlot !== undefined) store(recording, cell.pictureSlot, takePictures(recording));
    if (cell.linkSlot !== undefined) store(recording, cell.linkSlot, takeLink(recording, context));
  });
}

function takePictures({ pictures }: Recording): RecordedPicture | undefined {
  const [first, ...others] = pictures.splice(0);
  if (first) first.beside = others;
  return first;
}

function takeLink({ links }: Recording, context: Context): string | undefined {
  const all = links.splice(0);
  if (new Set(all).size > 1)
    context.warn("SEVERAL_LINKS", "A cell has one link, so only its last works. Give each link a cell of its own.");
  return all.at(-1);
}

/** A stray space does not make text of a number or a date. */
function significantItems({ marked, draft }: CellHost): Item[] {
  const { items } = marked;
  const withoutSpace = items.filter((item) => item.type !== "text" || isContent(item));
  const alone = aloneAmongTags(withoutSpace);
  const isForText = ["general", "text"].includes(formatOf(marked, draft));
  const ignoresSpace =
    withoutSpace.filter(isContent).every((item) => alone.has(item)) && (!isForText || tagsOf(items).length > 0);
  return ignoresSpace ? withoutSpace : items;
}

/** The items that are all of the cell's content whenever they are written: the rest stands in other branches. */
function aloneAmongTags(items: readonly Item[]): Set<Item> {
  const blockOf = new Map(
    matchBlocks(tagsOf(items), []).blocks.flatMap((block) =>
      [block.open, ...block.branches, block.close].map((tag) => [tag, block]),
    ),
  );
  const branches = new Map<Tag, Tag>();
  const contents: { item: Item; branches: Map<Tag, Tag> }[] = [];
  for (const item of items) {
    const block = item.type === "tag" && blockOf.get(item.tag);
    if (item.type !== "tag") contents.push({ item, branches: new Map(branches) });
    else if (block && block.close === item.tag) branches.delete(block.open);
    else if (block) branches.set(block.open, item.tag);
  }
  const isChoice = ({ name }: Tag): boolean => name === "if" || name === "switch";
  const exclude = (one: Map<Tag, Tag>, other: Map<Tag, Tag>): boolean =>
    [...one].some(([open, branch]) => (other.get(open) ?? branch) !== branch);
  const alone = contents.filter(
    (one) =>
      [...one.branches.keys()].every(isChoice) &&
      contents.every((other) => other === one || exclude(one.branches, other.branches)),
  );
  return new Set(alone.map(({ item }) => item));
}

/** Excel takes only text as the name of a table's column. */
function isHeading({ marked: { row, cell }, sheet: { sheet } }: CellHost): boolean {
  return sheet.tables.some(
    (table) => table.hasHeading && table.rows.first === row.number && holdsCell(table, row.number, cell.column),
  );
}

function fitted(value: string | FormattedText, context: Context): Recorded {
  const { length } = value instanceof FormattedText ? value.text : value;
  if (length > LONGEST_TEXT)
    context.report("OUT_OF_RANGE", `A cell holds at most 32,767 characters, not ${length.toLocaleString("en")}.`);
  return length === 0 ? undefined : value;
}
