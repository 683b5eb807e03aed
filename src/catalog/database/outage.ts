import { DocgateError } from "../../errors/docgate-error.js";

const OUTAGE_CODE = new RegExp(
  [
    "^E(CONN|HOST|NET|NOTFOUND|AI_AGAIN|PIPE|TIMEDOUT|NOENT)",
    // Prisma: cannot connect, timed out, connection closed, no free connection, transaction not started.
    "^P(100[0-38]|101[017]|2024|2028|2037)$",
    // PostgreSQL: connection, read-only standby, login, missing database, resources, shutdown, disk.
    "^(08...|25006|28...|3D000|53...|57...|58...)$",
    "^SQLITE_(BUSY|IOERR|READONLY|CANTOPEN)",
  ].join("|"),
);
// The pg driver gives these no code.
const OUTAGE_MESSAGE = /Connection terminated|timeout exceeded when trying to connect|Query read timeout|not queryable/;

interface DriverError {
  code?: unknown;
  originalCode?: unknown;
  message?: unknown;
  cause?: unknown;
  meta?: { driverAdapterError?: unknown };
}

/** The codes of an error and of the errors that Prisma wrapped in it. */
export function errorCodes(error: unknown): string[] {
  if (typeof error !== "object" || error === null) return [];
  const { code, originalCode, cause, meta } = error as DriverError;
  const own = [code, originalCode].filter((found) => typeof found === "string");
  return [...own, ...errorCodes(cause), ...errorCodes(meta?.driverAdapterError)];
}

export function unavailable(cause?: unknown): DocgateError {
  const error = new DocgateError("UNAVAILABLE", "The database is not available. Try again shortly.");
  error.cause = cause;
  return error;
}

export class DiskFull extends DocgateError {
  constructor() {
    super("UNAVAILABLE", "The database's disk is full. There is room again once documents expire or are deleted.");
    this.cause = new DocgateError("UNAVAILABLE", "The disk that holds the catalog is full.");
  }
}

/** Throws UNAVAILABLE when the database is at fault, and otherwise the error itself. */
export function rethrowOutage(error: unknown): never {
  if (error instanceof DocgateError) throw error;
  const codes = errorCodes(error);
  if (codes.includes("SQLITE_FULL") || codes.includes("53100")) throw new DiskFull();
  if (codes.includes("22P05")) {
    const message = "The database cannot store a character of a name or text, since its encoding is not UTF8.";
    throw DocgateError.fromProblems("INVALID_DATA", [{ code: "DATABASE_ENCODING", message }]);
  }
  const isOutage = codes.some((code) => OUTAGE_CODE.test(code)) || OUTAGE_MESSAGE.test(String(error));
  throw isOutage ? unavailable(error) : error;
}
