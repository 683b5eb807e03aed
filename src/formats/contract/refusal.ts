import { DocgateError, type Problem } from "../../errors/docgate-error.js";

/** A text box is in the file twice, for newer and older readers, and so is whatever is wrong in it. */
export function distinct(problems: readonly Problem[]): Problem[] {
  return [
    ...new Map(problems.map((problem) => [`${problem.location} ${problem.path} ${problem.message}`, problem])).values(),
  ];
}

export function refusal(faults: readonly Problem[]): DocgateError {
  return DocgateError.fromProblems("INVALID_TEMPLATE", distinct(faults));
}
