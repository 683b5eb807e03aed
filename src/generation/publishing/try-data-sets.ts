import type { DataSet } from "../../catalog/templates/data-set-store.js";
import type { TemplateSource } from "../../catalog/templates/template-version.js";
import { describeProblem, DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { Printout } from "../workers/read-printout.js";
import type { Draft, DraftParts } from "./draft-version.js";
import { runOnSource, sourceOf } from "./run-on-source.js";

export type DataSetOutcome = "SAME" | "DIFFERENT" | "REFUSED" | "ACCEPTED";

export interface DataSetVerdict {
  name: string;
  outcome: DataSetOutcome;
  message: string;
}

type Verdict = Omit<DataSetVerdict, "name">;
type Attempt = Printout | { refusal: Problem };

const SHOWN_BEFORE = 30;
const SHOWN = 100;

function firstDifference<Item>(before: ArrayLike<Item>, after: ArrayLike<Item>): number {
  let at = 0;
  while (at < Math.max(before.length, after.length) && before[at] === after[at]) at++;
  return at;
}

function excerpt(line: string | undefined, at: number): string {
  if (line === undefined) return "nothing";
  const start = Math.max(0, at - SHOWN_BEFORE);
  const text = line.slice(start, start + SHOWN).replace(/\p{Cs}/gu, "");
  return `“${start > 0 ? "…" : ""}${text}${start + SHOWN < line.length ? "…" : ""}”`;
}

function compare(before: Printout, after: Printout): Verdict {
  const line = firstDifference(before.lines, after.lines);
  const [old, fresh] = [before.lines[line], after.lines[line]];
  if (old !== fresh) {
    const at = firstDifference(old ?? "", fresh ?? "");
    return { outcome: "DIFFERENT", message: `Prints ${excerpt(fresh, at)} in place of ${excerpt(old, at)}.` };
  }
  if (before.pictures !== after.pictures) return { outcome: "DIFFERENT", message: "Prints other pictures." };
  if (before.forms !== after.forms) return { outcome: "DIFFERENT", message: "Gives another PDF. Compare the two." };
  return { outcome: "SAME", message: "Prints the same text and pictures." };
}

function judge(before: Attempt, after: Attempt): Verdict {
  if ("refusal" in after) {
    const start = "refusal" in before ? "Would still be refused" : "Would be refused";
    return { outcome: "REFUSED", message: `${start}. ${describeProblem(after.refusal)}` };
  }
  if ("refusal" in before) return { outcome: "ACCEPTED", message: "Is refused now, and would be accepted." };
  return compare(before, after);
}

async function attempt(parts: DraftParts, source: TemplateSource, { data }: DataSet, now: Date): Promise<Attempt> {
  const options = { now, sharedFields: source.version.sharedFields };
  try {
    return await runOnSource(parts, source, "readPrintout", { data, options });
  } catch (error) {
    if (!(error instanceof DocgateError) || error.code === "BUSY" || error.code === "UNAVAILABLE") throw error;
    return { refusal: error.problems[0] ?? { code: error.code, message: error.message } };
  }
}

/** What the draft would do to each set of test data, against the version that callers get now. */
export async function tryDataSets(parts: DraftParts, draft: Draft): Promise<DataSetVerdict[]> {
  const { name: template } = draft.version;
  const names = await parts.dataSets.names(template);
  if (!draft.before || names.length === 0) return [];
  const current = await parts.templates.source(draft.before);
  const drafted = sourceOf(draft);
  const now = new Date();
  const verdicts: DataSetVerdict[] = [];
  for (const name of names) {
    const dataSet = await parts.dataSets.find(template, name);
    if (!dataSet) continue;
    const before = await attempt(parts, current, dataSet, now);
    verdicts.push({ name, ...judge(before, await attempt(parts, drafted, dataSet, now)) });
  }
  return verdicts;
}
