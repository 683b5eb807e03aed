/**
 * Why a marker has no value for this data. It is thrown to the marker, which records it and lets the document go on.
 * It is no Error, since nobody reads its stack.
 */
export class Failure {
  /** Into the data. */
  path: string | undefined;
  /** Found by the same marker, such as in the later items of a `?map`. */
  others: readonly Failure[] = [];

  constructor(
    readonly reason: string,
    readonly code = "INVALID_VALUE",
  ) {}

  /** The first of several, carrying the rest. */
  static of([first, ...rest]: Failure[]): Failure {
    first!.others = [...first!.others, ...rest.flatMap((failure) => [failure, ...failure.others])];
    return first!;
  }
}

/** The code of a failure that `!` and `??` can catch. */
export const MISSING = "REQUIRED";
/** The reason when the data lacks a field, as opposed to a list that lacks a first item. */
export const ABSENT = "there is no value; give it a default with !";

/** Undefined for a failure, which is reported elsewhere. */
export function unlessFailing<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
