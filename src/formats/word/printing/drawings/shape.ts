// What DrawingML and VML have in common: a shape, and how it becomes the parts of a graphic.
import { getOrAdd } from "../../../../collections/get-or-add.js";
import { textOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Block, Graphic, Sides, TextBox, TextStyle } from "../../../../pages/flow.js";
import type {
  Colour,
  Frame,
  Image,
  Item,
  Link,
  PathItem,
  PathStep,
  Rectangle,
  Stroke,
} from "../../../../pages/frames.js";
import { rectanglePath } from "../../../../pages/frames.js";
import type { Tell } from "../findings.js";
import { canDraw } from "../../../../pages/pdf/can-draw.js";
import type { StoredPart } from "../parts/parts.js";
import type { Story } from "../story.js";
import type { Surroundings } from "../styles/definitions.js";
import { arrowheads, type Arrowhead } from "./arrowheads.js";

/** Where a drawing stands. */
export interface Host {
  story: Story;
  place: Surroundings;
  style: TextStyle;
  link: Link | undefined;
}

/** The place of a shape, before it is flipped and then turned clockwise around its middle. */
export interface Box extends Rectangle {
  rotation: number;
  flipsX: boolean;
  flipsY: boolean;
}

export type Fill = PathItem["fill"];

export interface Picture {
  image: Image;
  /** The shares that are cut off. */
  crop: Sides<number>;
  opacity?: number;
}

export interface Outline {
  /** From the box's corner. */
  steps: PathStep[];
  isRectangle?: boolean;
  /** True for a line, which has no inside to fill. */
  isOpen?: boolean;
  /** How far its text keeps from the box's sides. */
  textInsets?: Partial<Sides<number>>;
}

export interface Shape {
  box: Box;
  outline: Outline;
  fill?: Fill;
  stroke?: Stroke;
  /** Of a stroke of several lines: the shares of lines and gaps by turns. */
  stripes?: number[];
  ends?: [start: Arrowhead | undefined, end: Arrowhead | undefined];
  picture?: Picture;
  text?: Omit<TextBox, "type" | keyof Rectangle>;
}

export const upright = (area: Rectangle): Box => ({ ...area, rotation: 0, flipsX: false, flipsY: false });

/** The box of a group's member on the page. `inner` is the stretch of the members' coordinates that fills the group. */
export function boxInGroup(member: Box, inner: Rectangle, group: Box): Box {
  const scaleX = inner.width ? group.width / inner.width : 1;
  const scaleY = inner.height ? group.height / inner.height : 1;
  const liesAcross = Math.abs(Math.round(member.rotation / 90)) % 2 === 1;
  const width = member.width * (liesAcross ? scaleY : scaleX);
  const height = member.height * (liesAcross ? scaleX : scaleY);
  const [a, b, c, d, e, f] = transformOf(group);
  const x = (member.x + member.width / 2 - inner.x) * scaleX;
  const y = (member.y + member.height / 2 - inner.y) * scaleY;
  return {
    x: group.x + a * x + c * y + e - width / 2,
    y: group.y + b * x + d * y + f - height / 2,
    width,
    height,
    rotation: group.rotation + (group.flipsX === group.flipsY ? member.rotation : -member.rotation),
    flipsX: member.flipsX !== group.flipsX,
    flipsY: member.flipsY !== group.flipsY,
  };
}

function transformOf({ width, height, rotation, flipsX, flipsY }: Box): NonNullable<Frame["transform"]> {
  const angle = (rotation * Math.PI) / 180;
  const [signX, signY] = [flipsX ? -1 : 1, flipsY ? -1 : 1];
  const [a, b, c, d] = [
    Math.cos(angle) * signX,
    Math.sin(angle) * signX,
    -Math.sin(angle) * signY,
    Math.cos(angle) * signY,
  ];
  return [a, b, c, d, (width - a * width - c * height) / 2, (height - b * width - d * height) / 2];
}

/** Puts items whose places count from a box's corner where the box is. */
export function inBox(box: Box, items: Item[]): Frame {
  const isTurned = box.rotation % 360 !== 0 || box.flipsX || box.flipsY;
  return { type: "frame", x: box.x, y: box.y, items, transform: isTurned ? transformOf(box) : undefined };
}

export function partsOf(shape: Shape, tell: Tell): Graphic["parts"] {
  const { box, outline, fill, stroke, stripes, ends, picture, text } = shape;
  const { x, y, width, height } = box;
  if (text?.fits && outline.isRectangle && !picture && !stripes && !fill?.opacity && !box.rotation && !text.rotation)
    return [{ type: "textBox", x, y, width, height, ...text, fill: fill?.colour, stroke }];
  const { steps } = outline;
  const items: Item[] = [];
  if (fill && !outline.isOpen) items.push({ type: "path", steps, fill });
  if (picture) items.push(pictureIn(box, outline, picture));
  if (stroke && stripes) items.push(...striped(box, outline, stroke, stripes, tell));
  else if (stroke) items.push(...arrowheads(steps, stroke, outline.isOpen ? ends : undefined));
  const parts: Graphic["parts"] = items.length > 0 ? [inBox(box, items)] : [];
  if (text) parts.push(textIn(box, outline, text));
  return parts;
}

function striped({ width, height }: Box, outline: Outline, stroke: Stroke, stripes: number[], tell: Tell): Item[] {
  const isStraight = outline.isOpen && outline.steps.length === 2;
  if (!isStraight && !outline.isRectangle) tell("a double line around a curved shape");
  const length = Math.hypot(width, height) || 1;
  let edge = -0.5;
  return stripes.flatMap((part, index): Item[] => {
    const inset = (edge + part / 2) * stroke.width;
    edge += part;
    const [x, y] = [(-inset * height) / length, (inset * width) / length];
    const steps: PathStep[] = isStraight
      ? [
          ["move", x, y],
          ["line", width + x, height + y],
        ]
      : rectanglePath({ x: inset, y: inset, width: width - 2 * inset, height: height - 2 * inset });
    return index % 2 ? [] : [{ type: "path", steps, stroke: { ...stroke, width: part * stroke.width } }];
  });
}

function pictureIn({ width, height }: Box, { steps, isRectangle }: Outline, { image, crop, opacity }: Picture): Item {
  const wholeWidth = width / Math.max(0.001, 1 - crop.left - crop.right);
  const wholeHeight = height / Math.max(0.001, 1 - crop.top - crop.bottom);
  const area = { x: -crop.left * wholeWidth, y: -crop.top * wholeHeight, width: wholeWidth, height: wholeHeight };
  const item: Item = { type: "image", image, opacity, ...area };
  const isWhole = isRectangle && Object.values(crop).every((cut) => cut <= 0);
  return isWhole ? item : { type: "frame", x: 0, y: 0, items: [item], clip: steps };
}

function textIn(box: Box, { textInsets }: Outline, text: NonNullable<Shape["text"]>): TextBox {
  const { top = 0, right = 0, bottom = 0, left = 0 } = textInsets ?? {};
  const inside = upright({ x: left, y: top, width: box.width - left - right, height: box.height - top - bottom });
  const area = boxInGroup(inside, { ...box, x: 0, y: 0 }, box);
  const turn = text.rotation ?? 0;
  const [width, height] = turn ? [area.height, area.width] : [area.width, area.height];
  return {
    ...text,
    type: "textBox",
    x: area.x + (area.width - width) / 2,
    y: area.y + (area.height - height) / 2,
    width,
    height,
    rotation: (turn + box.rotation + (box.flipsY ? 180 : 0)) % 360 || undefined,
    fits: undefined,
    fitsWidth: undefined,
  };
}

/** A text box that does not wrap may grow as wide as the text of its section. */
export function graphicOf(width: number, height: number, parts: Graphic["parts"], { story }: Host): Graphic {
  const [only] = parts;
  if (only?.type !== "textBox" || !only.fitsWidth) return { width, height, parts };
  const gain = Math.max(0, story.options.section.textWidth - width);
  return { width: width + gain, height, parts: [{ ...only, width: only.width + gain }] };
}

/** The blocks of a `w:txbxContent`. */
export function readTextBox(content: XmlElement, automatic: Colour, { story, place }: Host): Block[] {
  const { options, definitions } = story;
  if (options.kind === "textBox") {
    story.tell("a text box in a text box");
    return [];
  }
  const own = { ...options, kind: "textBox", addNote: undefined } as const;
  const inside = definitions.surroundings({ gridPitch: place.gridPitch, automatic });
  return options.readInner(own, textOf(content), inside, `${story.location}, text box`);
}

const IMAGES = new WeakMap<StoredPart, Image | string>();

/** The picture of a relationship's id. One that is only linked is never fetched. */
export function readImage(id: string | undefined, story: Story): Image | undefined {
  const stored = story.options.parts.target(story.options.part, id);
  const image = stored
    ? getOrAdd(IMAGES, stored, () => imageOf(stored, story.location))
    : "a picture that is not in the file";
  if (typeof image !== "string") return image;
  story.tell(image);
  return undefined;
}

/** Returns what it is, in an author's words, if it cannot be drawn. */
function imageOf(stored: StoredPart, location: string): Image | string {
  const bytes = stored.unpack();
  if (canDraw(bytes)) return { bytes, location };
  const extension = /\.(\w{1,5})$/.exec(stored.file.name)?.[1];
  return extension ? `a picture of the type ${extension.toUpperCase()}` : "a picture of an unknown type";
}
