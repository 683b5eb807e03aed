import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import { placeProblem, type Layout } from "../../records/place.js";
import type { BatchRecord } from "./record-parts.js";

export const MOST_PROBLEMS = 10_000;

/** A busy server or a lost service is not the batch's fault, and trying again may succeed. */
export function isOutage(error: unknown): error is DocgateError & { code: "BUSY" | "UNAVAILABLE" } {
  return error instanceof DocgateError && (error.code === "BUSY" || error.code === "UNAVAILABLE");
}

/** Rethrows an error that is not final. */
export function problemsOf(error: unknown): readonly Problem[] {
  if (!(error instanceof DocgateError) || isOutage(error)) throw error;
  return error.problems.length > 0 ? error.problems : [{ code: error.code, message: error.message }];
}

/** What was wrong in reading a record and in `found`, with places in the file. A value is faulted only once. */
export function recordProblems(
  { problems = [], place }: BatchRecord,
  found: readonly Problem[],
  layout: Layout,
): Problem[] {
  const explained = found.map(
    (problem) =>
      problems.find(({ path }) => path === problem.path) ?? (place ? placeProblem(problem, place, layout) : problem),
  );
  return [...new Set([...explained, ...problems])];
}

export function recordWarnings(record: BatchRecord, found: readonly Problem[], layout: Layout): Problem[] {
  return recordProblems({ ...record, problems: [] }, found, layout);
}

/** `email` of record 17 is `[17].email`. A combined file has no index, and an option is the same for all. */
export function inRecord(index: number | undefined, problem: Problem): Problem {
  if (index === undefined || problem.location?.startsWith("pdf.")) return problem;
  const { path = "" } = problem;
  return { ...problem, path: `[${index}]${/^[^[]/.test(path) ? "." : ""}${path}` };
}

/** Makes the failure of `work` name the record. */
export async function forRecord<Result>(index: number, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const problems = problemsOf(error).map((problem) => inRecord(index, problem));
    throw DocgateError.fromProblems((error as DocgateError).code, problems);
  }
}

/** Fails when there are problems. Checking stops once there are more than `MOST_PROBLEMS`. */
export function refuseRecords(problems: readonly Problem[]): void {
  if (problems.length === 0) return;
  const listed = problems.slice(0, MOST_PROBLEMS);
  if (problems.length > MOST_PROBLEMS) {
    listed.push({ code: "TOO_MANY_PROBLEMS", message: `Only the first ${MOST_PROBLEMS} problems are listed.` });
  }
  throw DocgateError.fromProblems("INVALID_DATA", listed);
}
