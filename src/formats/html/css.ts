export const TWIPS_A_PIXEL = 15;

const NO_DECLARATIONS: ReadonlyMap<string, string> = new Map();
const PIXELS = new Map(
  Object.entries({ "": 1, px: 1, pt: 96 / 72, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, em: 16, rem: 16 }),
);

export const SIDES = ["top", "right", "bottom", "left"] as const;

export type BoxSide = (typeof SIDES)[number];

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

/** The same in twentieths of a point, as is `whole`. */
export function twips(value: string | undefined, whole: number): number | undefined {
  const pixels = parseLength(value, whole / TWIPS_A_PIXEL);
  return pixels && Math.round(pixels * TWIPS_A_PIXEL);
}

/** The parts of a value. A function such as `rgb(0, 0, 0)` is one. */
export function wordsOf(value: string): string[] {
  return value.match(/[^\s()]+(?:\([^()]*\))?/g) ?? [];
}

/** One side's part of a value that lists one to four sides. */
export function valueAtSide(value: string, side: BoxSide): string | undefined {
  const [top, right = top, bottom = top, left = right] = wordsOf(value);
  return { top, right, bottom, left }[side];
}

/** A margin or padding, whether it is given by itself or with the other sides. */
export function sideOf(style: ReadonlyMap<string, string>, property: string, side: BoxSide): string | undefined {
  return style.get(`${property}-${side}`) ?? valueAtSide(style.get(property) ?? "", side);
}
