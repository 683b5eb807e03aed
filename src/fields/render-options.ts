import { LRUCache } from "lru-cache";
import { getOrAdd } from "../collections/get-or-add.js";
import { didYouMean } from "../errors/did-you-mean.js";
import { DocgateError } from "../errors/docgate-error.js";
import { quote } from "./quote.js";

const LONGEST_TAG = 64;

/** Remembers the results for the most recent keys, since callers choose the keys. */
export function memoize<Result extends object | string>(compute: (key: string) => Result): (key: string) => Result {
  const results = new LRUCache<string, Result>({ max: 500 });
  return (key) => getOrAdd<string, Result>(results, key, compute);
}

/** `de_ch` is `de-CH`. Empty for what is no language tag. */
export const canonicalLocale = memoize((tag): string => {
  // Intl also takes "german", since the standard keeps longer language codes in reserve.
  if (tag.length > LONGEST_TAG || !/^[a-z]{2,3}([-_]|$)/i.test(tag)) return "";
  try {
    return Intl.getCanonicalLocales(tag.replaceAll("_", "-"))[0]!;
  } catch {
    return "";
  }
});

/** The canonical form of a language tag. */
export function checkLocale(tag: string): string {
  const canonical = canonicalLocale(tag);
  if (canonical !== "") return canonical;
  const message = `The locale ${quote(tag)} is not a language tag such as "en-US" or "de".`;
  throw DocgateError.fromProblems("INVALID_DATA", [{ code: "INVALID_LOCALE", message }]);
}

/** The canonical form of an IANA time zone name. */
export const checkTimeZone = memoize((name): string => {
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    const hint = didYouMean(name, Intl.supportedValuesOf("timeZone"));
    const message = `The time zone ${quote(name)} is not an IANA name such as "Europe/Berlin".${hint}`;
    throw DocgateError.fromProblems("INVALID_DATA", [{ code: "INVALID_TIME_ZONE", message }]);
  }
});

/** `de-CH`, then `de`. */
export function localeFallbacks(locale: string): string[] {
  const subtags = locale.split(/-[a-z\d]-/i)[0]!.split("-");
  const shorter = subtags.map((_, dropped) => subtags.slice(0, subtags.length - dropped).join("-"));
  return [...new Set([locale, ...shorter])];
}
