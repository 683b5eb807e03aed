import type { Refusal } from "../../errors/docgate-error.js";
import { patternKind } from "../format/pattern-kind.js";
import { unlessFailing } from "../run/failure.js";
import { meantDatePattern } from "./date-pattern-slips.js";
import { numberPatternSlip } from "./number-pattern-slips.js";

/** The warning for a number or date pattern that is valid, but prints what nobody means. */
export function patternSlip(pattern: string): Refusal | undefined {
  const kind = unlessFailing(() => patternKind(pattern));
  if (kind === "NUMBER") {
    const message = numberPatternSlip(pattern);
    return message === undefined ? undefined : { code: "NUMBER_PATTERN", message };
  }
  const slip = kind && meantDatePattern(pattern);
  return slip && { code: "DATE_PATTERN", message: `${slip.reasons.join(", and ")}. Type ${slip.meant} instead.` };
}
