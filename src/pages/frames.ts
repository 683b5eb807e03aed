// What layout makes and the PDF writer takes: things at fixed places. Lengths are in points, and y grows downwards.
import type { Face, Shaped } from "./fonts/font.js";

/** Six hexadecimal digits. */
export type Colour = string;

export interface Page {
  width: number;
  height: number;
  /** Later ones are drawn over earlier ones. */
  items: Item[];
}

export type Item = Frame | TextItem | RectangleItem | RuleItem | PathItem | ImageItem | LinkItem | TargetItem;

/** Items whose places count from the frame's corner. One frame may stand in several places. */
export interface Frame {
  type: "frame";
  x: number;
  y: number;
  items: Item[];
  /** Applied to the items before they are moved to the corner: x' = ax + cy + e, and y' = bx + dy + f. */
  transform?: readonly [a: number, b: number, c: number, d: number, e: number, f: number];
  /** Hides what lies outside this outline, which is in the items' coordinates. */
  clip?: readonly PathStep[];
}

/** How glyphs are drawn. Equal looks should be one object, since stages cache by it. */
export interface Ink extends Face {
  size: number;
  colour: Colour;
  /** Added to the advance of each glyph, after `stretch`. */
  letterSpacing: number;
  /** Of the glyphs' widths; 1 leaves them as they are. */
  stretch: number;
  opacity?: number;
}

/** Words and spaces on one baseline. */
export interface TextItem {
  type: "text";
  y: number;
  ink: Ink;
  words: Shaped[];
  /** The x of each word. */
  starts: number[];
}

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface RectangleItem extends Rectangle {
  type: "rectangle";
  colour: Colour;
}

export interface Stroke {
  width: number;
  colour: Colour;
  /** The lengths of dashes and gaps by turns. */
  dashes?: readonly number[];
  opacity?: number;
}

/** A straight line with flat ends. */
export interface RuleItem {
  type: "rule";
  x1: number;
  y1: number;
  x2: number;
  y2: number;
  stroke: Stroke;
}

export type PathStep =
  | readonly ["move" | "line", x: number, y: number]
  | readonly ["curve", x1: number, y1: number, x2: number, y2: number, x: number, y: number]
  | readonly ["close"];

export interface PathItem {
  type: "path";
  steps: readonly PathStep[];
  /** By the even-odd rule. */
  fill?: { colour: Colour; opacity?: number };
  stroke?: Stroke;
}

/** The file of a picture. Equal files should be one object, so that a PDF holds each once. */
export interface Image {
  bytes: Buffer;
  /** For messages, such as `body, paragraph 3`. */
  location: string;
}

export interface ImageItem extends Rectangle {
  type: "image";
  image: Image;
  opacity?: number;
}

/** A web address, or the name of a target. */
export type Link = { url: string } | { target: string };

export interface LinkItem extends Rectangle {
  type: "link";
  link: Link;
}

/** A place that links and the outline lead to. It draws nothing. */
export interface TargetItem {
  type: "target";
  x: number;
  y: number;
  /** Of a bookmark. */
  name?: string;
  /** Of a heading, whose level counts from 0. */
  heading?: { title: string; level: number };
}

export function rectanglePath({ x, y, width, height }: Rectangle): PathStep[] {
  return [["move", x, y], ["line", x + width, y], ["line", x + width, y + height], ["line", x, y + height], ["close"]];
}
