import { COMPARISONS } from "../../../text/comparison-signs.js";
import { CellError, type CellValue } from "../sheetml/read-rows.js";
import { compare, numberInText } from "./coerce.js";
import { UNKNOWN } from "./operands.js";

export type Test = (value: CellValue) => boolean;

/** In some language, `1 mars 2026` is a date and `5 kr` an amount. */
const MAY_BE_NUMBER = /^(?=.*\d)(?=.*\p{L}{2})[^*?]*$/su;

/** Tests a whole text against a pattern in which `*` and `?` are wildcards and `~` escapes, without case. */
function textMatcher(pattern: string): (text: string) => boolean {
  const lower = pattern.toLowerCase();
  if (!/[*?~]/.test(lower)) return (text) => text.toLowerCase() === lower;
  // With many stars, a regular expression could backtrack for very long.
  if (lower.replace(/^\*|\*$|[^*]/g, "").length > 1) throw UNKNOWN;
  const source = lower.replace(/~[*?~]|[^\w\s]/g, (found) => {
    if (found === "*") return ".*";
    return found === "?"
      ? "."
      : `\\u${found
          .charCodeAt(found.length - 1)
          .toString(16)
          .padStart(4, "0")}`;
  });
  const expression = new RegExp(`^${source}$`, "s");
  return (text) => expression.test(text.toLowerCase());
}

/** The test that a criterion of COUNTIF or SUMIF stands for, such as `">5"` or `"North"`. */
export function criterionOf(criterion: CellValue): Test {
  if (criterion instanceof CellError) throw UNKNOWN;
  if (typeof criterion !== "string") return equalTo(criterion ?? 0);
  const [, operator = "", rest = ""] = /^(<>|[<>]?=?)(.*)$/s.exec(criterion)!;
  const wanted = /^(true|false)$/i.test(rest) ? rest.toLowerCase() === "true" : (numberInText(rest) ?? rest);
  if (criterion === "") return (value) => value === undefined || value === "";
  if (rest === "" && operator === "=") return (value) => value === undefined;
  if (rest === "" && operator === "<>") return (value) => value !== undefined;
  const test = comparing(operator, wanted);
  if (typeof wanted !== "string" || !MAY_BE_NUMBER.test(wanted)) return test;
  return (value) => {
    if (typeof value === "number") throw UNKNOWN;
    return test(value);
  };
}

function comparing(operator: string, wanted: string | number | boolean): Test {
  if (operator === "" || operator === "=") return equalTo(wanted);
  if (operator === "<>") {
    const isEqual = sameAs(wanted);
    return (value) => !isEqual(value);
  }
  return (value) => typeof value === typeof wanted && COMPARISONS[operator]!(compare(value, wanted));
}

/** As a lookup compares. */
export function sameAs(wanted: string | number | boolean): Test {
  if (typeof wanted !== "string") return (value) => typeof value === typeof wanted && compare(value, wanted) === 0;
  const matches = textMatcher(wanted);
  return (value) => typeof value === "string" && matches(value);
}

/** A criterion takes the text 5 for the number 5. */
function equalTo(wanted: string | number | boolean): Test {
  const isSame = sameAs(wanted);
  if (typeof wanted !== "number") return isSame;
  return (value) => isSame(typeof value === "string" ? numberInText(value) : value);
}
