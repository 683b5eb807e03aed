import { TOLERANCE, type Area, type Obstacle } from "./area.js";
import type { Gap } from "./fit-line.js";

/** Word puts no text into a narrower gap beside an object. */
const NARROWEST_GAP = 18;

/** The obstacles at a height of an area, with their distance from text, in the area's coordinates. */
function* obstaclesAt(area: Area, y: number, height: number): Generator<Obstacle> {
  for (const obstacle of area.surroundings?.obstacles.values() ?? []) {
    const { placement } = obstacle;
    const { top, right, bottom, left } = placement.distance;
    const grown = {
      x: obstacle.x - left - area.left,
      y: obstacle.y - top - area.top,
      width: obstacle.width + left + right,
      height: obstacle.height + top + bottom,
      placement,
    };
    const isBeside = grown.x >= area.width || grown.x + grown.width <= 0;
    if (!isBeside && grown.y < y + height - TOLERANCE && grown.y + grown.height > y + TOLERANCE) yield grown;
  }
}

/** What obstacles leave of a line, from left to right. */
export function gapsBeside(area: Area, whole: Gap, y: number, height: number): Gap[] {
  let gaps = [whole];
  for (const { x, width, placement } of obstaclesAt(area, y, height)) {
    const larger = x > area.width - x - width ? "left" : "right";
    const wrap = placement.wrap === "largest" ? larger : placement.wrap;
    const from = wrap === "both" || wrap === "left" ? x : -Infinity;
    const to = wrap === "both" || wrap === "right" ? x + width : Infinity;
    gaps = gaps.flatMap((gap) => {
      if (to <= gap.left || from >= gap.right) return [gap];
      const parts = [
        { left: gap.left, right: from, isNarrowed: true },
        { left: to, right: gap.right, isNarrowed: true },
      ];
      return parts.filter(({ left, right }) => right - left >= NARROWEST_GAP);
    });
  }
  return gaps;
}

/** Where the first, or the last, of the obstacles at a height ends. Without any it is `y`. */
export function bottomOfObstacles(area: Area, y: number, height: number, which: "nearest" | "farthest"): number {
  const bottoms = Array.from(obstaclesAt(area, y, height), (obstacle) => obstacle.y + obstacle.height);
  if (bottoms.length === 0) return y;
  return which === "nearest" ? Math.min(...bottoms) : Math.max(...bottoms);
}

/** The first height from `y` on at which a row of a table is clear of obstacles. */
export function clearOfObstacles(area: Area, left: number, right: number, y: number): number {
  const ROW = 12;
  for (const obstacle of obstaclesAt(area, y, ROW)) {
    const overlaps = obstacle.x < right && obstacle.x + obstacle.width > left;
    if (overlaps || obstacle.placement.wrap === "neither")
      return clearOfObstacles(area, left, right, obstacle.y + obstacle.height);
  }
  return y;
}

/** Notes an obstacle, unless an earlier attempt has. It then stays where it was, so that the attempts come to an end. */
export function addObstacle(area: Area, owner: object, obstacle: Obstacle): void {
  area.surroundings ??= { obstacles: new Map(), isOutdated: false };
  const { surroundings } = area;
  if (surroundings.obstacles.has(owner)) return;
  surroundings.obstacles.set(owner, obstacle);
  const isAbove = obstacle.y - obstacle.placement.distance.top < area.top + area.y - 1;
  surroundings.isOutdated ||= isAbove && area.count > 0;
}
