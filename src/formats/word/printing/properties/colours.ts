import type { Colour } from "../../../../pages/frames.js";
import type { Tell } from "../findings.js";
import { clamp } from "./measures.js";
import type { Attributes } from "./properties.js";

/** A theme's colours, by any of the names that text and drawings call them. */
export type Palette = ReadonlyMap<string, Colour>;

/** Red, green and blue, from 0 to 1. */
export type Channels = readonly number[];

export const BLACK = "000000";
export const WHITE = "FFFFFF";

/** Those of highlighting, as Word calls them. */
export const HIGHLIGHTS: Record<string, Colour | undefined> = {
  none: undefined,
  black: BLACK,
  blue: "0000FF",
  cyan: "00FFFF",
  green: "00FF00",
  magenta: "FF00FF",
  red: "FF0000",
  yellow: "FFFF00",
  white: WHITE,
  darkBlue: "000080",
  darkCyan: "008080",
  darkGreen: "008000",
  darkMagenta: "800080",
  darkRed: "800000",
  darkYellow: "808000",
  darkGray: "808080",
  lightGray: "C0C0C0",
};

/** Those of drawings, as the web calls them. */
export const NAMED_COLOURS: Record<string, Colour> = {
  black: BLACK,
  white: WHITE,
  silver: "C0C0C0",
  gray: "808080",
  red: "FF0000",
  maroon: "800000",
  yellow: "FFFF00",
  olive: "808000",
  lime: "00FF00",
  green: "008000",
  aqua: "00FFFF",
  teal: "008080",
  blue: "0000FF",
  navy: "000080",
  fuchsia: "FF00FF",
  purple: "800080",
  window: WHITE,
  windowText: BLACK,
};

export function hexColour(value: string | undefined): Colour | undefined {
  return /^#?([\da-f]{6})$/i.exec(value ?? "")?.[1]!.toUpperCase();
}

export const channelsOf = (colour: Colour): Channels => [...Buffer.from(colour, "hex")].map((byte) => byte / 255);

export function colourOf(channels: Channels): Colour {
  const bytes = channels.map((channel) => Math.round(255 * clamp(channel, 0, 1)));
  return Buffer.from(bytes).toString("hex").toUpperCase();
}

/** Changes the lightness of the HSL model, and keeps hue and saturation. */
export function withLightness(channels: Channels, change: (lightness: number) => number): Channels {
  const old = (Math.max(...channels) + Math.min(...channels)) / 2;
  const lightness = clamp(change(old), 0, 1);
  const reach = (middle: number): number => 1 - Math.abs(2 * middle - 1);
  return channels.map((channel) => lightness + (reach(old) && ((channel - old) * reach(lightness)) / reach(old)));
}

function themed(palette: Palette, name?: string, tint?: string, shade?: string): Colour | undefined {
  const colour = palette.get(name ?? "");
  const amount = parseInt(tint ?? shade ?? "", 16) / 255;
  if (!colour || Number.isNaN(amount)) return colour;
  return colourOf(withLightness(channelsOf(colour), (lightness) => lightness * amount + (tint ? 1 - amount : 0)));
}

/** The colour of text, a border or an underline. Undefined is the automatic one. */
export function readColour(attributes: Attributes | undefined, name: string, palette: Palette): Colour | undefined {
  const { themeColor, themeTint, themeShade, [name]: value } = attributes ?? {};
  return themed(palette, themeColor, themeTint, themeShade) ?? hexColour(value) ?? namedColour(value);
}

const namedColour = (name = ""): Colour | undefined =>
  Object.hasOwn(NAMED_COLOURS, name) ? NAMED_COLOURS[name] : undefined;

export function readShading(shading: Attributes | undefined, palette: Palette, tell: Tell): Colour | undefined {
  const { val: pattern = "clear", fill, themeFill, themeFillTint, themeFillShade } = shading ?? {};
  if (pattern === "nil") return undefined;
  const ground = themed(palette, themeFill, themeFillTint, themeFillShade) ?? hexColour(fill) ?? namedColour(fill);
  if (pattern === "clear") return ground;
  const percent = pattern === "solid" ? 100 : Number(/^pct(\d+)$/.exec(pattern)?.[1]);
  if (Number.isNaN(percent)) {
    tell("striped or crossed shading");
    return ground;
  }
  const ink = channelsOf(readColour(shading, "color", palette) ?? BLACK);
  return colourOf(channelsOf(ground ?? WHITE).map((channel, at) => channel + ((ink[at]! - channel) * percent) / 100));
}

/** The colour of automatic text, which Word turns white on a dark ground. */
export function automaticOn(ground: Colour): Colour {
  const [red, green, blue] = channelsOf(ground);
  return 0.299 * red! + 0.587 * green! + 0.114 * blue! < 0.3 ? WHITE : BLACK;
}
