import type { Refusal } from "../errors/docgate-error.js";
import { memoize } from "./render-options.js";

const decimalSignOf = memoize((locale): string => {
  const parts = new Intl.NumberFormat([locale, "en-US"]).formatToParts(0.5);
  return parts.find(({ type }) => type === "decimal")!.value;
});

/** The warning for a number that is printed with a point, for readers who write a comma. */
export function bareFraction(digits: string, locale: string): Refusal | undefined {
  if (!digits.includes(".") || decimalSignOf(locale) !== ",") return undefined;
  const message = `${digits} is printed with a point, where ${locale} has a decimal comma. Type ?string("0.###") after the field for a comma, or ?c to keep the point.`;
  return { code: "BARE_FRACTION", message };
}
