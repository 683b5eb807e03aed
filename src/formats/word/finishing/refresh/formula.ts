import { Decimal } from "decimal.js";
import { Failure } from "../../../../language/run/failure.js";
import { COMPARISONS } from "../../../../text/comparison-signs.js";
import { printNumber, readAmount, readNumber, type Amount } from "../../wordml/field-amounts.js";
import { instructionOf } from "./instruction.js";
import { shownBy, textIn, type Stories, type WordField } from "./read-stories.js";
import type { TableCells } from "./table-cells.js";

type Operation = (left: Decimal, right: Decimal) => Decimal;

const ZERO = new Decimal(0);
const truth = (holds: boolean): Decimal => new Decimal(Number(holds));
const sum = (numbers: Decimal[]): Decimal => numbers.reduce((total, number) => total.plus(number), ZERO);

const FUNCTIONS: Record<string, (numbers: Decimal[]) => Decimal> = {
  SUM: sum,
  AVERAGE: (numbers) => sum(numbers).dividedBy(numbers.length || 1),
  COUNT: (numbers) => new Decimal(numbers.length),
  MAX: ([first = ZERO, ...rest]) => rest.reduce((most, number) => Decimal.max(most, number), first),
  MIN: ([first = ZERO, ...rest]) => rest.reduce((least, number) => Decimal.min(least, number), first),
  PRODUCT: ([first = ZERO, ...rest]) => rest.reduce((product, number) => product.times(number), first),
  ABS: ([number = ZERO]) => number.abs(),
  INT: ([number = ZERO]) => number.trunc(),
  SIGN: ([number = ZERO]) => new Decimal(Decimal.sign(number)),
  MOD: ([number = ZERO, divisor = ZERO]) => number.mod(divisor),
  ROUND: ([number = ZERO, places = ZERO]) => number.toNearest(Decimal.pow(10, places.neg()), Decimal.ROUND_HALF_UP),
  AND: (numbers) => truth(numbers.every((number) => !number.isZero())),
  OR: (numbers) => truth(numbers.some((number) => !number.isZero())),
  NOT: ([number = ZERO]) => truth(number.isZero()),
  IF: ([test = ZERO, then = ZERO, otherwise = ZERO]) => (test.isZero() ? otherwise : then),
};

/** From the loosest to the tightest. */
const OPERATORS: Record<string, Operation>[] = [
  Object.fromEntries(
    Object.entries(COMPARISONS).map(([sign, holds]) => [sign, (left, right) => truth(holds(left.comparedTo(right)))]),
  ),
  { "+": (left, right) => left.plus(right), "-": (left, right) => left.minus(right) },
  { "*": (left, right) => left.times(right), "/": (left, right) => left.dividedBy(right) },
  { "^": (left, right) => left.pow(right) },
];

const TOKEN = /\w+:\w+|\d+(?:\.\d+)?|[\p{L}_][\p{L}\p{N}_]*|<>|<=|>=|\S/gu;
const MOST_TOKENS = 1000;
const LARGEST = "1e30";

interface FormulaInputs {
  stories: Stories;
  cells: TableCells;
  locale: string;
}

/** A field such as `=SUM(ABOVE)`. What cannot be worked out is a `Failure`. */
export class Formula {
  readonly #tokens: string[];
  readonly #inner: WordField[];
  /** What it has read, whose look its result takes. */
  readonly #amounts: Amount[] = [];

  constructor(
    private readonly field: WordField,
    private readonly around: FormulaInputs,
  ) {
    const { rest } = instructionOf(field);
    const typed = rest.map(({ character }) => character).join("");
    // A comma outside brackets, or beside semicolons, is a decimal sign.
    const hasDecimalCommas = typed.includes(";") || !/\w\(/.test(typed);
    this.#tokens = (hasDecimalCommas ? typed.replace(/(?<=\d),(?=\d)/g, ".") : typed).toUpperCase().match(TOKEN) ?? [];
    this.#inner = rest.flatMap((unit) => unit.field ?? []);
  }

  evaluate(): Decimal {
    if (this.#tokens.length > MOST_TOKENS) throw new Failure("it is too long");
    const result = sum(this.#operation(0));
    if (this.#tokens.length > 0) throw new Failure(`"${this.#tokens[0]}" is out of place`);
    if (!result.abs().lt(LARGEST)) throw new Failure("it divides by zero, or its result is too large");
    return result;
  }

  /** Without a picture, a result looks like the amounts that it comes from. */
  print(result: Decimal): string {
    const amounts = this.#amounts.filter(({ after }) => after.trim() !== "%");
    const { before = "", after = "" } = amounts.find((amount) => /\p{Sc}/u.test(amount.before + amount.after)) ?? {};
    const decimals = amounts.reduce((most, own) => Math.max(most, own.decimals), Math.min(2, result.decimalPlaces()));
    const isGrouped = amounts.some((amount) => amount.isGrouped);
    const size = printNumber(result.abs(), { decimals, isGrouped }, this.around.locale);
    return `${result.lt(0) && /[1-9]/.test(size) ? "-" : ""}${before}${size}${after}`;
  }

  #takes(...signs: string[]): boolean {
    return signs.includes(this.#tokens[0] ?? "") && this.#tokens.shift() !== undefined;
  }

  /** Several numbers only for a lone range. */
  #operation(level: number): Decimal[] {
    const operators = OPERATORS[level];
    if (!operators) return this.#operand();
    let left = this.#operation(level + 1);
    while (Object.hasOwn(operators, this.#tokens[0] ?? "")) {
      const operate = operators[this.#tokens.shift()!]!;
      left = [operate(sum(left), sum(this.#operation(level + 1)))];
    }
    return left;
  }

  #operand(): Decimal[] {
    if (this.#takes("-")) return [sum(this.#operand()).negated()];
    if (this.#takes("(")) return this.#arguments();
    const token = this.#tokens.shift();
    if (token === undefined) throw new Failure("it ends too soon");
    if (Object.hasOwn(FUNCTIONS, token) && this.#takes("(")) return [FUNCTIONS[token]!(this.#arguments())];
    const numbers = this.#valuesOf(token);
    return this.#takes("%") ? [sum(numbers).dividedBy(100)] : numbers;
  }

  #arguments(): Decimal[] {
    let numbers = this.#operation(0);
    while (this.#takes(",", ";")) numbers = numbers.concat(this.#operation(0));
    if (!this.#takes(")")) throw new Failure("a bracket is not closed");
    return numbers;
  }

  #valuesOf(token: string): Decimal[] {
    const number =
      token === "TRUE" || token === "FALSE" ? truth(token === "TRUE") : /^\d+(\.\d+)?$/.test(token) && token;
    if (number) return [new Decimal(number)];
    if (token === "\ufffc" && this.#inner.length > 0) return [sum(this.#read(shownBy(this.#inner.shift()!)))];
    const bookmark = this.around.stories.bookmarks.get(token.toLowerCase());
    if (bookmark) return [sum(this.#read(textIn(bookmark)))];
    const cells = this.around.cells.named(token, this.field.paragraph);
    if (!cells) throw new Failure(`"${token}" is no bookmark, cell or function`);
    // A heading such as "Amount 2026" is no amount.
    const isHeading = (text: string): boolean => /\p{L}{4}/u.test(text) && !readNumber(text, this.around.locale);
    return cells.flatMap(({ text, isInFirstRow }) => (isInFirstRow && isHeading(text) ? [] : this.#read(text)));
  }

  #read(text: string): Decimal[] {
    const amount = readAmount(text, this.around.locale);
    if (!amount && /\p{Nd}/u.test(text)) throw new Failure(`"${text.slice(0, 40)}" is not one number`);
    if (amount) this.#amounts.push(amount);
    return amount ? [amount.number] : [];
  }
}
