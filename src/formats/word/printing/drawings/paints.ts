// The colours, fills and lines of DrawingML.
import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Stroke } from "../../../../pages/frames.js";
import { inWords, lookUp, type Tell } from "../findings.js";
import {
  BLACK,
  channelsOf,
  colourOf,
  hexColour,
  NAMED_COLOURS,
  withLightness,
  type Channels,
} from "../properties/colours.js";
import { emus, share } from "../properties/measures.js";
import type { Theme } from "../styles/theme.js";
import type { Arrowhead } from "./arrowheads.js";
import type { Fill, Shape } from "./shape.js";

export interface Painter {
  theme: Theme;
  tell: Tell;
}

const GAMMA = 2.2;
const inLight =
  (change: (light: number, amount: number) => number) =>
  (channels: Channels, amount: number): Channels =>
    channels.map((channel) => Math.max(0, change(channel ** GAMMA, amount)) ** (1 / GAMMA));

const CHANGES: Record<string, (channels: Channels, amount: number) => Channels> = {
  "a:lumMod": (channels, amount) => withLightness(channels, (lightness) => lightness * amount),
  "a:lumOff": (channels, amount) => withLightness(channels, (lightness) => lightness + amount),
  "a:shade": inLight((light, amount) => light * amount),
  "a:tint": inLight((light, amount) => light * amount + 1 - amount),
  "a:satMod"(channels, amount) {
    const middle = (Math.max(...channels) + Math.min(...channels)) / 2;
    return channels.map((channel) => Math.min(1, Math.max(0, middle + (channel - middle) * amount)));
  },
  "a:alpha": (channels) => channels,
};

/** As multiples of the line's width. */
export const DASHES: Record<string, number[] | undefined> = {
  solid: undefined,
  dot: [1, 3],
  dash: [4, 3],
  lgDash: [8, 3],
  dashDot: [4, 3, 1, 3],
  lgDashDot: [8, 3, 1, 3],
  lgDashDotDot: [8, 3, 1, 3, 1, 3],
  sysDot: [1, 1],
  sysDash: [3, 1],
  sysDashDot: [3, 1, 1, 1],
  sysDashDotDot: [3, 1, 1, 1, 1, 1],
};
/** The widths of lines and gaps by turns, as shares of the whole. */
export const COMPOUNDS: Record<string, number[] | undefined> = {
  sng: undefined,
  dbl: [1 / 3, 1 / 3, 1 / 3],
  thickThin: [0.6, 0.2, 0.2],
  thinThick: [0.2, 0.2, 0.6],
  tri: [1 / 6, 1 / 6, 1 / 3, 1 / 6, 1 / 6],
};
const HEADS = { none: undefined, triangle: "filled", stealth: "filled", arrow: "open" } as const;
const HEAD_SIZES = { sm: 2, med: 3, lg: 5 };
const USUAL_LINE = 0.75;
const HAIRLINE = 0.25;

export const isFill = ({ name }: XmlElement): boolean => /^a:(no|solid|grad|blip|patt|grp)Fill$/.test(name);

/** The colour that an element holds. `placeholder` is what the styles of a theme call `phClr`. */
export function readPaint(holder: XmlElement | undefined, painter: Painter, placeholder?: Fill): Fill {
  const [node] = elementsOf(holder);
  if (!node) return undefined;
  const isPlaceholder = node.attributes.val === "phClr";
  let channels = isPlaceholder ? channelsOf(placeholder?.colour ?? BLACK) : baseColour(node, painter);
  for (const { name, attributes } of elementsOf(node))
    channels =
      lookUp(CHANGES, name, "the colour effect", painter.tell)?.(channels, share(attributes.val, 100_000) ?? 1) ??
      channels;
  const opacity = share(child(node, "a:alpha")?.attributes.val, 100_000) ?? 1;
  return opacity > 0 ? { colour: colourOf(channels), opacity: opacity < 1 ? opacity : undefined } : undefined;
}

function baseColour({ name, attributes }: XmlElement, { theme, tell }: Painter): Channels {
  const { val = "", lastClr, r, g, b } = attributes;
  if (name === "a:scrgbClr") return [r, g, b].map((light) => Math.max(0, share(light, 100_000) ?? 0) ** (1 / GAMMA));
  const known = name === "a:schemeClr" ? theme.palette.get(val) : hexColour(lastClr ?? val);
  return channelsOf(known ?? lookUp(NAMED_COLOURS, val, "the colour", tell) ?? BLACK);
}

/** The entry of one of the theme's lists that a shape's style refers to, and the colour to use it with. */
export function themeStyle(
  reference: XmlElement | undefined,
  list: string,
  painter: Painter,
): [XmlElement | undefined, Fill] {
  const index = Number(reference?.attributes.idx ?? 0);
  const [own, at] = index > 1000 ? ["a:bgFillStyleLst", index - 1001] : [list, index - 1];
  const entry = elementsOf(child(painter.theme.shapeStyles, own))[at];
  return [entry, entry && readPaint(reference, painter)];
}

/** `ofGroup` is the fill of the group that the shape is in. A picture as a fill is left to the caller. */
export function readFill(
  properties: XmlElement | undefined,
  style: XmlElement | undefined,
  painter: Painter,
  ofGroup?: Fill,
): Fill {
  const own = elementsOf(properties).find(isFill);
  if (own) return own.name === "a:grpFill" ? ofGroup : own.name === "a:blipFill" ? undefined : fillOf(own, painter);
  const [styled, colour] = themeStyle(child(style, "a:fillRef"), "a:fillStyleLst", painter);
  return fillOf(styled, painter, colour);
}

function fillOf(node: XmlElement | undefined, painter: Painter, placeholder?: Fill): Fill {
  if (node?.name === "a:solidFill") return readPaint(node, painter, placeholder);
  if (node && node.name !== "a:noFill") painter.tell(inWords(node.name));
  return undefined;
}

export function readLine(
  properties: XmlElement | undefined,
  style: XmlElement | undefined,
  painter: Painter,
): Pick<Shape, "stroke" | "stripes" | "ends"> {
  const { tell } = painter;
  const [styled, colour] = themeStyle(child(style, "a:lnRef"), "a:lnStyleLst", painter);
  const layers = [child(properties, "a:ln"), styled];
  const parts = layers.flatMap((layer) => elementsOf(layer));
  const part = (name: string): Record<string, string> | undefined =>
    parts.find((node) => node.name === name)?.attributes;
  const attribute = (name: string): string | undefined => layers.map((layer) => layer?.attributes[name]).find(Boolean);
  const paint = fillOf(parts.find(isFill), painter, colour);
  if (!paint) return {};
  if (part("a:custDash")) tell("a line with dashes of its own");
  const head = (name: string): Arrowhead | undefined => {
    const { type, w, len } = part(name) ?? {};
    const kind = lookUp(HEADS, type, "the arrowhead", tell);
    const size = (value: string | undefined): number =>
      lookUp(HEAD_SIZES, value, "the arrowhead", tell) ?? HEAD_SIZES.med;
    return kind && { kind, width: size(w), length: size(len) };
  };
  return {
    stroke: strokeOf(paint, emus(attribute("w")), lookUp(DASHES, part("a:prstDash")?.val, "the dashes", tell)),
    stripes: lookUp(COMPOUNDS, attribute("cmpd"), "the line style", tell),
    ends: [head("a:headEnd"), head("a:tailEnd")],
  };
}

export function strokeOf(paint: NonNullable<Fill>, weight = USUAL_LINE, dashes?: number[]): Stroke {
  const width = Math.max(HAIRLINE, weight);
  return { ...paint, width, dashes: dashes?.map((length) => length * width) };
}
