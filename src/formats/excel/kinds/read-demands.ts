import type { FieldKind } from "../../../fields/field.js";
import { argumentOf, functionName } from "../sheetml/arguments.js";
import { referenceIndex, type Node } from "../sheetml/formula-tree.js";
import type { CellKinds } from "./cell-kinds.js";
import { lineOf, sourcesOf, type FormulaSite, type Source } from "./passed-on.js";

type Argument = Node | null | undefined;

const ARITHMETIC = new Set(["+", "-", "*", "/", "^", "%"]);
const NUMBER_CRITERION = /^(<>|[<>]?=?) *-?\d+([.,]\d+)?%?$/;
const DATE_CRITERION = /^[<>]=? *\d+[-/.]\d+[-/.]\d+$/;

/** Finds the kinds that one formula expects of the values that it calculates with, compares and looks up. */
export class DemandReader {
  constructor(
    private readonly kinds: CellKinds,
    private readonly site: FormulaSite,
    /** With it, two sides of `<` whose kinds are both unknown are numbers. */
    private readonly guesses: boolean,
  ) {}

  read(node: Argument): void {
    if (!node || !("arguments" in node)) return;
    const args = node.arguments;
    if (node.type === "CallExpression") {
      const name = functionName(node.callee.name ?? "");
      this.readCall(name, args);
      for (const arg of name === "IF" && this.hidesBlank(args) ? args.slice(1) : args) this.read(arg);
      return;
    }
    const [left = [], right = []] = args.map((arg) => this.sources(arg));
    if (ARITHMETIC.has(node.operator)) this.expect([...left, ...right], "NUMBER");
    else if (/^[<=>]/.test(node.operator)) this.compare(left, right, isOrdering(node.operator));
    for (const arg of args) this.read(arg);
  }

  /** Excel never takes a text for equal to a number, and puts all texts after all numbers. */
  compare(left: Source[], right: Source[], isOrdered: boolean): void {
    const [one, other] = [left, right].map((side) => this.kinds.kindOf(side, this.site));
    if (one === "TEXT" || other === "TEXT") return;
    const guess = isOrdered && this.guesses ? "NUMBER" : undefined;
    this.expect(left, other ?? one ?? guess);
    this.expect(right, one ?? other ?? guess);
  }

  private readCall(name: string, args: Argument[]): void {
    const sources = args.map((arg) => this.sources(arg));
    const variant = name === "SUBTOTAL" && args[0]?.type === "Literal" ? args[0].value : args.length;
    for (const [position, own] of sources.entries()) {
      const { takes, isNumeric } = argumentOf(name, position, String(variant));
      if (isNumeric) this.expect(own, "NUMBER");
      else if (takes === "range" && /.IFS?$/.test(name)) this.readCriterion(own, args[position + 1]);
    }
    const [key = [], range = []] = sources;
    if (/^(VLOOKUP|LOOKUP|XLOOKUP|X?MATCH)$/.test(name))
      this.compare(key, /^V?LOOKUP$/.test(name) ? this.keysOf(range, "columns") : range, false);
    if (name === "HLOOKUP") this.compare(key, this.keysOf(range, "rows"), false);
    if (name === "SWITCH") this.compare(key, range, false);
    if (name === "CHOOSE") this.expect(key, "NUMBER");
  }

  private keysOf(range: Source[], axis: "rows" | "columns"): Source[] {
    return [...lineOf(range, axis, 1), ...range.filter((source) => "type" in source)];
  }

  private readCriterion(range: Source[], criterion: Argument): void {
    const text = textIn(criterion);
    if (text !== undefined) {
      if (NUMBER_CRITERION.test(text)) this.expect(range, "NUMBER");
      if (DATE_CRITERION.test(text)) this.expect(range, "DATE");
    } else if (criterion?.type === "BinaryExpression" && criterion.operator === "&") {
      const [start, value] = criterion.arguments;
      const operator = textIn(start) ?? "";
      if (/^(<>|[<>]=?|=)$/.test(operator)) this.compare(range, this.sources(value), isOrdering(operator));
    } else this.compare(range, this.sources(criterion), false);
  }

  /** `IF(A1=0,"",A1)` keeps an empty cell from showing as 0, and is written for texts too. */
  private hidesBlank([test, ...branches]: Argument[]): boolean {
    if (test?.type !== "BinaryExpression" || !["=", "<>"].includes(test.operator)) return false;
    const [subject, zero] = test.arguments;
    const reference = this.referenceText(subject);
    const isZero = zero?.type === "Literal" && zero.value === 0;
    return isZero && reference !== undefined && branches.some((branch) => this.referenceText(branch) === reference);
  }

  private referenceText(node: Argument): string | undefined {
    return this.site.formula.references[(node && referenceIndex(node)) ?? -1]?.text;
  }

  private sources(node: Argument): Source[] {
    return sourcesOf(node, this.site);
  }

  private expect(sources: Source[], kind: FieldKind | undefined): void {
    if (kind) this.kinds.expect(sources, { kind, location: this.site.location, isIndirect: true });
  }
}

function isOrdering(operator: string): boolean {
  return /^[<>]=?$/.test(operator);
}

function textIn(node: Argument): string | undefined {
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}
