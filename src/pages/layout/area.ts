import type { Problem } from "../../errors/docgate-error.js";
import type { Block, Cell, Footnote, Habits, PageField, Paragraph, Placement, Sides } from "../flow.js";
import type { Frame, Item, Rectangle } from "../frames.js";
import type { Piece } from "./piece.js";

/** Where a list of blocks goes on: at the start of a block, or with the rest of it. */
export interface Cursor {
  block: number;
  paragraph?: { pieces: Piece[]; start: number };
  table?: TableRest;
}

export interface TableRest {
  widths: number[];
  row: number;
  /** True when the row itself has begun on an earlier page. */
  isRowSplit: boolean;
  /** The cells that have begun. `from` is undefined once all of a cell's content is placed. */
  cells: { cell: Cell; lastRow: number; from: Cursor | undefined }[];
}

export const START: Cursor = { block: 0 };

/** A page while it is laid out. */
export interface Sheet {
  width: number;
  height: number;
  margins: Sides<number>;
  isEven: boolean;
  habits: Habits;
  fieldText(field: PageField): string;
  noteHeight(note: Footnote, isFirst: boolean): number;
  warn(warning: Problem): void;
  /** Fills an area, and returns what is left. Cells and text boxes call it in turn for their content. */
  fill(blocks: readonly Block[], area: Area, from: Cursor): Cursor | undefined;
}

/** What text flows around, at its place on the page. */
export interface Obstacle extends Rectangle {
  placement: Placement;
}

/** The obstacles of a page's body, or of a cell. They outlast an attempt to fill it. */
export interface Surroundings {
  obstacles: Map<object, Obstacle>;
  /** Set when an obstacle turns out to lie over text that is placed already. */
  isOutdated: boolean;
}

export interface PlacedFloat {
  /** At its place on the page. */
  frame: Frame;
  placement: Placement;
}

/** What an area held at one moment. */
export interface Snapshot extends Pick<Area, "y" | "count" | "reserved" | "previous"> {
  lengths: [items: number, floats: number, notes: number, bookmarks: number];
}

/** A column, a cell, a header or a text box that is being filled from the top. Its items count from its own corner. */
export class Area {
  readonly items: Item[] = [];
  readonly floats: PlacedFloat[] = [];
  readonly notes: Footnote[] = [];
  readonly bookmarks: string[] = [];
  /** The bottom of what is placed, without the space after it. */
  y = 0;
  /** Of the lines and rows that are placed. */
  count = 0;
  /** The height that footnotes take. */
  reserved = 0;
  /** The paragraph just above, whose space after is still open. */
  previous: Paragraph | undefined = undefined;
  /** True at the top of a page, where a line is placed even if it is too tall, so that layout always ends. */
  mustAdvance = false;
  /** False below a page break that the text has made by itself. */
  keepsSpaceAtTop = true;
  /** The space after the paragraph that ended the page before, which counts toward that at the top. */
  spaceAbove = 0;
  /** The break that has ended it. */
  endedBy: "page" | "column" | undefined = undefined;
  /** The start of the paragraphs and rows at its end that want to stay with what follows. */
  held: { snapshot: Snapshot; cursor: Cursor } | undefined = undefined;
  surroundings: Surroundings | undefined = undefined;

  /** `left` and `top` are its corner's place on the page. */
  constructor(
    readonly kind: "column" | "cell" | "other",
    readonly sheet: Sheet,
    readonly left: number,
    readonly top: number,
    readonly width: number,
    readonly height: number,
  ) {}

  /** The lowest y that its text may reach. */
  get limit(): number {
    return this.height - this.reserved + TOLERANCE;
  }

  get isForced(): boolean {
    return this.mustAdvance && this.count === 0;
  }

  snapshot(): Snapshot {
    const { y, count, reserved, previous, items, floats, notes, bookmarks } = this;
    return { y, count, reserved, previous, lengths: [items.length, floats.length, notes.length, bookmarks.length] };
  }

  restore({ lengths, ...state }: Snapshot): void {
    Object.assign(this, state);
    for (const [index, list] of [this.items, this.floats, this.notes, this.bookmarks].entries())
      list.length = lengths[index]!;
  }

  /** Takes over all that an inner area has found, with its content moved down by `shift`. */
  adopt(inner: Area, shift: number): void {
    for (const { frame, placement } of inner.floats) {
      const movesAlong = placement.staysInCell || placement.yFrom === "paragraph";
      this.floats.push({ frame: movesAlong ? { ...frame, y: frame.y + shift } : frame, placement });
    }
    for (const note of inner.notes) this.addNote(note);
    for (const name of inner.bookmarks) this.bookmarks.push(name);
  }

  addNote(note: Footnote): void {
    this.reserved += this.sheet.noteHeight(note, this.reserved === 0);
    this.notes.push(note);
  }
}

/** Lengths come from whole twentieths of a point, so less than that is an error of arithmetic. */
export const TOLERANCE = 0.01;
