import type { Border, Sides } from "../../../../pages/flow.js";
import { lookUp, type Tell } from "../findings.js";
import { BLACK, readColour, type Palette } from "./colours.js";
import { clamp, points } from "./measures.js";
import type { Attributes, Properties } from "./properties.js";
import { shared } from "./shared.js";

export const SIDES = ["top", "right", "bottom", "left"] as const;

export function bySide<Value>(valueAt: (side: keyof Sides<Value>) => Value): Sides<Value> {
  return { top: valueAt("top"), right: valueAt("right"), bottom: valueAt("bottom"), left: valueAt("left") };
}

type Pattern = (width: number) => Pick<Border, "dashes" | "stripes">;

const solid: Pattern = () => ({});
const dashed =
  (...lengths: number[]): Pattern =>
  (width) => ({ dashes: lengths.map((length) => length * Math.max(width, 0.5)) });

/** Stripes run from the outside in. */
const PATTERNS: Record<string, Pattern | undefined> = {
  nil: undefined,
  none: undefined,
  single: solid,
  thick: solid,
  // These come with tables from web pages, whose thin lines show no relief.
  inset: solid,
  outset: solid,
  dotted: dashed(1, 1),
  dashed: dashed(4, 4),
  dashSmallGap: dashed(4, 1),
  dotDash: dashed(7, 3, 3, 3),
  dotDotDash: dashed(6, 2, 2, 2, 2, 2),
  double: (width) => ({ stripes: [width, width, width] }),
  triple: (width) => ({ stripes: [width, width, width, width, width] }),
  thinThickSmallGap: (width) => ({ stripes: [width, 0.75, 0.75] }),
  thickThinSmallGap: (width) => ({ stripes: [0.75, 0.75, width] }),
  thinThickThinSmallGap: (width) => ({ stripes: [0.75, 0.75, width, 0.75, 0.75] }),
  thinThickMediumGap: (width) => ({ stripes: [width, width / 2, width / 2] }),
  thickThinMediumGap: (width) => ({ stripes: [width / 2, width / 2, width] }),
  thinThickThinMediumGap: (width) => ({ stripes: [width / 2, width / 2, width, width / 2, width / 2] }),
  thinThickLargeGap: (width) => ({ stripes: [1.5, width, 0.75] }),
  thickThinLargeGap: (width) => ({ stripes: [0.75, width, 1.5] }),
  thinThickThinLargeGap: (width) => ({ stripes: [0.75, width, 1.5, width, 0.75] }),
};

export function readBorder(attributes: Attributes | undefined, palette: Palette, tell: Tell): Border | undefined {
  const pattern = lookUp(PATTERNS, attributes?.val, "the border style", tell);
  if (!pattern) return undefined;
  const line = clamp(points(attributes!.sz, 8) ?? 0, 0.25, 12);
  const { dashes, stripes } = pattern(line);
  return shared({
    width: stripes?.reduce((sum, stripe) => sum + stripe) ?? line,
    colour: readColour(attributes, "color", palette) ?? BLACK,
    space: clamp(points(attributes!.space, 1) ?? 0, 0, 31),
    dashes,
    stripes,
  });
}

/** Those of a group such as `pBdr`, or undefined if it has none. */
export function readBorders<Side extends string>(
  properties: Properties,
  group: string,
  sides: readonly Side[],
  palette: Palette,
  tell: Tell,
): Partial<Record<Side, Border>> | undefined {
  const borders: Partial<Record<Side, Border>> = {};
  for (const side of sides) {
    const border = readBorder(properties.get(`${group}/${side}`), palette, tell);
    if (border) borders[side] = border;
  }
  return Object.keys(borders).length > 0 ? shared(borders) : undefined;
}
