/** Returns a function that computes the result when it is first called, and keeps it. */
export function once<Result extends NonNullable<unknown>>(compute: () => Result): () => Result {
  let result: Result | undefined;
  return () => {
    result ??= compute();
    return result;
  };
}
