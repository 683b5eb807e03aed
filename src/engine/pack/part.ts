import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { IncludedTemplate } from "../../formats/contract/source.js";
import type { TextTemplate } from "../../language/text-template.js";
import type { Template } from "../template.js";

/** One of the templates of a pack. */
export interface PackPart extends Pick<IncludedTemplate, "title" | "locale" | "pdfEngine" | "keepsFormerEngine"> {
  name: string;
  /** Its place in the pack, such as `part 2 (nda)`. */
  location: string;
  template: Template;
  /** Gives some text if the part is to be made. */
  condition?: TextTemplate;
  fileName?: TextTemplate;
}

export function inPart({ location }: Pick<PackPart, "location">, problem: Problem): Problem {
  return { ...problem, location: problem.location ? `${location}, ${problem.location}` : location };
}

/** Names the part in the failure of `work`. */
export async function forPart<Result>(part: Pick<PackPart, "location">, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof DocgateError)) throw error;
    const problems = error.problems.map((problem) => inPart(part, problem));
    if (error.code.startsWith("INVALID_") && problems.length > 0) throw DocgateError.fromProblems(error.code, problems);
    // The same error goes on, since it may say when to try again.
    throw Object.assign(error, { message: `${part.location}: ${error.message}`, problems });
  }
}
