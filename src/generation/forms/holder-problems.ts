// What a link's holder is told. A message may quote any value, so only those that are known to be safe pass.
import { DocgateError, type ErrorCode, type Problem } from "../../errors/docgate-error.js";
import { leadsThrough } from "../../fields/field-tree.js";

/** Without a location, these come from reading one value, and quote no other. */
const ABOUT_ONE_VALUE = new Set([
  "AMBIGUOUS",
  "AMBIGUOUS_NUMBER",
  "DUPLICATE_FIELD",
  "EMPTY_TEXT",
  "INVALID_DOCUMENT",
  "INVALID_FORMAT",
  "INVALID_PICTURE",
  "LIMIT_EXCEEDED",
  "OTHER_CALENDAR",
  "OUT_OF_RANGE",
  "PATTERN_MISMATCH",
  "REQUIRED",
  "UNKNOWN_FIELD",
  "UNKNOWN_OPTION",
  "WRONG_TYPE",
]);
const PASSING: readonly ErrorCode[] = ["BUSY", "UNAVAILABLE"];
const TRY_AGAIN = "The form cannot be taken right now, and nothing was saved. Try again in a moment.";
const CANNOT_BE_MADE: Problem = {
  code: "CANNOT_BE_MADE",
  message: "The document cannot be made from these answers. Check them, or ask whoever sent you the link.",
};

export function isAboutAnswer({ path = "" }: Problem, editable: readonly string[]): boolean {
  return editable.some((outer) => leadsThrough(path, outer));
}

export function isSafeToShow(problem: Problem, editable: readonly string[]): boolean {
  return problem.location === undefined && ABOUT_ONE_VALUE.has(problem.code) && isAboutAnswer(problem, editable);
}

/** `paths` are those of the form's fields. */
function forHolder(problem: Problem, editable: readonly string[], paths: readonly string[]): Problem {
  if (isSafeToShow(problem, editable)) return problem;
  if (!isAboutAnswer(problem, editable)) return CANNOT_BE_MADE;
  // A key or an index in the path may have been worked out from a locked value.
  const path = paths.findLast((known) => leadsThrough(problem.path!, known));
  if (problem.code !== "REQUIRED") return { code: "UNUSABLE", path, message: "The document cannot use this value." };
  const message = path === problem.path ? "A value is required." : "Something that the document needs is missing here.";
  return { code: path === problem.path ? "REQUIRED" : "INCOMPLETE", path, message };
}

/** The failure of a submission, with nothing in it of what is locked. */
export function holderError(error: unknown, editable: readonly string[], paths: readonly string[]): unknown {
  // The API masks any other error.
  if (!(error instanceof DocgateError)) return error;
  const { code, cause } = error;
  if (PASSING.includes(code)) return Object.assign(new DocgateError(code, TRY_AGAIN), { cause });
  const shown = error.problems.map((problem) => forHolder(problem, editable, paths));
  const distinct = [...new Map(shown.map((problem) => [JSON.stringify(problem), problem])).values()];
  return Object.assign(DocgateError.fromProblems(code, distinct.length > 0 ? distinct : [CANNOT_BE_MADE]), { cause });
}
