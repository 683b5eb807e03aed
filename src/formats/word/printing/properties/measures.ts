const POINTS_IN: Record<string, number> = { pt: 1, in: 72, cm: 72 / 2.54, mm: 72 / 25.4, pc: 12, pi: 12, px: 0.75 };
/** Word takes no length beyond 22 inches. A drawing's own coordinates can be larger. */
const MOST_POINTS = 1584;

/** A length in points. One that names no unit counts in `perPoint` parts of a point. */
export function points(value: string | undefined, perPoint: number): number | undefined {
  const number = parseFloat(value ?? "");
  if (!Number.isFinite(number)) return undefined;
  const unit = POINTS_IN[value!.trim().slice(-2)];
  return unit ? number * unit : number / perPoint;
}

export function twips(value: string | undefined): number | undefined {
  const length = points(value, 20);
  return length === undefined ? undefined : clamp(length, -MOST_POINTS, MOST_POINTS);
}

export const emus = (value: string | undefined): number | undefined => points(value, 12700);

/** A share, written as `50%` or as a number of which `whole` is all. */
export function share(value: string | undefined, whole: number): number | undefined {
  const number = parseFloat(value ?? "");
  return Number.isFinite(number) ? number / (value!.endsWith("%") ? 100 : whole) : undefined;
}

export function integer(value: string | undefined): number | undefined {
  const number = parseInt(value ?? "", 10);
  return Number.isFinite(number) ? number : undefined;
}

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export const isTrue = (value: string | undefined): boolean => /^(1|true|on|t)$/i.test(value ?? "");
export const isFalse = (value: string | undefined): boolean => /^(0|false|off|f)$/i.test(value ?? "");
