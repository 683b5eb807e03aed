import type { Levels } from "../../drawingml/measure-body.js";

export const SIDES = ["top", "right", "bottom", "left"] as const;
export type Side = (typeof SIDES)[number];

/** What a shape meets when it grows on one side: another shape, or the slide's edge. Lengths are in points. */
export interface Obstacle {
  side: Side;
  /** From the shape's frame. */
  distance: number;
  /** Undefined for the slide's edge. */
  name: string | undefined;
  /** Of a shape on the same slide, which a document may leave out. */
  key: string | undefined;
}

/** A table or a text on a slide whose size depends on the data. */
export interface GrowingShape {
  key: string;
  location: string;
  /** Of its frame, across and down its text. */
  width: number;
  height: number;
  /** Its sides are named as its text reads, however it is turned. */
  obstacles: Obstacle[];
  levels: Levels;
  text?: TextFrame;
  table?: { paginates: boolean };
}

/** The settings of a text box. */
export interface TextFrame {
  insets: Record<Side, number>;
  anchor: string;
  wraps: boolean;
  columns: number;
  /** By which PowerPoint had shrunk the template's text. */
  scale: number;
}

/** What a table's row is to a page break: repeated after it, or better not the last before it. */
export type RowRole = "heading" | "leading" | "plain";

/** Tells a shape in its slide's markup. Some programs give several shapes one id. `name` is escaped. */
export function shapeKey(id = "", name = ""): string {
  return `${id} ${name}`;
}
