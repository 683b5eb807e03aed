import type { Value } from "../../fields/value.js";
import { plain } from "../literal-markup.js";
import { Failure } from "../run/failure.js";
import type { Run } from "../run/run.js";

const FLAGS = /^[irmsf]*$/;

/** The pattern of `?replace` and `?split`. Flags: `r` regular expression, `i` any case, `f` first only, `m`, `s`. */
export function searchPattern(sought: string, flags: string): RegExp {
  if (!FLAGS.test(flags)) throw new Failure(`"${flags}" holds an unknown flag; the flags are i, r, m, s and f`);
  const modes = new Set(["g", ...flags.replace(/[rf]/g, "")]);
  if (!flags.includes("r")) return new RegExp(sought.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), [...modes].join(""));
  const source = sought.replace(/^\(\?([ims]+)\)/, (_, inline: string) => {
    for (const mode of inline) modes.add(mode);
    return "";
  });
  try {
    return new RegExp(source, [...modes, /\\p\{/i.test(source) ? "u" : ""].join(""));
  } catch {
    throw new Failure(`"${sought}" is not a regular expression`);
  }
}

/** Whether the whole text matches a regular expression. */
export function matches(text: string, pattern: string, flags: string): boolean {
  const { source, flags: modes } = searchPattern(plain(pattern), `${flags}r`);
  return new RegExp(`(?<![^])(?:${source})(?![^])`, modes).test(plain(text));
}

/** Calls back with the start and end of each match. */
function eachMatch(
  run: Run,
  text: string,
  sought: string,
  flags: string,
  found: (start: number, end: number, groups?: RegExpMatchArray) => void,
): void {
  const haystack = plain(run.scan(text));
  const needle = plain(sought);
  if (!flags && needle) {
    for (let at = haystack.indexOf(needle); at >= 0; at = haystack.indexOf(needle, at + needle.length)) {
      run.spend(1);
      found(at, at + needle.length);
    }
    return;
  }
  for (const match of haystack.matchAll(searchPattern(needle, flags))) {
    run.spend(1);
    found(match.index, match.index + match[0].length, flags.includes("r") ? match : undefined);
    if (flags.includes("f")) return;
  }
}

export function replace(run: Run, text: string, sought: string, replacement: string, flags: string): string {
  let result = "";
  let from = 0;
  let pieces = 0;
  eachMatch(run, text, sought, flags, (start, end, groups) => {
    // Each piece costs memory until the text is read, so their number is bounded like that of a loop's turns.
    run.expectTurns(++pieces);
    result += text.slice(from, start) + (groups ? expand(replacement, groups) : replacement);
    run.expectLength(result.length);
    from = end;
  });
  return result + text.slice(from);
}

/** In Java's replacement, `$1` is a group and a backslash quotes the next character. */
function expand(replacement: string, groups: RegExpMatchArray): string {
  return replacement.replace(/\\([^])|\$(\d)/g, (_, quoted?: string, group?: string) => {
    return quoted ?? groups[Number(group)] ?? "";
  });
}

export function split(run: Run, text: string, separator: string, flags: string): Value[] {
  const parts: string[] = [];
  let from = 0;
  eachMatch(run, text, separator, flags, (start, end) => {
    if (end === 0 || (start === end && start === text.length)) return;
    run.expectTurns(parts.push(text.slice(from, start)));
    from = end;
  });
  parts.push(text.slice(from));
  // Java drops the empty parts at the end, but only for a regular expression.
  if (flags.includes("r") && text !== "") while (parts.at(-1) === "") parts.pop();
  return separator === "" && text === "" && !flags.includes("r") ? [] : parts;
}
