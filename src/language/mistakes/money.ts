import type { ExpressionOf } from "../syntax.js";

export const ROUNDING_ADVICE =
  'For commercial rounding, type <#setting rounding_mode="halfUp"> at the start; "halfEven" keeps this.';

const MONEY_PATTERN = /^currency$|¤|0\.00(?![0#%‰E])/;

/** True for a pattern of money that leaves its rounding to `rounding_mode`. */
export function isMoneyPattern(pattern: string): boolean {
  return MONEY_PATTERN.test(pattern) && !pattern.includes("roundingMode");
}

/** True for a built-in that rounds an amount by `rounding_mode`. */
export function roundsMoney({ name, args: [first] }: ExpressionOf<"builtin">): boolean {
  if (name === "string") return first?.type === "string" && isMoneyPattern(first.value);
  return first !== undefined && ["currency", "round", "words"].includes(name);
}
