export const TWIPS_A_PIXEL = 15;

const NO_DECLARATIONS: ReadonlyMap<string, string> = new Map();
const PIXELS = new Map(
  Object.entries({ "": 1, px: 1, pt: 96 / 72, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, em: 16, rem: 16 }),
);

// Editors write numbers. These are the names in pasted Word text and the commonest in typed HTML.
const NAMED_COLOURS = new Map(
  `black:000000 silver:C0C0C0 gray:808080 grey:808080 white:FFFFFF maroon:800000 red:FF0000 purple:800080
  fuchsia:FF00FF magenta:FF00FF green:008000 lime:00FF00 olive:808000 yellow:FFFF00 navy:000080 blue:0000FF teal:008080
  aqua:00FFFF cyan:00FFFF orange:FFA500 brown:A52A2A pink:FFC0CB gold:FFD700 crimson:DC143C indigo:4B0082 violet:EE82EE
  darkred:8B0000 darkgreen:006400 darkblue:00008B darkorange:FF8C00 darkgray:A9A9A9 darkgrey:A9A9A9 lightgray:D3D3D3
  lightgrey:D3D3D3 lightblue:ADD8E6 lightgreen:90EE90 lightyellow:FFFFE0`
    .split(/\s+/)
    .map((entry) => entry.split(":") as [string, string]),
);

export function parseDeclarations(style: string | undefined): ReadonlyMap<string, string> {
  if (!style) return NO_DECLARATIONS;
  const declarations = new Map<string, string>();
  for (const declaration of style.toLowerCase().split(";")) {
    const [name, value] = declaration.split(":", 2);
    if (value) declarations.set(name!.trim(), value.replace("!important", "").trim());
  }
  return declarations;
}

/** A positive length in CSS pixels. A percentage is a share of `whole`. */
export function parseLength(value: string | undefined, whole: number): number | undefined {
  const [, number, unit = ""] = /^(\d{0,6}\.?\d{1,20})([a-z]*|%)$/.exec(value?.trim() ?? "") ?? [];
  return Number(number) * (unit === "%" ? whole / 100 : (PIXELS.get(unit) ?? 0)) || undefined;
}

/** Six hexadecimal digits, or undefined for `transparent`, `inherit` and whatever else is no colour. */
export function parseColour(written: string | undefined): string | undefined {
  if (!written) return undefined;
  const value = written.trim().toLowerCase();
  const channels = hexChannels(value) ?? functionChannels(value);
  if (!channels) return NAMED_COLOURS.get(value);
  const [red, green, blue, alpha = 1] = channels;
  if (alpha <= 0 || blue === undefined || channels.some(Number.isNaN)) return undefined;
  // Word has no translucent colours, so they are mixed with the white of the page.
  const onWhite = (channel = 0): number => Math.round(Math.fround(255 * (1 - clamp(alpha) * (1 - clamp(channel)))));
  return Buffer.from([red, green, blue].map(onWhite)).toString("hex").toUpperCase();
}

const clamp = (share: number): number => Math.min(1, Math.max(0, share));

/** Red, green, blue and perhaps opacity, each from 0 to 1. */
function hexChannels(value: string): number[] | undefined {
  const digits = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.exec(value)?.[1];
  if (!digits) return undefined;
  return [...Buffer.from(digits.length < 6 ? digits.replace(/./g, "$&$&") : digits, "hex")].map((byte) => byte / 255);
}

function functionChannels(value: string): number[] | undefined {
  const [, model, list] = /^(rgb|hsl)a?\(([^)]{1,80})\)/.exec(value) ?? [];
  if (!list) return undefined;
  const scales = model === "rgb" ? [255, 255, 255, 1] : [360, 100, 100, 1];
  const parts = list.trim().split(/[\s,/]+/, 4);
  const shares = parts.map((part, index) => parseFloat(part) / (part.endsWith("%") ? 100 : scales[index]!));
  if (model === "rgb") return shares;
  const [hue = NaN, saturation = NaN, lightness = NaN, alpha = 1] = shares;
  const channel = (offset: number): number => {
    const step = (offset + (hue - Math.floor(hue)) * 12) % 12;
    return lightness - saturation * Math.min(lightness, 1 - lightness) * Math.max(-1, Math.min(step - 3, 9 - step, 1));
  };
  return [channel(0), channel(8), channel(4), alpha];
}
