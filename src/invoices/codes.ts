// The codes that an invoice may hold.
import { data as ISO_CURRENCIES } from "currency-codes";
import { countrySpecs, isValidIBAN, validateIBAN, ValidationErrorsIBAN } from "ibantools";
import { quote } from "../fields/quote.js";
import { compact } from "./invoice.js";

/** With their codes in UNTDID 1001. */
export const KINDS = new Map([
  ["INVOICE", "380"],
  ["CREDIT_NOTE", "381"],
  ["CORRECTION", "384"],
]);

export interface VatCategory {
  name: string;
  /** How the numbers of its rules start. */
  rules: string;
  /** True when its lines may say why they bear no VAT. */
  isExempt?: boolean;
  /** The reason as a code, where the category has only one. */
  reasonCode?: string;
}

/** By their codes in UNTDID 5305. Only S has a rate above zero. */
export const VAT_CATEGORIES = new Map<string, VatCategory>([
  ["S", { name: "standard or reduced rate", rules: "BR-S" }],
  ["Z", { name: "zero rated", rules: "BR-Z" }],
  ["E", { name: "exempt", rules: "BR-E", isExempt: true }],
  ["AE", { name: "reverse charge", rules: "BR-AE", isExempt: true, reasonCode: "VATEX-EU-AE" }],
  ["K", { name: "supply within the EU", rules: "BR-IC", isExempt: true, reasonCode: "VATEX-EU-IC" }],
  ["G", { name: "export from the EU", rules: "BR-G", isExempt: true, reasonCode: "VATEX-EU-G" }],
  ["O", { name: "not subject to VAT", rules: "BR-O", isExempt: true, reasonCode: "VATEX-EU-O" }],
]);

/** The units of trade among the two thousand of UN/ECE Recommendations 20 and 21. docs/developers/e-invoices.md explains them. */
export const UNITS: ReadonlySet<string> = new Set(
  [
    "C62 H87 EA NAR PR SET DZN CEN MIL KT LS E48 E51 E54 IE NMP P1 ZP ZZ",
    "SEC MIN HUR DAY WEE MON QAN SAN ANN LH E49 3C",
    "MC MGM GRM KGM DTN TNE CTM ONZ LBR APZ",
    "MMT CMT DMT MTR KMT LM INH FOT YRD SMI NMI TKM",
    "MMK CMK MTK H18 KMK INK FTK YDK ACR",
    "MLT CLT DLT LTR HLT MMQ CMQ DMQ MTQ FTQ GLL GLI BLL",
    "WHR KWH MWH GWH WTT KWT MAW KVA K3 KJO 3B GV",
    "AD 2P 4L E34 E35",
    "XBA XBE XBG XBJ XBO XBX XCA XCH XCN XCR XCS XCT XCX XDR XEN XJR XPA XPC XPK XPP XPX XRO XSA XST XTN XTU",
  ].flatMap((group) => group.split(" ")),
);

// The lists of EN 16931 differ from the libraries' in a few codes.
const UNLISTED = new Set(["ANG", "BGN", "CUC", "STN", "SS", "XK"]);
const COUNTRIES = new Set([...Object.keys(countrySpecs), "XI", "1A"].filter((code) => !UNLISTED.has(code)));
const CURRENCY_DIGITS = new Map(
  [...ISO_CURRENCIES, { code: "XCG", digits: 2 }].map(({ code, digits }) => [code, digits]),
);

export function isCountry(code: string): boolean {
  return COUNTRIES.has(code);
}

export function isCurrency(code: string): boolean {
  return CURRENCY_DIGITS.has(code) && !UNLISTED.has(code);
}

/** EN 16931 allows two decimals at most. A currency that has none is rounded as its pages print it. */
export function decimalsOf(currency: string): number {
  return Math.min(CURRENCY_DIGITS.get(currency) ?? 2, 2);
}

/** Says what is wrong with an IBAN, if anything is. */
export function ibanFault(given: string): string | undefined {
  const iban = compact(given);
  if (isValidIBAN(iban)) return undefined;
  const { errorCodes } = validateIBAN(iban);
  const country = iban.slice(0, 2);
  const length = countrySpecs[country]?.chars;
  const refusal = `${quote(given)} is no IBAN`;
  if (!length) return `${refusal}: it does not start with the code of a country that has IBANs.`;
  if (iban.length !== length) return `${refusal}: one from ${country} has ${length} characters, not ${iban.length}.`;
  if (errorCodes.includes(ValidationErrorsIBAN.WrongBBANFormat))
    return `${refusal}: it has a character that one from ${country} cannot have in that place.`;
  return `${refusal}: its check digits do not match, so a character is mistyped.`;
}
