import type { OfficePackage } from "../../../package/office-package.js";
import { contains } from "../../../package/xml/editing.js";
import { escapeAttribute } from "../../../package/xml/escape.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { child, elementsOf, textOf, type XmlElement } from "../../../package/xml/tree.js";
import { EMU_PER_POINT } from "../../drawingml/text-style.js";
import { isDynamic, isMarker } from "../../program/nodes.js";
import { shapeKey, SIDES, type GrowingShape, type Obstacle, type Side } from "../output/growing-shape.js";
import { identityOf, partsOf, placeholderOf, SHAPES, SLIDE, type Deck, type SlideNode } from "./deck.js";
import { frameOf } from "./frame.js";
import { inheritedText, mastersOf } from "./inherited-text.js";
import { isOn, type SlideShape } from "./read-markers.js";

/** In points. */
type Box = Record<Side, number>;

/** A shape with its place on the slide. It is taken to be turned by whole quarters. */
interface Placed {
  shape: SlideShape;
  box: Box;
  turns: number;
}

const QUARTER = 90 * 60_000;
/** Shapes that share no more than this many points stand beside each other. */
const TOUCHING = 4;

/** Notes, for each table and text on a slide that data can make larger, how much room there is around it. */
export function findGrowingShapes({ root, source }: Deck): void {
  const size = child(withPrefix(source.main.root, "p"), "p:sldSz")?.attributes;
  const edges = boxOf(0, 0, Number(size?.cx) || 9_144_000, Number(size?.cy) || 6_858_000);
  for (const slide of elementsOf(root, SLIDE) as SlideNode[]) {
    const holder = partsOf(slide)[0]!;
    const shapes = placeShapes(holder, holder.part, source);
    const growing = shapes.filter(({ shape }) => mayGrow(shape));
    if (growing.length === 0) continue;
    const own = shapes.filter(({ shape }) => isShown(shape));
    const behind = shapesBehind(holder, holder.part, source);
    slide.growing = growing.map((placed): GrowingShape => {
      const { shape, box } = placed;
      const { levels, frame, turns: textTurns } = inheritedText(shape, holder.part, source);
      const turns = placed.turns + textTurns;
      const [across, down] = [box.right - box.left, box.bottom - box.top];
      const isTable = shape.name === "p:graphicFrame";
      // What is parked beside the slide is not meant to be seen.
      const isSeen = !isOn(identityOf(shape)?.attributes.hidden) && (shape.paginates || overlapOf(box, edges) > 0);
      const obstacles = isSeen ? obstaclesOf(placed, own, behind, edges) : [];
      shape.growing = {
        key: keyOf(shape),
        location: shape.location!,
        width: turns % 2 === 0 ? across : down,
        height: turns % 2 === 0 ? down : across,
        obstacles: obstacles.map((one) => ({ ...one, side: SIDES.at((SIDES.indexOf(one.side) - turns) % 4)! })),
        levels,
        ...(isTable ? { table: { paginates: shape.paginates ?? false } } : { text: frame }),
      };
      return shape.growing;
    });
  }
}

function mayGrow(shape: SlideShape): boolean {
  const content = child(shape, "p:txBody") ?? child(shape, "a:graphic", "a:graphicData", "a:tbl");
  return content !== undefined && (shape.paginates || isDynamic(content));
}

/** An empty placeholder shows only while the slide is edited. */
function isShown(shape: SlideShape): boolean {
  if (isOn(identityOf(shape)?.attributes.hidden)) return false;
  if (shape.name !== "p:sp" || !placeholderOf(shape) || shape.picture) return true;
  return textOf(shape).trim() !== "" || contains(shape, isMarker);
}

function keyOf(shape: XmlElement): string {
  const { id, name = "" } = identityOf(shape)?.attributes ?? {};
  return shapeKey(id, escapeAttribute(name));
}

/** The logos, bars and other fixed shapes of the slide's layout and master. */
function shapesBehind(holder: XmlElement, part: string, source: OfficePackage): Placed[] {
  const shapes: Placed[] = [];
  let above = child(holder, "p:sld");
  for (const { name, root } of mastersOf(part, source)) {
    if (!isOn(above?.attributes.showMasterSp ?? "1")) break;
    above = withPrefix(root, "p");
    shapes.push(...placeShapes(above, name, source).filter(({ shape }) => !placeholderOf(shape) && isShown(shape)));
  }
  return shapes;
}

function placeShapes(parent: XmlElement, part: string, source: OfficePackage): Placed[] {
  return elementsOf(parent).flatMap((shape): Placed[] => {
    if (!SHAPES.has(shape.name)) return shape.name === "mc:Fallback" ? [] : placeShapes(shape, part, source);
    const frame = frameOf(shape, part, source);
    const box = frame && boxOf(frame.x, frame.y, frame.width, frame.height);
    const turns = ((Math.round(Number(frame?.turn.rot) / QUARTER || 0) % 4) + 4) % 4;
    if (shape.name !== "p:grpSp") return box ? [{ shape, box: turned(box, box, turns), turns }] : [];
    const members = placeShapes(shape, part, source);
    if (!box) return members;
    const inner = innerBoxOf(shape) ?? box;
    return members.map((one) => ({
      ...one,
      box: turned(moved(one.box, inner, box), box, turns),
      turns: one.turns + turns,
    }));
  });
}

function boxOf(x: number, y: number, width: number, height: number): Box {
  const [left, top] = [x / EMU_PER_POINT, y / EMU_PER_POINT];
  return { left, top, right: left + width / EMU_PER_POINT, bottom: top + height / EMU_PER_POINT };
}

/** A group's frame as its members count. */
function innerBoxOf(group: XmlElement): Box | undefined {
  const [offset, size] = ["a:chOff", "a:chExt"].map((name) => child(group, "p:grpSpPr", "a:xfrm", name)?.attributes);
  const [width, height] = [Number(size?.cx), Number(size?.cy)];
  return width > 0 && height > 0 ? boxOf(Number(offset?.x) || 0, Number(offset?.y) || 0, width, height) : undefined;
}

function moved({ top, right, bottom, left }: Box, from: Box, to: Box): Box {
  const x = (at: number): number => to.left + ((at - from.left) * (to.right - to.left)) / (from.right - from.left || 1);
  const y = (at: number): number => to.top + ((at - from.top) * (to.bottom - to.top)) / (from.bottom - from.top || 1);
  return { top: y(top), right: x(right), bottom: y(bottom), left: x(left) };
}

/** Turns a box clockwise about the middle of another. */
function turned(box: Box, around: Box, turns: number): Box {
  if (turns === 0) return box;
  const { x, y } = middleOf(around);
  const once = { top: y + box.left - x, right: x - box.top + y, bottom: y + box.right - x, left: x - box.bottom + y };
  return turned(once, around, turns - 1);
}

function middleOf({ top, right, bottom, left }: Box): { x: number; y: number } {
  return { x: (left + right) / 2, y: (top + bottom) / 2 };
}

function overlapOf(one: Box, other: Box): number {
  const { across, down } = sharedBy(one, other);
  return Math.min(across, down);
}

function sharedBy(one: Box, other: Box): { across: number; down: number } {
  return {
    across: Math.min(one.right, other.right) - Math.max(one.left, other.left),
    down: Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top),
  };
}

/** Nearest first. A shape that reaches behind the middle of this one is its background, and no obstacle. */
function obstaclesOf(
  { shape, box }: Placed,
  own: readonly Placed[],
  behind: readonly Placed[],
  edges: Box,
): Obstacle[] {
  const { x, y } = middleOf(box);
  const outward = (side: Side, at: number): number =>
    side === "top" || side === "left" ? box[side] - at : at - box[side];
  const obstacles = SIDES.map((side): Obstacle => ({
    side,
    distance: outward(side, edges[side]),
    name: undefined,
    key: undefined,
  }));
  for (const other of [...own, ...behind]) {
    if (other.shape === shape) continue;
    const { top, right, bottom, left } = other.box;
    const { across, down } = sharedBy(box, other.box);
    const name = identityOf(other.shape)?.attributes.name ?? "";
    const key = behind.includes(other) ? undefined : keyOf(other.shape);
    const add = (side: Side, at: number): void =>
      void obstacles.push({ side, distance: Math.max(0, outward(side, at)), name, key });
    if (across > TOUCHING && top >= y) add("bottom", top);
    if (across > TOUCHING && bottom <= y) add("top", bottom);
    if (down > TOUCHING && left >= x) add("right", left);
    if (down > TOUCHING && right <= x) add("left", right);
  }
  return obstacles.sort((one, other) => one.distance - other.distance);
}
