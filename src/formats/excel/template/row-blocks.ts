import type { Problem } from "../../../errors/docgate-error.js";
import { matchBlocks, type Block } from "../../../language/match-blocks.js";
import type { Tag } from "../../../language/syntax.js";
import { append } from "../../../package/xml/editing.js";
import type { Item, MarkedCell, SheetDraft } from "./draft.js";
import type { Row } from "./model.js";

/** The tags that cover a whole row, moved to its two sides. */
export interface RowTags {
  before: Tag[];
  after: Tag[];
}

export interface RowBlocks {
  tags: Map<number, RowTags>;
  /** The block that each of those tags belongs to. */
  blocks: Map<Tag, Block>;
}

const COVERS_ROWS = new Set(["if", "list", "items", "sep", "switch"]);

export const tagsOf = (items: readonly Item[]): Tag[] =>
  items.flatMap((item) => (item.type === "tag" ? [item.tag] : []));

export function isContent(item: Item): boolean {
  return item.type === "text" ? item.text.trim() !== "" : item.type !== "tag";
}

export function misplaced({ place }: Pick<Tag, "place">, predicate: string): Problem {
  return { code: "MISPLACED_TAG", message: `${place.source} ${predicate}`, location: place.location };
}

/** Takes `<#sheet>`, and the tags of each block that spans cells, out of their cells. */
export function liftRowTags(draft: SheetDraft, faults: Problem[]): RowBlocks {
  const cellOf = new Map(draft.marked.flatMap((cell) => tagsOf(cell.items).map((tag) => [tag, cell])));
  const blocks = new Map<Tag, Block>();
  for (const block of matchBlocks([...cellOf.keys()], faults).blocks) {
    const { open, branches, close } = block;
    const [first, last] = [cellOf.get(open)!, cellOf.get(close)!];
    if (first === last || (open.name === "columns" && first.row === last.row)) continue;
    if (open.name === "columns") faults.push(misplaced(open, `must end in its own row, not at ${last.location}.`));
    else if (!COVERS_ROWS.has(open.name))
      faults.push(misplaced(open, `must end in its own cell, not at ${last.location}.`));
    for (const tag of [open, ...branches, close]) blocks.set(tag, block);
    draft.blocks.push({ first: first.row.number, last: last.row.number });
  }
  const byRow = new Map<Row, MarkedCell[]>();
  for (const cell of draft.marked) append(byRow, cell.row, cell);
  const tags = new Map<number, RowTags>();
  for (const [row, cells] of byRow) {
    const isFilled = (cell: Row["cells"][number]): boolean => cell.formula !== undefined || (cell.value ?? "") !== "";
    const hasColumns = cells.some(({ items }) => tagsOf(items).some(({ name }) => name === "columns"));
    if (!hasColumns && !row.cells.some(isFilled) && !cells.some(({ items }) => items.some(isContent)))
      draft.tagRows.add(row.number);
    for (const cell of cells) takeSheetTag(cell, draft, faults);
    if (draft.tagRows.has(row.number)) continue;
    // Undefined stands for content.
    const sequence = row.cells.flatMap((cell) => {
      const marked = cells.find((other) => other.cell === cell);
      if (marked) return liftFrom(marked, blocks);
      return isFilled(cell) ? [undefined] : [];
    });
    tags.set(row.number, divide(sequence, blocks, faults));
  }
  for (const cell of draft.marked.filter(({ row }) => draft.tagRows.has(row.number))) {
    const before = [...(tags.get(cell.row.number)?.before ?? []), ...tagsOf(cell.items)];
    tags.set(cell.row.number, { before, after: [] });
    cell.items = [];
  }
  return { tags, blocks };
}

function takeSheetTag(cell: MarkedCell, { sheet }: SheetDraft, faults: Problem[]): void {
  for (const tag of tagsOf(cell.items).filter(({ name }) => name === "sheet")) {
    if (sheet.tag)
      faults.push(
        misplaced(
          tag,
          `is the sheet's second; the first is at ${sheet.tag.place.location}. Use ?filter to copy it for only some items.`,
        ),
      );
    if (!tag.broken) sheet.tag ??= tag;
    cell.items = cell.items.filter((item) => item.type !== "tag" || item.tag !== tag);
  }
}

/** An `<#assign>` at the start of a cell goes with the tag that follows it, which may need its variable. */
function liftFrom(cell: MarkedCell, blocks: ReadonlyMap<Tag, Block>): (Tag | undefined)[] {
  const isRowTag = (item: Item): boolean => item.type === "tag" && blocks.has(item.tag);
  const leading = cell.items.slice(0, Math.max(0, cell.items.findIndex(isRowTag)));
  const goAlong = !leading.some(isContent) && tagsOf(leading).every(({ role }) => role === "single") ? leading : [];
  const isLifted = (item: Item): boolean => isRowTag(item) || goAlong.includes(item);
  const sequence = cell.items.flatMap((item) => {
    if (isLifted(item)) return tagsOf([item]);
    return isContent(item) ? [undefined] : [];
  });
  if (cell.items.some(isLifted)) cell.items = withoutOuterSpace(cell.items.filter((item) => !isLifted(item)));
  return sequence;
}

function withoutOuterSpace(items: Item[]): Item[] {
  const isKept = (item: Item): boolean => item.type !== "text" || isContent(item);
  return items.slice(Math.max(0, items.findIndex(isKept)), items.findLastIndex(isKept) + 1);
}

/** The row goes where the most blocks are open, and of several such places to the one where its content stands. */
function divide(sequence: (Tag | undefined)[], blocks: ReadonlyMap<Tag, Block>, faults: Problem[]): RowTags {
  const tags = sequence.filter((tag) => tag !== undefined);
  const depths = [0];
  const filled = new Set<number>();
  for (const tag of sequence) {
    const block = tag && blocks.get(tag);
    if (tag) depths.push(depths.at(-1)! + Number(block?.open === tag) - Number(block?.close === tag));
    else filled.add(depths.length - 1);
  }
  const deepest = Math.max(...depths);
  const places = [...depths.keys()].filter((place) => depths[place] === deepest);
  const [chosen = places[0]!, other] = places.filter((place) => filled.has(place));
  if (other !== undefined)
    faults.push(
      misplaced(
        tags[other - 1]!,
        "would split its row, since a block over several cells covers whole rows. Give each part a row of its own, or open and close the block in each cell.",
      ),
    );
  return { before: tags.slice(0, chosen), after: tags.slice(chosen) };
}
