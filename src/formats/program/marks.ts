// The private characters by which the formats mark places in their own output. No data holds them. Two marks may be the
// same character only if they never stand in one text.
//
// language/literal-markup.ts keeps \x01 to \x08 for the XML in an .ftl's strings, fields/data-markup.ts keeps \x10 and
// \x11 for the XML in a WORD_XML field, and fields/key-order.ts starts a key of parsed JSON with \ufdd0.

/** In a table of a typed Word template. */
export const WORD_TABLE_MARKS = {
  /** Stands for a cell's vertical merge until its content is known. */
  merge: "\x02",
  /** Stands for the grid of a table with `<#columns>`. */
  grid: "\x0e",
  /** Stands for the width and span of one of its cells. */
  size: "\x0f",
  /** Enclose one of its rows. */
  row: ["\x10", "\x11"],
  /** Enclose a cell's number, and then the cell. */
  cell: ["\x12", "\x13", "\x14"],
  /** Enclose the side and number of the columns that a row leaves out. */
  skip: ["\x15", "\x16"],
} as const;

/** In an .ftl, these enclose the number of the stretch of the template that starts there. */
export const FTL_ORIGIN = ["\x0e", "\x0f"] as const;
/** In an .ftl, a value's whitespace travels as these, so that it can be told from the template's indentation. */
export const FTL_WHITESPACE = { lineBreak: "\ufdd0", tab: "\ufdd1", outerSpace: "\ufdd2" };
/** In the skeleton of an .ftl, these enclose the number of a token. */
export const FTL_TOKEN = ["\ufdd3", "\ufdd4"] as const;

/** In a part of a combined Word file, it stands for the text of all records. */
export const COMBINED_RECORDS = "\ufdd0";

/** In a shape's text, it ends a fragment of a paragraph that the next fragment may join. */
export const RUNS_ON = "\ufffe";
/** In a shape's text, a pair encloses the properties of a fragment that may join the one before. */
export const CONTINUES = "\uffff";
/** In a slide's picture, these stand for its relationship id and for its position and size. */
export const SLIDE_PICTURE = { reference: "\ufffe", position: "\uffff" };
/** In a slide whose texts and pictures are written, these enclose the number of a set of animations. */
export const SLIDE_ANIMATIONS = ["\ufffe", "\uffff"] as const;

/** In a cell's text, these enclose the format and the colour of the run that starts there. */
export const CELL_RUN = ["\ufffe", "\uffff"] as const;
/** In a sheet's header or footer, it follows a font size that a digit of the data would otherwise join. */
export const AFTER_FONT_SIZE = "\ufffe";
