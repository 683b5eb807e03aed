import { DocgateError } from "./docgate-error.js";

/** Bounds on one template and one document. */
export interface Limits {
  templateBytes: number;
  templateUnpackedBytes: number;
  templateParts: number;
  xmlDepth: number;
  fields: number;
  pictureBytes: number;
  picturePixels: number;
  /** Of a PDF that docgate is given. */
  pdfBytes: number;
  pdfPages: number;
  loopTurns: number;
  documentBytes: number;
  renderMs: number;
  /** The addresses under which a picture in the data may lie. Default: nothing is fetched. */
  pictureUrlPrefixes?: readonly string[];
}

export type NumericLimit = Exclude<keyof Limits, "pictureUrlPrefixes">;

const MB = 1024 * 1024;

export const DEFAULT_LIMITS: Readonly<Limits> = {
  templateBytes: 25 * MB,
  templateUnpackedBytes: 200 * MB,
  templateParts: 5000,
  xmlDepth: 256,
  fields: 5000,
  pictureBytes: 20 * MB,
  picturePixels: 100_000_000,
  pdfBytes: 25 * MB,
  pdfPages: 2000,
  loopTurns: 1_000_000,
  documentBytes: 500 * MB,
  renderMs: 30_000,
};

/** The setting that changes a limit: `loopTurns` is `MAX_LOOP_TURNS`. */
export function limitSetting(limit: string): string {
  return `MAX_${limit.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
}

/** `what` is a sentence without its full stop, such as "The template has too many parts". */
export function limitExceeded<Name extends string>(
  limits: Record<NoInfer<Name>, number>,
  limit: Name,
  what: string,
): DocgateError {
  return new DocgateError("LIMIT_EXCEEDED", `${what}: ${limitSetting(limit)} is ${limits[limit]}.`);
}
