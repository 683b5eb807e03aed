import type { Block, Flow, Section } from "../flow.js";
import type { Item } from "../frames.js";
import { Area, START, type Cursor, type Obstacle, type PlacedFloat, type Sheet } from "./area.js";
import { alignedDown, fillBox, layered, MOST_ATTEMPTS } from "./fill-box.js";
import { balanceColumns, fillColumns, type Band } from "./fill-columns.js";

/** Where a document goes on. */
export interface Progress {
  section: number;
  cursor: Cursor;
  /** True when the page before has ended because it was full. */
  isOverflow: boolean;
  /** The space after the last paragraph of the page before. */
  spaceAbove: number;
  /** The footnotes that have not fitted on the page before. */
  notes: { blocks: Block[]; from: Cursor } | undefined;
}

/** The room between a page's header and its footer. */
export interface Body {
  sheet: Sheet;
  top: number;
  bottom: number;
  obstacles: ReadonlyMap<object, Obstacle>;
}

export interface FilledPage {
  items: Item[];
  bookmarks: string[];
  next: Progress;
}

/** Fills the body of one page with sections and footnotes. */
export function fillPage(flow: Flow, progress: Progress, body: Body): FilledPage {
  const { sheet, top, bottom } = body;
  const surroundings = { obstacles: new Map(body.obstacles), isOutdated: false };
  const carried = progress.notes && fillNotes(flow, progress.notes, (bottom - top) / 2, sheet).height;
  const band: Band = {
    sheet,
    surroundings,
    top,
    bottom,
    reserved: carried ?? 0,
    isAtPageTop: true,
    keepsSpaceAtTop: !progress.isOverflow,
    spaceAbove: progress.spaceAbove,
    previous: undefined,
  };
  let filled = fillSections(flow, progress, band);
  for (let attempt = 1; surroundings.isOutdated && attempt < MOST_ATTEMPTS; attempt++) {
    surroundings.isOutdated = false;
    filled = fillSections(flow, progress, band);
  }

  const { areas, rules, next } = filled;
  const textBottom = Math.max(top, ...areas.map((area) => area.top + area.y));
  const blocks = [
    ...(progress.notes?.blocks ?? []),
    ...areas.flatMap(({ notes }) => notes.flatMap((note) => note.blocks)),
  ];
  const from = progress.notes?.from ?? START;
  const notes =
    blocks.length > 0 ? fillNotes(flow, { blocks, from }, bottom - textBottom, sheet, areas.length === 0) : undefined;

  const { verticalAlign } = flow.sections[progress.section] ?? flow.sections.at(-1)!;
  const shift = alignedDown(verticalAlign, bottom - (notes?.height ?? 0) - textBottom);
  const items: Item[] = areas.map(({ left, top: y, items: own }) => ({
    type: "frame",
    x: left,
    y: y + shift,
    items: own,
  }));
  items.push(...rules);
  if (notes) items.push({ type: "frame", x: sheet.margins.left, y: bottom - notes.height, items: notes.items });
  const floats: PlacedFloat[] = areas.flatMap((area) => area.floats);
  return {
    items: layered(items, floats),
    bookmarks: areas.flatMap((area) => area.bookmarks),
    next: {
      ...next,
      spaceAbove: flow.habits.addsSpacing ? 0 : (areas.at(-1)?.previous?.style.spaceAfter ?? 0),
      notes: notes?.rest && { blocks, from: notes.rest },
    },
  };
}

function fillSections(
  { sections }: Flow,
  progress: Progress,
  first: Band,
): { areas: Area[]; rules: Item[]; next: Progress } {
  const areas: Area[] = [];
  const rules: Item[] = [];
  let band = first;
  let { section: index, cursor } = progress;
  while (index < sections.length) {
    const section = sections[index]!;
    const following = sections[index + 1];
    const isFollowed = following !== undefined && sharesPage(section, following);
    const filled = (isFollowed ? balanceColumns : fillColumns)(section, cursor, band);
    const lowest = filled.areas.reduce((one, other) => (other.y > one.y ? other : one));
    const last = filled.areas.at(-1)!;
    areas.push(...filled.areas);
    if (section.hasColumnRules) rules.push(...columnRules(filled.areas, lowest.y));

    const hasEnded = !filled.rest || (following !== undefined && isOnlyBreakLeft(section, filled.rest));
    if (!hasEnded)
      return { areas, rules, next: { ...progress, section: index, cursor: filled.rest!, isOverflow: !last.endedBy } };
    index++;
    cursor = START;
    if (!isFollowed || filled.rest) break;
    const { margins } = following;
    band = {
      ...band,
      sheet: { ...band.sheet, margins: { ...band.sheet.margins, left: margins.left, right: margins.right } },
      top: band.top + lowest.y,
      reserved: last.reserved,
      isAtPageTop: band.isAtPageTop && lowest.count === 0,
      keepsSpaceAtTop: true,
      spaceAbove: 0,
      previous: lowest.previous,
    };
  }
  return { areas, rules, next: { ...progress, section: index, cursor, isOverflow: false } };
}

/** The empty paragraph that holds a section's break gets no page to itself. */
function isOnlyBreakLeft({ blocks }: Section, { block }: Cursor): boolean {
  const last = blocks[block];
  return !last || (block === blocks.length - 1 && last.type === "paragraph" && last.inlines.length === 0);
}

function sharesPage(one: Section, next: Section): boolean {
  const goesOn = next.start === "continuous" || next.start === "nextColumn";
  return goesOn && Math.abs(one.width - next.width) < 1 && Math.abs(one.height - next.height) < 1;
}

function columnRules(areas: readonly Area[], height: number): Item[] {
  return areas.slice(1).map(({ left, top }, index) => {
    const x = (areas[index]!.left + areas[index]!.width + left) / 2;
    return { type: "rule", x1: x, y1: top, x2: x, y2: top + height, stroke: { width: 0.5, colour: "000000" } };
  });
}

/** The separator, and as much of the footnotes as fits below it. */
function fillNotes(
  { noteSeparator }: Flow,
  { blocks, from }: NonNullable<Progress["notes"]>,
  room: number,
  sheet: Sheet,
  mustAdvance = false,
): { items: Item[]; height: number; rest: Cursor | undefined } {
  const width = sheet.width - sheet.margins.left - sheet.margins.right;
  const areaOf = (height: number): Area =>
    Object.assign(new Area("other", sheet, 0, 0, width, height), { mustAdvance });
  const separator = fillBox(noteSeparator, START, () => areaOf(Infinity));
  const { area, height, rest } = fillBox(blocks, from, () => areaOf(room - separator.height));
  if (area.count === 0) return { items: [], height: 0, rest };
  const text: Item = { type: "frame", x: 0, y: separator.height, items: layered(area.items, area.floats) };
  return { items: [...separator.area.items, text], height: separator.height + height, rest };
}
