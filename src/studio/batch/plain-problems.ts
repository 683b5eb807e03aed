import type { Field, Problem } from "../api/types.js";
import { fieldNodes } from "../form/field-nodes.js";
import { plainMessage } from "../form/plain-words.js";
import { inStudioWords } from "../template/studio-words.js";
import { nameOfPath } from "./field-names.js";

const MARKER = /[$#@]\{|<\/?#/;

/** A batch's problem for whoever has only the spreadsheet: with its row and label, and no path or marker. */
export function plainProblem(fields: readonly Field[], problem: Problem): Problem {
  const [, index, path] = /^(?:\[(\d+)\]\.?)?(.*)$/s.exec(problem.path ?? "")!;
  const inFile = problem.location?.replace(/; in the template: .*/s, "").replace(/^fileName$/, "File name");
  const hasPlaceInFile = /^(sheet|row|line)\b/.test(inFile ?? "");
  const record = index && !hasPlaceInFile ? `record ${Number(index) + 1}` : inFile;
  const message = MARKER.test(problem.message)
    ? plainMessage({ ...problem, path }, fieldNodes(fields), null)
    : problem.message;
  const location = [record, path && nameOfPath(fields, path)].filter(Boolean).join(" · ");
  return inStudioWords({ code: problem.code, message, location });
}
