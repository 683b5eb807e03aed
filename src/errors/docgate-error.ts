export type ErrorCode =
  | "INVALID_DATA"
  | "INVALID_TEMPLATE"
  | "BREAKING_CHANGE"
  | "VERSION_CONFLICT"
  | "NOT_FOUND"
  | "UNSUPPORTED_FORMAT"
  | "LIMIT_EXCEEDED"
  | "UNAUTHENTICATED"
  | "FORBIDDEN"
  | "IDEMPOTENCY_CONFLICT"
  | "BUSY"
  | "CONVERTER_UNAVAILABLE"
  | "UNAVAILABLE";

/** One fault or warning. The message does not repeat the path or the location. */
export interface Problem {
  code: string;
  message: string;
  /** Into the data, such as `measures[2].text`. */
  path?: string;
  /** Into the template, such as `body, table 2, row 3, cell 1`. */
  location?: string;
}

/** Why a value is not taken, before its place is known. */
export type Refusal = Pick<Problem, "code" | "message">;

const PROBLEMS_IN_MESSAGE = 10;

/** A failure that the user can act on. Its message and problems are safe to show to a client. */
export class DocgateError extends Error {
  override readonly name = "DocgateError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }

  static fromProblems(code: ErrorCode, problems: readonly Problem[]): DocgateError {
    const lines = problems.slice(0, PROBLEMS_IN_MESSAGE).map(describeProblem);
    if (problems.length > lines.length) lines.push(`… and ${problems.length - lines.length} more`);
    return new DocgateError(code, lines.join("\n"), problems);
  }
}

export function describeProblem({ location, path, message }: Problem): string {
  return [location, path, message].filter(Boolean).join(": ");
}

export function unsupportedFormat(message: string): DocgateError {
  return new DocgateError("UNSUPPORTED_FORMAT", message);
}

export function badArgument(path: string, message: string): DocgateError {
  return DocgateError.fromProblems("INVALID_DATA", [{ code: "INVALID_ARGUMENT", path, message }]);
}
