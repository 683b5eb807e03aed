import type { FieldKind, Json } from "../../fields/field.js";

const LONGEST_SAMPLE = 2000;
const MOST_ITEMS = 1000;
const NUMBERS_BY_RANK = [4, 6, 10];
const DAYS_BY_RANK = ["2020-03-16", "2026-03-16", "2046-03-16"];

/** 0.2 + 0.1 is 0.3. */
const tidy = (number: number): number => Number(number.toPrecision(15));

/**
 * What a field's sample must be for the template to generate, and what it should be to take the branches. Of two
 * goals that cannot both come true, the earlier one holds.
 */
export class SampleHints {
  /** The one value that is known to work, such as a date in the pattern that reads it. */
  needed: Json | undefined;
  preferred: Json | undefined;
  /** 0, 1 or 2: below, equal to or above another field. */
  rank: number | undefined;
  /** True for a text that is read as a number. */
  isNumeral = false;
  /** What to give if the field may hold markup. */
  markup: string | undefined;
  /** The keys that a map must have. */
  readonly keys = new Set<string>();
  readonly avoided = new Set<Json>();
  private low = -Infinity;
  private high = Infinity;
  private leastSize = 0;
  private readonly parts = { starts_with: "", contains: "", ends_with: "" };
  private pieces: { separator: string; count: number } | undefined;

  prefer(value: Json): void {
    if (this.avoided.has(value) || (typeof value === "number" && (value < this.low || value > this.high))) return;
    this.preferred ??= value;
  }

  shun(value: Json): void {
    if (this.preferred !== value) this.avoided.add(value);
  }

  atLeast(bound: number): void {
    if (bound <= this.high) this.low = Math.max(this.low, bound);
  }

  atMost(bound: number): void {
    if (bound >= this.low) this.high = Math.min(this.high, bound);
  }

  /** Characters of a text, or items of a list. */
  holds(size: number): void {
    this.leastSize = Math.max(this.leastSize, Math.ceil(size));
  }

  includes(where: keyof SampleHints["parts"], part: string): void {
    if (where === "contains" && !this.parts.contains.includes(part)) this.parts.contains += part;
    this.parts[where] ||= part;
  }

  splits(separator: string, count: number): void {
    if (!this.pieces || count > this.pieces.count) this.pieces = { separator, count: Math.min(count, MOST_ITEMS) };
  }

  sample(kind: FieldKind): Json | undefined {
    switch (kind) {
      case "LIST":
        return this.needed ?? (Math.min(this.leastSize, MOST_ITEMS) || undefined);
      case "MAP":
        return this.keys.size > 0 ? [...this.keys] : undefined;
      case "WORD_XML":
        return this.text() ?? this.markup;
      case "BOOLEAN":
        return typeof this.preferred === "boolean" ? this.preferred : undefined;
      case "NUMBER":
        return this.number();
      case "DATE":
      case "DATETIME":
        return DAYS_BY_RANK[this.rank ?? -1]?.concat(kind === "DATE" ? "" : "T09:30:00Z");
      case "IMAGE":
      case "DOCUMENT":
      case "OBJECT":
        return undefined;
      default:
        return this.text();
    }
  }

  private number(): number | undefined {
    const { low, high, avoided } = this;
    const fits = (value: unknown): value is number => Number.isFinite(value) && !avoided.has(value as number);
    const given = [this.needed, this.preferred]
      .map((value) => (this.isNumeral && value ? Number(value) : value))
      .find(fits);
    // The sample that a field gets for its name is positive, and looks better than 1.
    const isOpen = low <= 0 && high === Infinity && [...avoided].every((value) => Number(value) <= 0);
    if (given !== undefined || (isOpen && this.rank === undefined)) return given;
    const candidates = [
      NUMBERS_BY_RANK[this.rank ?? -1] ?? NaN,
      low,
      high,
      low + 1,
      high - 1,
      (low + high) / 2,
      3,
      5,
      7,
    ];
    return candidates.map(tidy).find((value) => fits(value) && value >= low && value <= high);
  }

  private text(): string | undefined {
    const { starts_with: start, contains: inner, ends_with: end } = this.parts;
    const goals = this.isNumeral ? [this.number(), 12] : [this.needed, this.preferred];
    const given = goals.find((value) => value !== undefined && value !== "");
    const length = Math.min(this.leastSize, LONGEST_SAMPLE);
    let text = given === undefined ? undefined : String(given);
    if (start || inner || end) text ??= `${start}12${inner}34`.padEnd(length - end.length, "1234567890") + end;
    if (this.rank === 1) text ??= "Sample";
    if (this.pieces) text = new Array(this.pieces.count).fill(text ?? "Part").join(this.pieces.separator);
    return length > 0 ? (text ?? "").padEnd(length, "1234567890") : text;
  }
}
