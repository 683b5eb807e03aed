import type { Font } from "./font.js";

export type LineHeight = Pick<Font, "ascent" | "descent" | "lineGap">;

/** Word makes the lines of an East Asian font 30% higher than the font asks, half above and half below. */
export function eastAsianHeight(ascent: number, descent: number): LineHeight {
  const added = (ascent + descent) * 0.15;
  return { ascent: ascent + added, descent: descent + added, lineGap: 0 };
}
