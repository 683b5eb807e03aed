import { Decimal } from "decimal.js";
import type { Refusal } from "../errors/docgate-error.js";
import { doubtfulSeparator, parseNumber, shownDecimalSign, type DecimalSign } from "./parse-number.js";
import { plainDigits } from "./plain-digits.js";
import { quote } from "./quote.js";

export interface NumberLocale {
  locale: string | undefined;
  /** True when the caller named the locale of the data, and not just that of the document. */
  hasDataLocale: boolean;
}

export interface ReadNumber {
  number: Decimal | Refusal;
  warning?: Refusal;
}

/**
 * Within one field there is one decimal sign, so `12.5` settles `1.250`. The telling value may come last: data that
 * raised a doubt is read to its end, and then once more.
 */
export class DecimalSigns {
  /** True once all the data has been seen. */
  isComplete = false;
  readonly #shown = new Map<string, DecimalSign | "both">();
  readonly #doubted = new Set<string>();

  /** True when a number was read that the rest of the data may settle otherwise. */
  get hasDoubts(): boolean {
    return !this.isComplete && this.#doubted.size > 0;
  }

  /** True when reading the same data again may read a number otherwise. */
  get maySettleDoubts(): boolean {
    return this.hasDoubts && [...this.#doubted].some((path) => this.#shown.has(path));
  }

  get showsComma(): boolean {
    return [...this.#shown.values()].some((sign) => sign !== ".");
  }

  /** The one sign that the values of the field at `path` show. */
  of(path: string): DecimalSign | undefined {
    const sign = this.#shown.get(path);
    return sign === "both" ? undefined : sign;
  }

  /** Takes note of a value in plain digits, and returns its separator if that may mark thousands or decimals. */
  note(text: string, path: string): string | undefined {
    const separator = doubtfulSeparator(text);
    const sign = shownDecimalSign(text);
    if (separator !== undefined) this.#doubted.add(path);
    if (sign !== undefined) this.#shown.set(path, (this.#shown.get(path) ?? sign) === sign ? sign : "both");
    return separator;
  }

  read(given: string, path: string, { locale, hasDataLocale }: NumberLocale): ReadNumber {
    const text = plainDigits(given);
    const separator = this.note(text, path);
    const byLocale = parseNumber(given, locale);
    if (separator === undefined) return { number: byLocale };

    const sign = this.of(path);
    const number = sign === undefined ? byLocale : new Decimal(text.replace(separator, separator === sign ? "." : ""));
    if (!(number instanceof Decimal)) return { number };
    const cause = this.#causeOfDoubt(path, separator, number, byLocale, hasDataLocale);
    if (cause === undefined) return { number };
    const advice = sign === undefined && !hasDataLocale ? ", or give a dataLocale that says which" : "";
    const [whole, decimals] = [text.replace(separator, ""), `${text.replace(",", ".")}0`];
    const message = `${quote(text)} is read as ${number}, ${cause}. Write ${whole} or ${decimals}${advice}.`;
    return { number, warning: { code: "AMBIGUOUS_NUMBER", message } };
  }

  #causeOfDoubt(
    path: string,
    separator: string,
    number: Decimal,
    byLocale: Decimal | Refusal,
    hasDataLocale: boolean,
  ): string | undefined {
    const shown = this.#shown.get(path);
    if (shown === "both") return "but the field has both decimal points and decimal commas";
    // Programs write a decimal point in every locale, so only a point that is taken for grouping surprises.
    const isGroupingPoint = separator === "." && number.abs().gte(1000);
    if (shown === undefined) {
      return isGroupingPoint && !hasDataLocale ? "since the locale marks thousands with a point" : undefined;
    }
    const overrules = byLocale instanceof Decimal && !byLocale.eq(number);
    if (!overrules || !(isGroupingPoint || hasDataLocale)) return undefined;
    return `since other values of the field have a decimal ${shown === "." ? "point" : "comma"}`;
  }
}
