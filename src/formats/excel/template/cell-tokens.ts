import type { Value } from "../../../fields/value.js";
import type { Operand } from "../../../language/host.js";
import { matchBlocks } from "../../../language/match-blocks.js";
import type { Expression, Place, Tag, Token } from "../../../language/syntax.js";
import { subjectOf } from "../../program/expressions.js";
import { textOperand } from "../../program/nodes.js";
import { BAD_LINK, safeUrl, SAMPLE_URL } from "../../markers/safe-url.js";
import type { RenderState } from "../../program/render-state.js";
import { holdsCell } from "../../../package/spreadsheet/area.js";
import { LONGEST_TEXT } from "../sheetml/strings.js";
import { capture, withValues, type Context } from "./actions.js";
import { cellUse, expectationOf, formatOf, numberAsText } from "./cell-use.js";
import type { Draft, Item, MarkedCell, SheetDraft, Tokens } from "./draft.js";
import { FormattedText } from "./model.js";
import { isPicture, pictureToken } from "./picture-token.js";
import type { Recorded, Recording } from "./recording.js";
import { isContent, misplaced, tagsOf } from "./row-blocks.js";
import { formattedText, runMark } from "./run-marks.js";
import { toCellValue } from "./to-cell-value.js";

type Marker = Extract<Item, { expression: Expression }>;
type Store = (recording: Recording, slot: number, value: Recorded) => void;

/** A cell whose tokens are being made. */
interface Site {
  marked: MarkedCell;
  sheet: SheetDraft;
  draft: Draft;
  store: Store;
}

const storeOnce: Store = ({ values }, slot, value) => void (values[slot] = value);
const storeByColumn: Store = ({ values, column }, slot, value) =>
  void (((values[slot] ??= []) as Recorded[])[column] = value);

/** The tokens that record a cell's value in its row. */
export function cellTokens(marked: MarkedCell, inColumns: boolean, sheet: SheetDraft, draft: Draft): Tokens {
  const site: Site = { marked, sheet, draft, store: inColumns ? storeByColumn : storeOnce };
  const items = significantItems(site);
  if (!items.some(isContent)) return tagsOf(items);
  const slot = (marked.cell.slot = marked.row.slots++);
  const { store } = site;
  const alone = aloneAmongTags(items);
  const isTyped = (item: Item): item is Marker =>
    item.type === "print" && alone.has(item) && !isHostMarker(item) && !isHeading(site);
  const expectation = expectationOf(marked, sheet);
  if (
    expectation?.kind === "NUMBER" &&
    items.some((item) => item.type === "print" && !isTyped(item) && !isPicture(item)) &&
    !isHeading(site)
  )
    draft.context.warnings.push(numberAsText(marked.location, expectation));

  const [only, second] = items;
  if (!second && isTyped(only!) && !only.properties) {
    const { operand, convert } = typedValue(only, site);
    return [
      withValues(draft, "cell", only.place, [operand], (recording, values, context) => {
        const value = convert(values[0], context);
        store(recording, slot, typeof value === "string" ? fitted(value, context) : value);
      }),
    ];
  }
  const formats = [...new Set(items.filter(({ type }) => type !== "tag").map(({ properties }) => properties))];
  const isFormatted = formats.some(Boolean);
  const tokens = items.flatMap((item): Tokens => {
    if (item.type === "tag") return [item.tag];
    const mark: Tokens = isFormatted ? [{ type: "fixed", text: runMark(formats.indexOf(item.properties)) }] : [];
    if (item.type === "text") return [...mark, { type: "fixed", text: item.text }];
    return [...mark, isTyped(item) ? typedToken(item, site) : textToken(item, site)];
  });
  const place: Place = { location: marked.location, source: "" };
  return capture(draft, place, tokens, (recording, text, context) => {
    store(recording, slot, recording.typed ?? fitted(isFormatted ? formattedText(text, formats) : text, context));
    recording.typed = undefined;
  });
}

/** Takes `?merge` off the markers. A stray space does not make text of a number or a date. */
function significantItems({ marked, sheet: { sheet }, draft }: Site): Item[] {
  const { row, cell } = marked;
  const items = marked.items.map((item) => {
    if (item.type !== "print" || item.expression.type !== "builtin" || item.expression.name !== "merge") return item;
    if (sheet.tables.some((table) => holdsCell(table, row.number, cell.column)))
      draft.context.faults.push(
        misplaced(item, "cannot merge the cells of an Excel table. Use Table Design > Convert to Range."),
      );
    cell.merges = true;
    sheet.mergingRows.add(row);
    return { ...item, expression: item.expression.target };
  });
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
function isHeading({ marked: { row, cell }, sheet: { sheet } }: Site): boolean {
  return sheet.tables.some(
    (table) => table.hasHeading && table.rows.first === row.number && holdsCell(table, row.number, cell.column),
  );
}

function isHostMarker({ expression }: Marker): boolean {
  return expression.type === "builtin" && ["link", "qr", "barcode", "rich", "markdown"].includes(expression.name);
}

function fitted(value: string | FormattedText, context: Context): Recorded {
  const { length } = value instanceof FormattedText ? value.text : value;
  if (length > LONGEST_TEXT)
    context.report("OUT_OF_RANGE", `A cell holds at most 32,767 characters, not ${length.toLocaleString("en")}.`);
  return length === 0 ? undefined : value;
}

interface TypedValue {
  operand: Operand;
  convert(value: Value, context: Context): string | number | boolean;
}

function typedValue({ expression }: Marker, { marked, sheet, draft }: Site): TypedValue {
  const operand = { expression, use: cellUse(marked, sheet, draft) };
  if (formatOf(marked, draft) === "text") return { operand, convert: (value, context) => context.format(value) };
  const { is1904 } = draft.workbook;
  const isComputed = subjectOf(expression).type === "binary";
  return { operand, convert: (value, context) => toCellValue(value, context, is1904, isComputed) };
}

function typedToken(marker: Marker, site: Site): Token<RenderState> {
  const { operand, convert } = typedValue(marker, site);
  return withValues(site.draft, "value", marker.place, [operand], (recording, values, context) => {
    const value = convert(values[0], context);
    if (typeof value === "string") return value;
    recording.typed = value;
    return "";
  });
}

function textToken(marker: Marker, site: Site): Token<RenderState> {
  const { expression, place } = marker;
  const {
    marked: { cell, row },
    draft,
    store,
  } = site;
  if (marker.type === "checkbox") return checkboxToken(marker, draft);
  if (isPicture(marker)) {
    const slot = (cell.pictureSlot ??= row.slots++);
    return pictureToken(marker, draft, (recording, picture) => store(recording, slot, picture));
  }
  if (expression.type !== "builtin" || !isHostMarker(marker))
    return { type: "print", expression, place, write: String };
  if (expression.name !== "link" || expression.args.length > 1) {
    const advice =
      expression.name === "link"
        ? "?link takes only the text to show."
        : `A cell cannot hold ?${expression.name}. Remove it.`;
    draft.context.faults.push({ code: "BAD_MARKER", message: `${place.source}: ${advice}`, location: place.location });
  }
  const slot = (cell.linkSlot ??= row.slots++);
  const address: Operand = { expression: expression.target, use: { as: "text", sample: SAMPLE_URL } };
  return withValues(
    draft,
    "link",
    place,
    [address, ...expression.args.map(textOperand)],
    (recording, [given, shown], context) => {
      const url = given ? safeUrl(String(given)) : undefined;
      if (given && !url) context.report("INVALID_FORMAT", BAD_LINK);
      store(recording, slot, url);
      return String(shown || given || "");
    },
  );
}

export function checkboxToken({ expression, place }: Marker, draft: Draft): Token<RenderState> {
  return withValues(draft, "checkbox", place, [{ expression, use: { as: "tick" } }], (_, [isTicked]) =>
    isTicked ? "☑" : "☐",
  );
}
