import type { Decimal } from "decimal.js";
import { getOrAdd } from "../../collections/get-or-add.js";
import { once } from "../../collections/once.js";
import { didYouMean } from "../../errors/did-you-mean.js";
import { DocgateError } from "../../errors/docgate-error.js";
import { checkLocale, checkTimeZone, localeFallbacks, memoize } from "../../fields/render-options.js";
import { LocalizedText, Moment, type Value } from "../../fields/value.js";
import { plain } from "../literal-markup.js";
import { isNumber, plainNumber } from "../run/arithmetic.js";
import { wrongKind } from "../run/coerce.js";
import { Failure } from "../run/failure.js";
import { dateFormatter } from "./date-formatter.js";
import { dateParser } from "./date-parser.js";
import { currencyFormatter, numberFormatter, roundingOf } from "./number-formatter.js";
import { timeZoneNamed, type TimeZone } from "./time-zone.js";

const DEFAULTS = {
  locale: "en-US",
  time_zone: "UTC",
  number_format: "computer",
  rounding_mode: "halfEven",
  boolean_format: "true,false",
  date_format: "medium",
  time_format: "medium",
  datetime_format: "medium",
};
/** Accepted, since they change nothing in a document. */
const IDLE_SETTINGS = ["output_encoding", "url_escaping_charset", "sql_date_and_time_time_zone"];
const MOST_PATTERNS = 256;
const LONGEST_PATTERN = 200;

type Settings = typeof DEFAULTS;

/** Builds what belongs to a pattern once. Patterns may come from data, so it keeps only so many. */
function byPattern<Built>(build: (pattern: string) => Built): (pattern: string) => Built {
  const built = new Map<string, Built>();
  const buildWithinLimits = (pattern: string): Built => {
    if (pattern.length > LONGEST_PATTERN) throw new Failure(`a pattern has at most ${LONGEST_PATTERN} characters`);
    if (built.size >= MOST_PATTERNS) built.clear();
    return build(plain(pattern));
  };
  return (pattern) => getOrAdd(built, pattern, buildWithinLimits);
}

/** How values become text in one locale and time zone. It never changes, so all documents share it. */
export class Formats {
  readonly locale: string;
  readonly zone: TimeZone;
  readonly number = byPattern((pattern) => numberFormatter(pattern, this.locale, this.settings.rounding_mode));
  readonly currency = byPattern((code) => currencyFormatter(code, this.locale, this.settings.rounding_mode));
  readonly date = byPattern((pattern) => dateFormatter(pattern, this.locale, this.zone));
  readonly dateParser = byPattern((pattern) => dateParser(pattern, this.locale));
  readonly collator = once(() => new Intl.Collator([this.locale, "en-US"]));
  readonly commercial = once((): Formats => this.changed("rounding_mode", "halfUp"));
  private readonly bareNumber: (number: Decimal) => string;
  private readonly languages: string[];

  /** Every document of a template starts with the same change. */
  private latestChange: { name: string; value: string; result: Formats } | undefined;

  constructor(readonly settings: Settings) {
    this.locale = checkLocale(settings.locale);
    this.zone = timeZoneNamed(checkTimeZone(settings.time_zone));
    this.languages = localeFallbacks(this.locale.toLowerCase());
    this.bareNumber = settings.number_format === "computer" ? plainNumber : this.number(settings.number_format);
  }

  /** As `${…}` prints it. */
  text(value: Value): string {
    if (typeof value === "string") return value;
    if (isNumber(value)) return this.bareNumber(value);
    if (value instanceof Moment) return this.date(this.settings[`${value.type}_format`])(value);
    if (typeof value === "boolean") return spellBoolean(value, this.settings.boolean_format);
    if (value instanceof LocalizedText) return this.localized(value.texts);
    if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value.join(", ");
    throw wrongKind("something to print", value);
  }

  /** As `?string(pattern)` prints it. The blank of `x!` stays blank. */
  withPattern(value: Value, pattern: string): string {
    if (isNumber(value)) return this.number(pattern)(value);
    if (value instanceof Moment) return this.date(pattern)(value);
    if (value === "") return value;
    throw wrongKind("a number or date", value);
  }

  /** The text for de-CH, else for de, else the first. */
  localized(texts: ReadonlyMap<string, Value>): string {
    for (const language of this.languages) {
      for (const [tag, text] of texts) if (tag.toLowerCase().replaceAll("_", "-") === language) return this.text(text);
    }
    return this.text(texts.values().next().value ?? "");
  }

  /** After `<#setting name=value>`. */
  with(name: string, value: string): Formats {
    if (this.latestChange?.name !== name || this.latestChange.value !== value) {
      this.latestChange = { name, value, result: this.changed(name, value) };
    }
    return this.latestChange.result;
  }

  private changed(name: string, value: string): Formats {
    if (IDLE_SETTINGS.includes(name)) return this;
    if (!Object.hasOwn(DEFAULTS, name)) {
      throw new Failure(`${name} is not a known setting.${didYouMean(name, Object.keys(DEFAULTS))}`);
    }
    if (/^(?:date|time)+_format$/.test(name)) this.date(value);
    if (name === "rounding_mode") roundingOf(value);
    if (name === "boolean_format" && value !== "c" && !value.includes(",")) {
      throw new Failure('boolean_format is two words with a comma between them, such as "yes,no"');
    }
    try {
      return withSettings(JSON.stringify({ ...this.settings, [name]: name === "time_zone" ? ianaName(value) : value }));
    } catch (error) {
      throw error instanceof DocgateError ? new Failure(error.message) : error;
    }
  }
}

function spellBoolean(value: boolean, format: string): string {
  const comma = format.indexOf(",");
  if (comma < 0) return String(value);
  return value ? format.slice(0, comma) : format.slice(comma + 1);
}

/** Java's `GMT+8` is IANA's `Etc/GMT-8`. */
function ianaName(zone: string): string {
  const [, sign, hours] = /^GMT([+-])(\d\d?)(?::?00)?$/.exec(zone) ?? [];
  return sign ? `Etc/GMT${sign === "+" ? "-" : "+"}${Number(hours)}` : zone;
}

const withSettings = memoize((json) => new Formats(JSON.parse(json) as Settings));

let latest: Formats | undefined;

export function formatsFor(locale = DEFAULTS.locale, timeZone = DEFAULTS.time_zone): Formats {
  if (latest?.settings.locale === locale && latest.settings.time_zone === timeZone) return latest;
  latest = withSettings(JSON.stringify({ ...DEFAULTS, locale, time_zone: timeZone }));
  return latest;
}
