import { describeProblem, DocgateError, type Problem } from "./docgate-error.js";

const MOST_WARNINGS = 100;

/** Keeps the first of each warning, up to a number that a person can still read. */
export class Warnings {
  readonly #byText = new Map<string, Problem>();

  readonly add = (warning: Problem): void => {
    if (this.#byText.size < MOST_WARNINGS) this.#byText.set(describeProblem(warning), warning);
    else if (!this.#byText.has(describeProblem(warning))) {
      this.#byText.set("", {
        code: "TOO_MANY_WARNINGS",
        message: `Only the first ${MOST_WARNINGS} warnings are listed.`,
      });
    }
  };

  get all(): Problem[] {
    return [...this.#byText.values()];
  }
}

export function joinWarnings(...lists: (readonly Problem[])[]): Problem[] {
  const warnings = new Warnings();
  for (const warning of lists.flat()) warnings.add(warning);
  return warnings.all;
}

/** What `strict` does: the warnings about a document refuse it. */
export function refuseWarnings(warnings: readonly Problem[]): void {
  if (warnings.length > 0) throw DocgateError.fromProblems("INVALID_DATA", warnings);
}

/** Gathers the warnings of `work`, which may repeat them, and passes them on once it has succeeded. */
export async function reporting<Result>(
  { onWarning, strict }: { onWarning?: (warning: Problem) => void; strict?: boolean },
  work: (onWarning: ((warning: Problem) => void) | undefined) => Promise<Result>,
): Promise<Result> {
  if (!onWarning && !strict) return work(undefined);
  const warnings = new Warnings();
  const result = await work(warnings.add);
  if (strict) refuseWarnings(warnings.all);
  for (const warning of warnings.all) onWarning?.(warning);
  return result;
}
