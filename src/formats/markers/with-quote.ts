import type { Problem } from "../../errors/docgate-error.js";

const MARKERS = /[$#@]\{[^{}]*\}?|[<[]\/?[#@][^>\]]*[>\]]?|[\t\n\ufffc]/g;
const SHORTEST_QUOTE = 12;
const LONGEST_QUOTE = 40;

/** Nobody counts to paragraph 17, so its location gains words that stand beside the marker, which Word can search for. */
export function withQuote(problem: Problem, texts: ReadonlyMap<string, string>): Problem {
  const { location = "", message } = problem;
  const text = texts.get(location);
  if (text === undefined || !/paragraph \d+$/.test(location)) return problem;
  const at = Math.max(text.indexOf(/^\S+/.exec(message)?.[0].replace(/:$/, "") ?? ""), 0);
  const before = text
    .slice(Math.max(at - 1000, 0), at)
    .split(MARKERS)
    .reverse()
    .map(lastWords);
  const after = text
    .slice(at, at + 1000)
    .split(MARKERS)
    .map(firstWords);
  const quote = [before[0]!, ...after, ...before].find((words) => words.length >= SHORTEST_QUOTE);
  return quote ? { ...problem, location: `${location}, near "${quote}"` } : problem;
}

function firstWords(text: string): string {
  return text.length <= LONGEST_QUOTE
    ? text.trim()
    : text
        .slice(0, LONGEST_QUOTE)
        .replace(/\s\S{0,15}$/, "")
        .trim();
}

function lastWords(text: string): string {
  return text.length <= LONGEST_QUOTE
    ? text.trim()
    : text
        .slice(-LONGEST_QUOTE)
        .replace(/^\S{0,15}\s/, "")
        .trim();
}
