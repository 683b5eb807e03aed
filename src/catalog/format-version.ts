import { DocgateError } from "../errors/docgate-error.js";

/** Raise it when older releases could misread what this one stores or exports. */
export const FORMAT_VERSION = 3;

/** `subject` is "catalog" or "export". */
export function writtenByNewerRelease(subject: string, evidence: string): DocgateError {
  return new DocgateError(
    "UNSUPPORTED_FORMAT",
    `This ${subject} was written by a newer release of docgate (${evidence}). Upgrade docgate to open it.`,
  );
}

export function checkFormatVersion(subject: string, found: number): void {
  if (found > FORMAT_VERSION) {
    throw writtenByNewerRelease(subject, `it has format ${found}, and this release reads format ${FORMAT_VERSION}`);
  }
}
