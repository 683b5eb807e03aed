// What layout takes: a document's content in reading order, with every style resolved. Lengths are in points.
// Layout changes nothing here, so a reader may keep and share any of these objects between documents.
import type { Features } from "./fonts/font.js";
import type { Colour, Ink, Item, Link, Rectangle, Stroke } from "./frames.js";

export interface Flow {
  sections: Section[];
  habits: Habits;
  background?: Colour;
  /** What stands between the text and its footnotes. */
  noteSeparator: Block[];
}

/** Where Word's versions and settings differ. */
export interface Habits {
  /** The distance between the tab stops that no paragraph names. */
  tabWidth: number;
  /** True from Word 2013 on, which is `compatibilityMode` 15. */
  isWord2013: boolean;
  /** True when the space after a paragraph and that before the next are added. Otherwise the larger counts. */
  addsSpacing: boolean;
  /** False when a justified line that ends in a line break is not stretched. */
  stretchesBrokenLines: boolean;
  /** True when even pages have headers and footers of their own. */
  hasEvenHeaders: boolean;
  /** True when even pages swap their left and right margins. */
  mirrorsMargins: boolean;
}

export interface Sides<Value> {
  top: Value;
  right: Value;
  bottom: Value;
  left: Value;
}

export interface Section {
  start: "nextPage" | "continuous" | "evenPage" | "oddPage" | "nextColumn";
  width: number;
  height: number;
  /** With the gutter. A negative top or bottom does not give way to a tall header or footer. */
  margins: Sides<number>;
  /** From the page's edge. */
  headerDistance: number;
  footerDistance: number;
  /** With those that it inherits. */
  headers: RunningText;
  footers: RunningText;
  hasTitlePage: boolean;
  /** At least one. `x` counts from the left margin. */
  columns: { x: number; width: number }[];
  hasColumnRules: boolean;
  verticalAlign: VerticalAlign;
  /** Undefined counts on from the section before. */
  firstPageNumber?: number;
  formatPageNumber(number: number): string;
  borders?: Partial<Sides<Border>> & {
    /** True when borders that count from the text leave out the header and the footer. */
    isBodyOnly?: boolean;
    from: "page" | "text";
    on: "all" | "first" | "notFirst";
  };
  blocks: Block[];
}

export type RunningText = Partial<Record<"first" | "even" | "default", Block[]>>;
export type VerticalAlign = "top" | "center" | "bottom";

/** Equal borders should be one object. */
export interface Border extends Stroke {
  /** Its distance from the text. */
  space: number;
  /** For a border of several lines: the widths of lines and gaps by turns, which add up to `width`. */
  stripes?: readonly number[];
}

export type Block = Paragraph | Table;

export interface Paragraph {
  type: "paragraph";
  style: ParagraphStyle;
  /** A list's label and the tab behind it come first. */
  inlines: Inline[];
  /** Of the paragraph's mark, which gives an empty line its height. */
  mark: TextStyle;
}

export interface ParagraphStyle {
  /** The name of its style in the document, which `ignoresSpacingWithinStyle` compares. */
  name: string;
  align: "left" | "center" | "right" | "justify" | "distribute";
  indentLeft: number;
  indentRight: number;
  /** Negative for a hanging indent. */
  indentFirst: number;
  spaceBefore: number;
  spaceAfter: number;
  /** True for Word's automatic spacing, which is dropped at the edges of a cell and between the items of a list. */
  isSpaceBeforeAutomatic?: boolean;
  isSpaceAfterAutomatic?: boolean;
  ignoresSpacingWithinStyle: boolean;
  /** `value` is a factor for "multiple", and a length otherwise. */
  lineSpacing: { rule: "multiple" | "atLeast" | "exact"; value: number };
  /** The pitch of the document grid, if its lines snap to one. */
  gridPitch?: number;
  /** In rising order, counted from the left edge of the column or cell. */
  tabs: readonly TabStop[];
  keepsWithNext: boolean;
  keepsLines: boolean;
  avoidsWidows: boolean;
  startsPage: boolean;
  /** Neighbours with the same borders and indents share one box. */
  borders?: Partial<Sides<Border>> & { between?: Border };
  shading?: Colour;
  /** Of a heading, from 0. */
  outlineLevel?: number;
  /** The id of the list that it is an item of. */
  list?: string;
  /** How a list's label stands at the start of the first line, if not to its right. It is the text before the first tab. */
  labelAlign?: "center" | "right";
  /** True when East Asian text keeps a small gap to Latin letters and digits. */
  spacesScripts?: boolean;
}

export interface TabStop {
  position: number;
  align: "left" | "center" | "right" | "decimal" | "bar";
  /** The character that fills the gap. */
  leader?: string;
}

/** Equal styles should be one object. All of a text's characters are in the font of its style. */
export interface TextStyle extends Ink, Features {
  /** How far the baseline is raised. */
  rise: number;
  /** For raised, lowered and small capital letters: the size that gives their line its height. */
  fullSize?: number;
  underline?: { kind: "single" | "double" | "thick" | "dotted" | "dashed" | "words"; colour: Colour };
  strike?: "single" | "double";
  background?: Colour;
  /** A box around the text. */
  border?: Border;
}

export type Inline = Text | Tab | Break | PageField | InlineGraphic | Float | Bookmark | Footnote;

export interface Text {
  type: "text";
  /** Holds no tab or line break. U+00AD shows as a hyphen where a line ends at it. */
  text: string;
  style: TextStyle;
  link?: Link;
}

export interface Tab {
  type: "tab";
  style: TextStyle;
  link?: Link;
  /** For a tab that ignores the stops, and aligns what follows with the left, the middle or the right of the text. */
  to?: Omit<TabStop, "position"> & { between: "margins" | "indents" };
}

export interface Break {
  type: "break";
  /** "clear" goes on below the objects that the text flows around. */
  kind: "line" | "clear" | "column" | "page";
  style: TextStyle;
}

/** A number that only layout knows. */
export interface PageField {
  type: "pageField";
  counts: "page" | "pages" | "sectionPages";
  /** For "page": the bookmark whose page is meant, in place of the field's own. */
  bookmark?: string;
  /** Undefined writes a page's number as its section does, and a count in digits. */
  format?(number: number): string;
  /** Shown when there is no such bookmark. */
  fallback: string;
  style: TextStyle;
  link?: Link;
}

/** A picture or a drawing that stands on the baseline like a letter. */
export interface InlineGraphic {
  type: "graphic";
  graphic: Graphic;
  style: TextStyle;
  link?: Link;
}

/** A picture, shape, text box or frame that is placed on the page by itself. */
export interface Float {
  type: "float";
  graphic: Graphic;
  placement: Placement;
  link?: Link;
}

export interface Bookmark {
  type: "bookmark";
  name: string;
}

/** Follows the text of its reference. Its blocks go to the foot of the page that the line is on. */
export interface Footnote {
  type: "footnote";
  blocks: Block[];
}

export interface Graphic {
  width: number;
  height: number;
  /** Their places count from the graphic's top left corner. */
  parts: (Item | TextBox)[];
}

/** Text inside a graphic. */
export interface TextBox extends Rectangle {
  type: "textBox";
  blocks: Block[];
  insets: Sides<number>;
  verticalAlign: VerticalAlign;
  /** Degrees clockwise, around its middle. */
  rotation?: number;
  /** "height" makes it as tall as its text, and "atLeast" no lower than that. Its graphic grows with it. */
  fits?: "height" | "atLeast";
  /** True when it is as wide as its longest line, up to `width`. Its graphic shrinks with it. */
  fitsWidth?: boolean;
  /** Of a box that fits its text. One of a fixed size has them as items before it. */
  fill?: Colour;
  stroke?: Stroke;
}

/** A distance from the start of what it is relative to, or an alignment within that. */
export type Offset = number | "start" | "center" | "end" | "inside" | "outside";

export interface Placement {
  x: Offset;
  xFrom: "page" | "margin" | "column" | "character" | "leftMargin" | "rightMargin";
  y: Offset;
  yFrom: "page" | "margin" | "paragraph" | "line" | "topMargin" | "bottomMargin";
  /** Where text flows beside it. "none" leaves the text where it is, and "neither" keeps it above and below. */
  wrap: "none" | "both" | "left" | "right" | "largest" | "neither";
  /** How far text stays away. */
  distance: Sides<number>;
  isBehindText: boolean;
  /** Higher ones are drawn over lower ones. */
  order: number;
  /** False when, in a cell, it is placed as if there were no table. */
  staysInCell: boolean;
}

export interface Table {
  type: "table";
  /** For messages, such as `body, table 2`. */
  location: string;
  /** The widths of its grid's columns, as the file has them. They may be 0. */
  columns: number[];
  /** A share of the room that it has. Undefined leaves its columns as they are. */
  widthShare?: number;
  /** Undefined for a fixed layout. "within" widens columns to their longest word, and "beyond" may widen the table too. */
  autofit?: "within" | "beyond";
  align: "left" | "center" | "right";
  /** Of its left edge, when it is aligned left. */
  indent: number;
  placement?: Placement;
  rows: Row[];
}

export interface Row {
  /** Left to right. A cell that one above reaches into is left out. */
  cells: Cell[];
  height: number;
  isHeightExact: boolean;
  maySplit: boolean;
  /** Repeated on each page, if all rows above it are too. */
  isHeading: boolean;
}

export interface Cell {
  column: number;
  columnSpan: number;
  rowSpan: number;
  style: CellStyle;
  blocks: Block[];
}

export interface CellStyle {
  margins: Sides<number>;
  /** Two cells that share an edge both have the border that won it. */
  borders: Partial<Sides<Border>> & { down?: Border; up?: Border };
  shading?: Colour;
  verticalAlign: VerticalAlign;
  /** For text that runs upwards or downwards. */
  direction?: "up" | "down";
  /** True when it has no width of its own, so that autofit gives it the room that its text wants. */
  hasAutomaticWidth?: boolean;
  /** True when autofit must keep its lines whole. */
  noWrap?: boolean;
}
