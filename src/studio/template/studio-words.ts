import type { Problem } from "../api/types.js";

/** The server's advice to callers of the API and the command line, and what it is in the studio. */
const REWORDINGS: [string, string][] = [
  ['Run "docgate convert" on the file', "Convert the file when you upload it"],
  [", or give a dataLocale that says which", ""],
  ["give its encoding or the locale", "give the locale"],
  ["ask to ignore unknown fields", "tick “Ignore columns that the template does not use”"],
];

export function inStudioWords(problem: Problem): Problem {
  return { ...problem, message: REWORDINGS.reduce((text, [old, fresh]) => text.replace(old, fresh), problem.message) };
}
