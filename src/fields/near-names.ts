import { distance } from "fastest-levenshtein";
import type { Problem, Refusal } from "../errors/docgate-error.js";
import { splitPath } from "./field-tree.js";
import type { Field } from "./field.js";

const SHORTEST_NAME = 6;
// Ordinary words that are a letter apart.
const DIFFERENT_WORDS = /contract|country|trial|trail|form|from|complaint|compliant/i;

/** Warns of two names in one object that differ by a missing or swapped letter, as `employee` and `emploee` do. */
export function nearNames(fields: readonly Field[]): Problem[] {
  const known = new Map(fields.map((field) => [field.path, field]));
  return fields.flatMap((field) => {
    const { name } = splitPath(field.path);
    if (name.length < SHORTEST_NAME || name.length > 100 || DIFFERENT_WORDS.test(name)) return [];
    const start = field.path.slice(0, -name.length);
    const slip = slipsOf(name)
      .map((each) => known.get(start + each))
      .find((other) => other !== undefined && isLater(other, field, fields));
    if (!slip) return [];
    const message = `It is spelled almost like ${field.path}. If both mean one value, type ${name} in both places.`;
    return { code: "SIMILAR_NAME", message, path: slip.path, location: slip.locations[0] };
  });
}

/** Of two names with swapped letters, each is a slip of the other, and only the later one is reported. */
function isLater(slip: Field, meant: Field, fields: readonly Field[]): boolean {
  return slip.path.length < meant.path.length || fields.indexOf(slip) > fields.indexOf(meant);
}

/** Only small letters within a word count: the ends tell plurals and numbered names apart. */
function slipsOf(name: string): string[] {
  const slips: string[] = [];
  for (let at = 1; at < name.length - 1; at++) {
    if (!/^\p{L}\p{Ll}\p{Ll}$/u.test(name.slice(at - 1, at + 2))) continue;
    slips.push(name.slice(0, at) + name.slice(at + 1));
    if (name[at] !== name[at + 1]) slips.push(name.slice(0, at) + name[at + 1] + name[at] + name.slice(at + 2));
  }
  return slips;
}

/** Leaves out case and separators, except those that keep two numbers apart. */
export function foldName(name: string): string {
  return name.replace(/(?<!\d)[-_ ]|[-_ ](?!\d)/g, "").toLowerCase();
}

/** Whether a key that names no field is most likely a misspelling of this name. */
export function isMisspelling(key: string, name: string): boolean {
  const [given, meant] = [foldName(key), foldName(name)];
  if (given === meant || given === `${meant}s` || `${given}s` === meant) return true;
  if (meant.length < SHORTEST_NAME || Math.abs(given.length - meant.length) > 1 || DIFFERENT_WORDS.test(meant))
    return false;
  // Digits and last letters tell `address1` from `address2`, and `employer` from `employee`.
  const isOneEdit = distance(given, meant) === 1 && given.at(-1) === meant.at(-1) && !/\d/.test(given + meant);
  return isOneEdit || slipsOf(meant).includes(given);
}

/** The warning for a key or column that was dropped, although a field without a value has nearly its name. */
export function ignoredNearName(name: string): Refusal {
  const message = `It is ignored, and the field ${name} has no value. If it means that field, write ${name}.`;
  return { code: "SIMILAR_NAME", message };
}
