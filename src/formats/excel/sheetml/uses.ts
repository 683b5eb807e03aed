import type { Token } from "@borgar/fx/xlsx";
import { argumentOf, functionName, isListed, type Argument } from "./arguments.js";

/** What a formula does with a reference. */
export interface Use extends Argument {
  /** The call of which it is a whole argument. */
  call?: { name: string; argumentCount: number };
  /** Where it is taken for one value: a function around it that may be meant for all of its copies. */
  doubtedIn?: string;
}

interface OpenCall {
  /** Empty for plain brackets. */
  name: string;
  firstToken: string;
  position: number;
  inner: { use: Use; position: number; isAlone: boolean; isRange: boolean }[];
}

const ARITHMETIC = new Set(["+", "-", "*", "/", "^", "%"]);
/** They take a cell's place, not its value. */
const OF_PLACES = /^(ROW|COLUMN|OFFSET|ANCHORARRAY)$/;

/** The use of each token, if it is a reference. `isArray` is true for an array formula. */
export function usesOf(all: Token[], outermost: Argument | undefined, isArray: boolean): Map<Token, Use> {
  const tokens = all.filter(({ type }) => type !== "whitespace" && type !== "newline");
  const uses = new Map<Token, Use>();
  const calls: OpenCall[] = [];
  for (const [index, token] of tokens.entries()) {
    const [before = "(", after = ")"] = [tokens[index - 1]?.value, tokens[index + 1]?.value];
    const call = calls.at(-1);
    const use: Use = { takes: "value", isNumeric: ARITHMETIC.has(before) || ARITHMETIC.has(after) };
    uses.set(token, use);
    if (token.value === "(" || token.value === "{") {
      const name = tokens[index - 1]?.type === "func" ? functionName(before) : "";
      calls.push({ name, firstToken: after, position: 0, inner: [] });
    } else if (token.value === ")" || token.value === "}") {
      if (call) settleCall(calls.pop()!, isArray);
    } else if (token.value === ",") {
      if (call) call.position++;
    } else if (before !== ":" && after !== ":") {
      const isAlone = "(,".includes(before) && "),".includes(after);
      const isRange = /[:[]/.test(token.value);
      for (const outer of calls)
        outer.inner.push({ use, position: outer.position, isAlone: isAlone && outer === call, isRange });
      if (isAlone && outermost && calls.every(({ name }) => !name)) Object.assign(use, outermost);
    }
  }
  return uses;
}

function settleCall({ name, firstToken, position: last, inner }: OpenCall, isArrayFormula: boolean): void {
  if (!name) return;
  const argumentCount = last + 1;
  const variant = name === "SUBTOTAL" ? firstToken : String(argumentCount);
  for (const { use, position, isAlone, isRange } of inner) {
    const argument = argumentOf(name, position, variant);
    if (isAlone) Object.assign(use, argument, { call: { name, argumentCount } });
    // All the copies in `CONCAT(A4," ",B4)` would be all first names, and then all last names.
    if (isAlone && !isRange && name === "CONCAT" && argumentCount > 1) use.takes = "value";
    if (use.takes !== "value" || (argument.takes === "value" && isListed(name))) continue;
    const isArray = argument.isArray || (isArrayFormula && argument.takes !== "value");
    // `ROW(A4:A4)-ROW(A4)` counts from the first copy.
    const isPlace = OF_PLACES.test(use.call?.name ?? "") && name !== "SUMPRODUCT";
    if (isArray && !isPlace) use.takes = "range";
    else if (isArray || !isPlace) use.doubtedIn ??= name;
  }
}
