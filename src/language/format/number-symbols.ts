import { memoize } from "../../fields/render-options.js";
import { Failure } from "../run/failure.js";
import { partOf } from "./calendar-names.js";

export interface NumberSymbols {
  decimal: string;
  group: string;
  minus: string;
  percent: string;
  zero: string;
}

// Intl knows how a country writes money, but not which money it has.
const COUNTRIES_BY_CURRENCY = {
  EUR: "AD AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MC ME MT NL PT SI SK SM VA",
  USD: "EC PR SV US",
  CHF: "CH LI",
};
// The codes of these begin with their country's.
const NATIONAL_CURRENCIES =
  "AED ARS AUD BDT BRL CAD CLP CNY COP CZK DKK DZD EGP GBP HKD HUF IDR ILS INR IRR ISK JPY KES KRW KWD KZT LKR MAD " +
  "MOP MXN MYR NGN NOK NZD PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD THB TND TRY TWD UAH UYU VND ZAR";
const CURRENCY_OF_COUNTRY = new Map([
  ...NATIONAL_CURRENCIES.split(" ").map((code) => [code.slice(0, 2), code] as const),
  ...Object.entries(COUNTRIES_BY_CURRENCY).flatMap(([code, countries]) =>
    countries.split(" ").map((country) => [country, code] as const),
  ),
]);

export function numberFormat(locale: string, options: object): Intl.NumberFormat {
  // Without the second locale, one that Intl lacks would fall back to the machine's.
  return new Intl.NumberFormat([locale, "en-US"], { roundingMode: "halfEven", ...options } as Intl.NumberFormatOptions);
}

export const numberSymbols = memoize((locale): NumberSymbols => {
  const format = numberFormat(locale, {});
  return {
    decimal: partOf(format, 0.5, "decimal"),
    group: partOf(format, 1e9, "group"),
    minus: partOf(format, -1, "minusSign"),
    percent: partOf(numberFormat(locale, { style: "percent" }), 1, "percentSign"),
    zero: partOf(format, 0, "integer"),
  };
});

export function currencyOf(locale: string): string {
  const code = CURRENCY_OF_COUNTRY.get(new Intl.Locale(locale).maximize().region ?? "");
  if (!code) throw new Failure(`the currency of the locale ${locale} is not known; name one with ?currency('EUR')`);
  return code;
}

export function countriesOf(currency: string): string[] {
  return [...CURRENCY_OF_COUNTRY].filter(([, code]) => code === currency).map(([country]) => country);
}

export function currencyFormat(locale: string, code: string, roundingMode = "halfEven"): Intl.NumberFormat {
  if (!/^[A-Za-z]{3}$/.test(code)) throw new Failure(`"${code.slice(0, 40)}" is not a currency code such as EUR`);
  return numberFormat(locale, { style: "currency", currency: code, roundingMode, signDisplay: "negative" });
}

/** Rewrites 0 to 9 in the script whose zero is given. */
export function localDigits(zero: string): (digits: string) => string {
  if (zero === "0") return (digits) => digits;
  const first = zero.codePointAt(0)!;
  return (digits) => digits.replace(/\d/g, (digit) => String.fromCodePoint(first + Number(digit)));
}
