import { quote } from "../../fields/quote.js";
import type { Expression } from "../syntax.js";
import type { OperandCompiler } from "./operand-compiler.js";
import type { Evaluate } from "./run.js";

const loosely = (text: string): string => text.trim().replace(/\s+/g, " ").toLowerCase();

/** Warns when a value misses the texts that it is compared with only by case or spaces. */
export function watchNearMisses(
  subject: Expression,
  evaluate: Evaluate,
  others: readonly (Expression | undefined)[],
  compiler: OperandCompiler,
): Evaluate {
  const literals = others.flatMap((other) => (other?.type === "string" && other.value.trim() ? other.value : []));
  if (literals.length === 0 || compiler.scope.peeking) return evaluate;
  const { place, compilation } = compiler.site;
  for (const literal of literals) compilation.compared.add(literal);
  const meanings = new Map(literals.map((literal) => [loosely(literal), literal]));
  const longest = 100 + Math.max(...literals.map(({ length }) => length));
  return (run) => {
    const value = evaluate(run);
    // A text that any condition names exactly is meant as it is.
    if (!run.onWarning || typeof value !== "string" || value.length > longest || compilation.compared.has(value))
      return value;
    const meant = meanings.get(loosely(value));
    if (meant === undefined) return value;
    const message = `${quote(value)} does not count as ${quote(meant)} in ${place.source}, since case and spaces matter.`;
    run.onWarning({ code: "NEAR_MISS", message, path: compiler.pathOf(run, subject), location: place.location });
    return value;
  };
}
