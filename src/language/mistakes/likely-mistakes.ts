import type { Problem } from "../../errors/docgate-error.js";
import { splitPath } from "../../fields/field-tree.js";
import type { InferredField } from "../../fields/field.js";
import { fault } from "../fault.js";
import { patternKind } from "../format/pattern-kind.js";
import { childrenOf, ungroup } from "../map-expression.js";
import { unlessFailing } from "../run/failure.js";
import type { Expression, ExpressionOf, Place } from "../syntax.js";
import { descendants, expressionsOf, type Branch, type Node, type Tree } from "../tree.js";
import { totalAdvice } from "./advice.js";
import { meantDatePattern } from "./date-pattern-slips.js";

type Warn = (code: string, reason: string) => void;

const MOST_OF_A_KIND = 20;
const ROUNDS = /^(round|floor|ceiling|int|long)$/;
const MONEY_PATTERN = /^currency$|¤|0\.00(?![0#%‰E])/;

/** Finds what works as written, and is most likely not what its author meant. */
export function likelyMistakes<State>(
  tree: Tree<State>,
  fields: readonly InferredField[],
  isTyped: boolean,
): Problem[] {
  const nodes = [...descendants([tree.body, ...tree.macros.map(({ body }) => body)].flat())];
  const money = new Money(nodes);
  const warnings: Problem[] = [];
  const warnAt =
    (place: Place): Warn =>
    (code, reason) => {
      if (warnings.filter((warning) => warning.code === code).length < MOST_OF_A_KIND)
        warnings.push(fault(place, reason, code));
    };
  for (const node of nodes) {
    if (node.type === "fixed") continue;
    const warn = warnAt(node.place);
    if (node.type === "if") for (const branch of node.branches) checkCondition(branch, fields, warnAt(branch.place));
    if (node.type === "setting" && /^(date|time)+_format$/.test(node.name)) checkDatePattern(node.value, warn);
    if (node.type === "print") checkTotal(node.place, warn);
    for (const builtin of expressionsOf(node).flatMap(builtinsIn)) {
      checkDate(builtin, warn);
      if (isTyped && money.isRoundedUnasked(builtin)) {
        warn(
          "HALF_EVEN_ROUNDING",
          'halves round to the even digit, so 2.625 becomes 2.62. For commercial rounding, type <#setting rounding_mode="halfUp"> at the start; "halfEven" keeps this.',
        );
      }
    }
  }
  return warnings;
}

function builtinsIn(expression: Expression): ExpressionOf<"builtin">[] {
  const inner = childrenOf(expression).flatMap(builtinsIn);
  return expression.type === "builtin" ? [expression, ...inner] : inner;
}

function datePatternIn(expression: Expression | undefined): string | undefined {
  if (expression?.type !== "string") return undefined;
  return unlessFailing(() => (patternKind(expression.value) === "NUMBER" ? undefined : expression.value));
}

function checkDatePattern(expression: Expression | undefined, warn: Warn): void {
  const pattern = datePatternIn(expression);
  const slip = pattern && meantDatePattern(pattern);
  if (slip) warn("DATE_PATTERN", `${slip.reasons.join(", and ")}. Type ${slip.meant} instead.`);
}

function checkDate({ name, target, args }: ExpressionOf<"builtin">, warn: Warn): void {
  if (!/^(string|date|time|datetime)$/.test(name) || args.length > 1) return;
  checkDatePattern(args[0], warn);
  const sum = ungroup(target);
  const isDate = name !== "string" || datePatternIn(args[0]) !== undefined;
  if (isDate && sum.type === "binary" && sum.operator === "+" && sum.right.type === "number") {
    warn("DATE_ARITHMETIC", `+ adds no days to a date. Type ?plus_days(${sum.right.digits}) after the date instead.`);
  }
}

/** `<#if note>${note}</#if>` makes a yes-or-no field of what is meant as text. */
function checkCondition<State>({ test, body }: Branch<State>, fields: readonly InferredField[], warn: Warn): void {
  if (test?.type !== "variable" && test?.type !== "member") return;
  const spelled = JSON.stringify(test);
  const isPrinted = [...descendants(body)].some(
    (node) => node.type === "print" && JSON.stringify(node.expression) === spelled,
  );
  const isBoolean = fields.some(({ path, kind }) => kind === "BOOLEAN" && splitPath(path).name === test.name);
  if (isPrinted && isBoolean)
    warn(
      "TEXT_AS_CONDITION",
      `this takes only true or false, and prints that. To ask whether there is a text, type ${test.name}?? instead.`,
    );
}

function checkTotal({ source }: Place, warn: Warn): void {
  // `${rows[].amounts?sum}` may well mean each row's own list.
  const advice = !/s\?/.test(source) && totalAdvice(source);
  if (advice) warn("TOTAL_OF_ONE_ROW", `this repeats its row, and takes a list in each; ${advice}.`);
}

/** Tells amounts that were multiplied or divided, and so may end in half a cent. */
class Money<State> {
  readonly #choosesRounding: boolean;
  readonly #products = new Set<string>();

  constructor(nodes: readonly Node<State>[]) {
    this.#choosesRounding = nodes.some((node) => node.type === "setting" && node.name === "rounding_mode");
    const assignments = nodes.filter((node) => node.type === "assign");
    for (const node of [...assignments, ...assignments.toReversed()])
      if (this.#isProduct(node.value)) this.#products.add(node.name);
  }

  isRoundedUnasked({ name, target, args: [first] }: ExpressionOf<"builtin">): boolean {
    const pattern = name === "string" && first?.type === "string" ? first.value : "";
    const isMoney = name === "currency" || (MONEY_PATTERN.test(pattern) && !pattern.includes("roundingMode"));
    return isMoney && !this.#choosesRounding && this.#isProduct(target);
  }

  #isProduct(node: Expression): boolean {
    const multiplies = (inner: Expression): boolean => {
      if (inner.type === "variable") return this.#products.has(inner.name);
      return (inner.type === "binary" && "*/".includes(inner.operator)) || childrenOf(inner).some(multiplies);
    };
    return multiplies(node) && !builtinsIn(node).some(({ name }) => ROUNDS.test(name));
  }
}
