import type { XmlElement } from "../package/xml/tree.js";

export type Expression = ExpressionForm & {
  /** Its text, where an engine that runs without a parser takes all of that for one key. Only a sample shows it. */
  key?: string;
};

type ExpressionForm =
  | { type: "literal"; value: string | number | boolean | null }
  | { type: "name"; name: string }
  /** The current item, or one that is `up` scopes further out. */
  | { type: "context"; up: number }
  /** A built-in of the innermost loop, such as `index`. */
  | { type: "turn"; builtin: string }
  | { type: "now" }
  | { type: "member"; of: Expression; name: string }
  | { type: "index"; of: Expression; index: Expression }
  | { type: "slice"; of: Expression; from?: Expression; to?: Expression }
  /** A filter, method or function. Its first argument is what it works on. With `isTyped`, the author named it. */
  | { type: "call"; name: string; args: Expression[]; isMethod?: boolean; isTyped?: boolean }
  | { type: "named"; name: string; value: Expression }
  | { type: "lambda"; parameter: string; body: Expression }
  | { type: "list"; items: Expression[] }
  | { type: "not"; of: Expression }
  | { type: "binary"; operator: string; left: Expression; right: Expression }
  | { type: "choice"; test: Expression; yes: Expression; no: Expression };

export interface Print {
  type: "print";
  value: Expression;
  as?: "picture" | "rich" | "merge" | 'merge("left")';
  /** For a picture: the kind of barcode that the value is drawn as. */
  symbology?: string;
  /** The engine prints nothing for an object. */
  skipsObjects?: boolean;
  /** The engine rounds half a cent up, where docgate's currency formats round to the even digit. */
  roundsHalfUp?: boolean;
}

/** What every dialect's tags come down to. */
export type Statement =
  | Print
  /** `over` is the element that it colours. Without that, a fill is that of the tag's own cell or paragraph. */
  | { type: "paint"; builtin: "fill" | "color"; colour: Expression; over?: XmlElement }
  | { type: "link"; url: Expression; label: Expression }
  | { type: "if"; test: Expression }
  | { type: "elseif"; test: Expression }
  | { type: "else" }
  /** Without a `variable`, the item's names are in scope. With `isUnnamed`, the variable is no name of the author's. */
  | { type: "list"; list: Expression; variable?: string; key?: string; isUnnamed?: boolean }
  | { type: "with"; value: Expression }
  /** A loop, an object's scope or a condition, as the data decides. */
  | { type: "section"; value: Expression }
  | { type: "end" }
  | { type: "assign"; name: string; value: Expression }
  | { type: "markup"; text: string }
  | { type: "refused"; reason: string };

export interface Paragraph {
  node: XmlElement;
  /** From the paragraph itself up to the part's root. */
  ancestors: XmlElement[];
  location: string;
  text: string;
}

/** Text outside the runs: alt text, WordArt, a link's address or a document property. */
export interface PlainPlace {
  kind: "picture" | "chart" | "address" | "text";
  text: string;
  write: (text: string) => void;
}

/** A tag as it was typed. */
export interface Tag {
  paragraph: Paragraph;
  /** What `start` and `end` count in, if not the paragraph's text. */
  place?: PlainPlace;
  start: number;
  end: number;
  source: string;
  /** What stands between its delimiters. */
  body: string;
}

/** What takes the place of a stretch of text. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** A place other than the tag's own. `first` and `last` are inside the element. */
export interface TagDestination {
  node: XmlElement;
  side: "before" | "after" | "first" | "last";
}

export interface Step {
  tag: Tag;
  statement: Statement;
  /** Known even where the statement was refused, so that the other blocks still pair up. */
  role?: "open" | "branch" | "close";
  /** What an opening and a closing tag must agree on, if both say it. */
  label?: string;
  /** The block covers these elements whole, or the cells between its tags. */
  covers?: "w:p" | "w:tr" | "w:tbl" | "cells";
  /** What a section covers if it proves to be a loop. */
  loopCovers?: "w:p";
  /** The engine drops all else in this element. */
  clears?: "w:p" | "w:tr";
  position?: TagDestination;
  /** Elements that the engine never prints. */
  removes?: XmlElement[];
  /** Text that the engine never prints follows the tag up to here. */
  swallowsTo?: number;
  /** Why the user should look at it. */
  note?: string;
  partner?: Step;
}

export type Delimiters = readonly [string, string];

export interface ReadOptions {
  rows: readonly string[];
  /** The text of the whole file. */
  text: string;
}

export interface DialectReader {
  /** The usual ones. The first pair that the file holds is taken, else the last. */
  delimiters: readonly Delimiters[];
  /** Finds the tags. The first group that matches is the body. Default: whatever the delimiters enclose. */
  pattern?: (delimiters: Delimiters) => RegExp;
  /** The source of a pattern for how a tag starts. Default: the opening delimiter. */
  opener?: (delimiters: Delimiters) => string;
  /** The engine's own filters and methods that are translated exactly. The use of any other is reported. */
  filters: readonly string[];
  /** Changes a part before its tags are looked for. */
  prepare?: (root: XmlElement) => void;
  /** Whether the engine makes one paragraph of two neighbours. */
  joins?: (text: string, next: string) => boolean;
  tagsSpanParagraphs?: boolean;
  /** A tag in a picture's alt text stands for the picture. */
  fillsPicturesByAltText?: boolean;
  /** A name is only ever the current item's, and never that of a scope further out. */
  hasStrictScopes?: boolean;
  /** A tag that gets no step is ordinary text. */
  read: (tags: readonly Tag[], options: ReadOptions) => Step[];
}

/** Stops the work on one tag. The message says why, and what to do. */
export class NotCarried extends Error {}

export const literal = (value: string | number | boolean | null): Expression => ({ type: "literal", value });
export const not = (of: Expression): Expression => ({ type: "not", of });
export const call = (name: string, ...args: Expression[]): Expression => ({ type: "call", name, args });
export const typedCall = (name: string, args: Expression[], isMethod = false): Expression => ({
  type: "call",
  name,
  args,
  isMethod,
  isTyped: true,
});
export const binary = (operator: string, left: Expression, right: Expression): Expression => ({
  type: "binary",
  operator,
  left,
  right,
});

/** A list of names, written with commas between them. */
export const namesIn = (text: string): string[] => text.split(/,\s+/);

export function step(tag: Tag, read: () => Statement, details: Partial<Step> = {}): Step {
  try {
    return { tag, statement: read(), ...details };
  } catch (error) {
    if (!(error instanceof NotCarried)) throw error;
    return { tag, statement: { type: "refused", reason: error.message }, ...details };
  }
}

export const opening = (tag: Tag, read: () => Statement, details?: Partial<Step>): Step =>
  step(tag, read, { role: "open", ...details });
export const branch = (tag: Tag, read: () => Statement): Step => step(tag, read, { role: "branch" });
export const closing = (tag: Tag, details?: Partial<Step>): Step =>
  step(tag, () => ({ type: "end" }), { role: "close", ...details });
export const refused = (tag: Tag, reason: string, details?: Partial<Step>): Step =>
  step(tag, () => ({ type: "refused", reason }), details);
/** For a tag that prints nothing. As a comment, it takes a paragraph of its own with it. */
export const silent = (tag: Tag, remark: string, details?: Partial<Step>): Step =>
  step(tag, () => ({ type: "markup", text: `<#-- ${remark.replace(/[-–—→\s]+/g, " ").trim()} -->` }), details);

/** Opening and closing steps, paired by their order alone. */
export function pairsOf(steps: readonly Step[]): [Step, Step][] {
  const open: Step[] = [];
  return steps.flatMap((each): [Step, Step][] => {
    if (each.role === "open") open.push(each);
    const opener = each.role === "close" && open.pop();
    return opener ? [[opener, each]] : [];
  });
}

export function enclosing({ paragraph }: Tag, name: string): XmlElement | undefined {
  return paragraph.ancestors.find((node) => node.name === name);
}
