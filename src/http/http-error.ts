import { DocgateError, type ErrorCode, type Problem } from "../errors/docgate-error.js";

const STATUSES: Partial<Record<ErrorCode, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  INVALID_DATA: 422,
  INVALID_TEMPLATE: 422,
  UNSUPPORTED_FORMAT: 422,
  CONVERTER_UNAVAILABLE: 503,
  BUSY: 503,
  UNAVAILABLE: 503,
};

/** A refusal that comes before GraphQL, so that it has a status of its own. The codes are those of GraphQL errors. */
export class HttpError extends Error {
  override readonly name = "HttpError";
  problems: readonly Problem[] = [];

  constructor(
    readonly status: number,
    readonly code: ErrorCode | "BAD_REQUEST" | "INTERNAL_SERVER_ERROR",
    message: string,
    readonly retryAfterSeconds = status === 503 ? 1 : undefined,
  ) {
    super(message);
  }
}

export function badRequest(message: string, status = 400): HttpError {
  return new HttpError(status, "BAD_REQUEST", message);
}

/** `what` is a sentence without its full stop. */
export function tooLarge(what: string, setting: string, limit: number): HttpError {
  return new HttpError(413, "LIMIT_EXCEEDED", `${what}: ${setting} is ${limit}.`);
}

/** Undefined for a failure that is not the client's to know. */
export function asHttpError(error: unknown, limitStatus: number): HttpError | undefined {
  if (error instanceof HttpError) return error;
  if (!(error instanceof DocgateError)) return undefined;
  const { code, message, problems } = error;
  const status = code === "LIMIT_EXCEEDED" ? limitStatus : (STATUSES[code] ?? 400);
  return Object.assign(new HttpError(status, code, message), { problems });
}
