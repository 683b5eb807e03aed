import { DocgateError } from "../errors/docgate-error.js";

/** `location` names an option, such as `pdf.password`. */
export function refusal(code: string, message: string, location?: string): DocgateError {
  return DocgateError.fromProblems("INVALID_DATA", [{ code, message, ...(location && { location }) }]);
}

export function damaged(cause: string): DocgateError {
  return refusal("DAMAGED_PDF", `The PDF is damaged: ${cause}. Save or export it again.`);
}
