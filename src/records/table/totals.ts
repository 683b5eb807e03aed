import { Decimal } from "decimal.js";
import { doubtfulSeparator, parseNumber } from "../../fields/parse-number.js";
import { bareNumber } from "../typed-number.js";
import { isBlankCell, type Cell, type Row } from "./cell.js";

const WORDS =
  "(grand |sub-? ?)?totals?|sum|(gesamt|zwischen|end)?summe|gesamt(ergebnis)?|ergebnis|insgesamt|(sous-)?total( général| general| geral)?|" +
  "totale|(sub|eind)?totaal|totalt|summa|suma|razem|celkem|ukupno|összesen|yhteensä|i alt|toplam|итого|всего|σύνολο|합계|소계|총계|[合总總小総] ?[计計]";
/** Excel's subtotals put the group's name before the word, and people put it after. */
const LABEL = new RegExp(`^(.+ )?(${WORDS})( .+| ?[:：])?$`, "iu");
const BARE_LABEL = new RegExp(`^(${WORDS}) ?[:：]?$`, "iu");
const PERHAPS_AMOUNT = /^\D{0,5}\d[\d.,'’\s]*\D{0,5}$/;
/** The rows above may each be shown rounded. */
const ROUNDING = 0.0051;

/** `1,234` is added up in both of its readings. */
type Amount = [asDecimals: number, asThousands: number];

interface Sums {
  rows: number;
  /** By column. */
  amounts: Amount[];
}

function amountOf(cell: Cell | undefined): Amount | undefined {
  if (typeof cell === "object") return "number" in cell ? [cell.number, cell.number] : undefined;
  if (typeof cell !== "string" || !PERHAPS_AMOUNT.test(cell)) return undefined;
  const text = bareNumber(cell);
  const separator = doubtfulSeparator(text);
  if (separator) return [Number(text.replace(separator, ".")), Number(text.replace(separator, ""))];
  const number = /^\d+(\.\d+)?$/.test(text) ? Number(text) : parseNumber(text, undefined);
  if (number instanceof Decimal) return [number.toNumber(), number.toNumber()];
  return typeof number === "number" ? [number, number] : undefined;
}

/** Tells rows of totals from records. "Total" may also be a customer, so only its sums prove a row to be one. */
export class Totals {
  private readonly all: Sums = { rows: 0, amounts: [] };
  private sinceLast: Sums = { rows: 0, amounts: [] };
  private usualTexts = 0;

  judge(row: Row): "total" | "perhaps" | "record" {
    const amounts = Array.from(row.cells, amountOf);
    const texts = row.cells.filter((cell, index) => !isBlankCell(cell) && !amounts[index]).map(String);
    const verdict = this.verdict(row, amounts, texts);
    if (verdict === "total") {
      this.sinceLast = { rows: 0, amounts: [] };
      return verdict;
    }
    this.usualTexts = this.all.rows === 0 ? texts.length : Math.min(this.usualTexts, texts.length);
    for (const sums of [this.all, this.sinceLast]) add(sums, amounts);
    return verdict;
  }

  private verdict(row: Row, amounts: (Amount | undefined)[], texts: string[]): ReturnType<Totals["judge"]> {
    if (this.all.rows === 0) return "record";
    const [label] = texts;
    const matchesSums = (fewestRows: number): boolean =>
      [this.all, this.sinceLast].some((sums) => sums.rows >= fewestRows && addsUp(sums, amounts));
    if (texts.length > 1) {
      if (!texts.some((text) => BARE_LABEL.test(text))) return row.addsUpAbove ? "perhaps" : "record";
      if (row.addsUpAbove) return "total";
      return matchesSums(1) ? "perhaps" : "record";
    }
    if (label === undefined) {
      if (this.usualTexts === 0) return row.addsUpAbove && isBlankCell(row.cells[0]) ? "total" : "record";
      if (row.addsUpAbove) return "total";
      return matchesSums(2) ? "perhaps" : "record";
    }
    if (!LABEL.test(label)) return row.addsUpAbove ? "perhaps" : "record";
    if (row.addsUpAbove) return "total";
    if (BARE_LABEL.test(label)) return matchesSums(1) ? "total" : "perhaps";
    if (matchesSums(2)) return "total";
    return matchesSums(1) ? "perhaps" : "record";
  }
}

function add(sums: Sums, amounts: (Amount | undefined)[]): void {
  sums.rows++;
  for (const [index, amount] of amounts.entries()) {
    if (!amount) continue;
    sums.amounts[index] ??= [0, 0];
    const sum = sums.amounts[index];
    sum[0] += amount[0];
    sum[1] += amount[1];
  }
}

function addsUp(sums: Sums, amounts: (Amount | undefined)[]): boolean {
  const isSum = (sum: number, amount: number): boolean =>
    amount !== 0 && Math.abs(sum - amount) <= Math.min(ROUNDING * sums.rows, Math.abs(amount) / 1000);
  return amounts.some((amount, index) =>
    amount?.some((each, reading) => isSum(sums.amounts[index]?.[reading] ?? 0, each)),
  );
}
