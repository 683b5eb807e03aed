import type { Item, PathStep, Stroke } from "../../../../pages/frames.js";

/** Its measures are multiples of its line's width. */
export interface Arrowhead {
  kind: "filled" | "open";
  length: number;
  width: number;
}

type Point = [x: number, y: number];

/** Word gives a thinner line the arrowhead of this one. */
const THINNEST = 2;

/** Draws a line, with the arrowheads at its start and end. */
export function arrowheads(steps: PathStep[], stroke: Stroke, ends: (Arrowhead | undefined)[] = []): Item[] {
  const [first, last] = ends;
  if (!first && !last) return [{ type: "path", steps, stroke }];
  const corners = steps.flatMap(([, ...numbers]) =>
    numbers.flatMap((x, at): Point[] => (at % 2 ? [] : [[x, numbers[at + 1]!]])),
  );
  const line = [...steps];
  const heads: Item[] = [];
  const add = (head: Arrowhead | undefined, [tip, before]: Point[], at: number): void => {
    if (!head || !tip || !before) return;
    const angle = Math.atan2(tip[1] - before[1], tip[0] - before[0]);
    const unit = Math.max(THINNEST, stroke.width);
    const behind = (back: number, aside: number): Point => [
      tip[0] - unit * (back * Math.cos(angle) + aside * Math.sin(angle)),
      tip[1] - unit * (back * Math.sin(angle) - aside * Math.cos(angle)),
    ];
    const { length, width } = head;
    const wings: PathStep[] = [
      ["move", ...behind(length, width / 2)],
      ["line", ...tip],
      ["line", ...behind(length, -width / 2)],
    ];
    if (head.kind === "open") heads.push({ type: "path", steps: wings, stroke: { ...stroke, dashes: undefined } });
    else heads.push({ type: "path", steps: [...wings, ["close"]], fill: stroke });
    // The line stops short of the tip, which it would blunt.
    const [verb] = line.at(at)!;
    if (head.kind === "filled" && (verb === "move" || verb === "line"))
      line.splice(at, 1, [verb, ...behind(length / 2, 0)]);
  };
  add(first, corners, 0);
  add(last, corners.toReversed(), -1);
  return [{ type: "path", steps: line, stroke }, ...heads];
}
