import { wordsOf } from "../human-label.js";

/** The first rule whose pattern fits a field's name gives its values: one for each item of a list. */
type Rules<Guess> = [pattern: RegExp, guesses: Guess[]][];

const word = (alternatives: string): RegExp => new RegExp(`(?:^| )(?:${alternatives})(?: name)?s?(?: \\d+)?$`);

export const EMAILS = ["office@example.com", "orders@example.org", "accounts@example.net"];
export const URLS = ["https://example.com/", "https://example.org/terms", "https://example.net/help"];
const TIMES = ["09:30", "13:15", "16:45"];
const COMPANIES = ["Example Trading Ltd", "Sample Works GmbH", "Demo Logistics Inc."];
const PRODUCTS = ["Steel bracket", "Safety valve", "On-site installation"];

const DATES: Rules<string> = [
  [/birth|born|dob/, ["1988-06-21", "1992-11-14", "1979-02-27"]],
  [/\b(due|end|until|to|expir\w*|deadline)\b/, ["2026-04-15", "2026-04-22", "2026-04-29"]],
  [/(?:)/, ["2026-03-16", "2026-03-17", "2026-03-18"]],
];

const FRACTIONS: Rules<number> = [
  [/discount|rebate/, [0.05, 0.1, 0.125]],
  [/(?:)/, [0.19, 0.07, 0.1]],
];

const NUMBERS: Rules<number> = [
  [word("year"), [2026, 2025, 2024]],
  [word("month|day|week|hour"), [3, 8, 12]],
  [word("age"), [38, 34, 47]],
  [word("qty|quantity|count|unit|piece"), [2, 5, 1]],
  [word("percent|percentage|pct"), [19, 7, 10]],
  [word("(?:tax|vat|interest|discount) rate|ratio|share"), [0.19, 0.07, 0.1]],
  [word("total|subtotal|sum|balance|salary|budget"), [1250, 840.5, 2310.75]],
  [word("price|amount|cost|fee|rate|net|gross|value"), [49.9, 120, 315.5]],
  [word("no|nr|number|position|pos|index|seq"), [1, 2, 3]],
];

const TEXTS: Rules<string> = [
  [/\be ?mail\b/, EMAILS],
  [word("url|link|website|homepage"), URLS],
  [/\b(phone|telephone|tel|mobile|fax)\b|电话|手机/, ["+1 202 555 0142", "+1 202 555 0175", "+1 202 555 0108"]],
  [word("iban"), ["DE00 1234 5678 9012 3456 78"]],
  [word("bic|swift"), ["EXMPDEFFXXX"]],
  [word("(?:vat|tax) (?:id|no|number)"), ["DE123456789"]],
  [word("zip|zip code|postcode|post code|postal code|plz"), ["10115", "20095", "80331"]],
  [word("currency"), ["EUR"]],
  [word("country"), ["Germany", "France", "Spain"]],
  [word("city|town|ort"), ["Sampleton", "Exampleville", "Demo City"]],
  [word("street|address|address line"), ["12 Example Street", "48 Sample Road", "7 Demo Lane"]],
  [word("location|site|area|place|room"), ["Boiler house", "Loading bay", "Workshop"]],
  [word("department|team"), ["Maintenance", "Purchasing", "Finance"]],
  [word("company|customer|client|supplier|vendor|seller|buyer|contractor|employer|organi[sz]ation"), COMPANIES],
  [
    word("role|job title|by|manager|supervisor|owner|author|contact|signatory"),
    ["Site manager", "Safety officer", "Shift lead"],
  ],
  [word("product|item|article|service|(?:item|line|product)s? description"), PRODUCTS],
  [word("sku|code"), ["A-1001", "B-2040", "C-3175"]],
  [word("unit"), ["pcs", "h", "kg"]],
  [word("status|state"), ["Open", "In progress", "Done"]],
  [word("time"), TIMES],
  [word("note|comment|remark"), ["Please quote the reference in all replies.", "Checked on site.", "No objections."]],
  [/^\S+s (no|nr)$/, ["1", "2", "3"]],
  [word("no|nr|number|id|ref|reference"), ["2026-0042", "2026-0043", "2026-0044"]],
];

/** The field's name after its parent's, in lower-case words: "customer name". */
function contextOf(path: string): string {
  return path.replaceAll("[]", "").split(".").slice(-2).flatMap(wordsOf).join(" ").toLowerCase();
}

function guess<Guess>(rules: Rules<Guess>, path: string): Guess[] | undefined {
  const context = contextOf(path);
  return rules.find(([pattern]) => pattern.test(context))?.[1];
}

export function guessDates(path: string): string[] {
  return guess(DATES, path)!;
}

export function guessDateTimes(path: string): string[] {
  return guessDates(path).map((date, index) => `${date}T${TIMES[index]}:00Z`);
}

export function guessNumbers(path: string): number[] {
  return guess(NUMBERS, path) ?? [12, 7, 25];
}

export function guessFractions(path: string): number[] {
  return guess(FRACTIONS, path)!;
}

/** A bare `${total}` or `${due_date}` is text, but should still look the part. */
export function guessTexts(path: string): string[] | undefined {
  if (/\bdate\b|日期/.test(contextOf(path))) return guessDates(path);
  return guess(TEXTS, path) ?? guess(NUMBERS, path)?.map(String);
}
