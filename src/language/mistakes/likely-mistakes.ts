import type { Problem } from "../../errors/docgate-error.js";
import { splitPath } from "../../fields/field-tree.js";
import type { InferredField } from "../../fields/field.js";
import { searchPattern } from "../builtins/search.js";
import { fault } from "../fault.js";
import { patternKind } from "../format/pattern-kind.js";
import { childrenOf, ungroup } from "../map-expression.js";
import { flagsOf } from "../run/compile-builtin.js";
import { unlessFailing } from "../run/failure.js";
import type { Expression, ExpressionOf, Place } from "../syntax.js";
import { descendants, expressionsOf, type Branch, type Node, type Tree } from "../tree.js";
import { totalAdvice } from "./advice.js";
import { unreadDateLetter } from "./date-pattern-slips.js";
import { ROUNDING_ADVICE, roundsMoney } from "./money.js";
import { patternSlip } from "./pattern-slip.js";
import { regexSlip, replacementSlip } from "./regex-slips.js";
import { unquotedWords } from "./unquoted-words.js";

type Warn = (code: string, reason: string) => void;

const MOST_OF_A_KIND = 20;
const ROUNDS = /^(round|floor|ceiling|int|long)$/;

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
    if (node.type === "setting" && /^(number|(date|time)+)_format$/.test(node.name)) checkPattern(node.value, warn);
    if (node.type === "print") checkTotal(node.place, warn);
    for (const builtin of expressionsOf(node).flatMap(builtinsIn)) {
      checkFormat(builtin, warn);
      checkRegex(builtin, warn);
      if (isTyped && money.isRoundedUnasked(builtin))
        warn("HALF_EVEN_ROUNDING", `halves round to the even digit, so 2.625 becomes 2.62. ${ROUNDING_ADVICE}`);
    }
  }
  if (isTyped) for (const { place, reason } of unquotedWords(nodes, fields)) warnAt(place)("UNQUOTED_TEXT", reason);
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

function checkPattern(expression: Expression | undefined, warn: Warn): void {
  const slip = expression?.type === "string" && patternSlip(expression.value);
  if (slip) warn(slip.code, slip.message);
}

function checkRegex(builtin: ExpressionOf<"builtin">, warn: Warn): void {
  const [sought, replacement] = builtin.args;
  const flags = flagsOf(builtin);
  if (sought?.type !== "string" || flags?.type !== "string" || !flags.value.includes("r")) return;
  const regex = unlessFailing(() => searchPattern(sought.value, flags.value));
  if (!regex) return;
  const replaces = builtin.name === "replace" && replacement?.type === "string";
  const slip = regexSlip(sought.value) ?? (replaces && replacementSlip(replacement.value, regex));
  if (slip) warn("REGULAR_EXPRESSION", slip);
}

function checkFormat({ name, target, args }: ExpressionOf<"builtin">, warn: Warn): void {
  if (!/^(string|date|time|datetime)$/.test(name) || args.length > 1) return;
  checkPattern(args[0], warn);
  const datePattern = datePatternIn(args[0]);
  const unread = name !== "string" && datePattern && unreadDateLetter(datePattern);
  if (unread)
    warn("DATE_PATTERN", `${unread} is passed over when a text is read. Send a text with y, M and d, or a date.`);
  const sum = ungroup(target);
  const isDate = name !== "string" || datePattern !== undefined;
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

  isRoundedUnasked(builtin: ExpressionOf<"builtin">): boolean {
    return roundsMoney(builtin) && !this.#choosesRounding && this.#isProduct(builtin.target);
  }

  #isProduct(node: Expression): boolean {
    const multiplies = (inner: Expression): boolean => {
      if (inner.type === "variable") return this.#products.has(inner.name);
      return (inner.type === "binary" && "*/".includes(inner.operator)) || childrenOf(inner).some(multiplies);
    };
    return multiplies(node) && !builtinsIn(node).some(({ name }) => ROUNDS.test(name));
  }
}
