import type { Problem } from "../errors/docgate-error.js";
import { leadsThrough } from "../fields/field-tree.js";

/** Data paths with the columns that hold them, such as `["items[0].sku", "column C (SKU)"]`, and perhaps their row. */
export type Layout = [path: string, column: string, at?: string][];

export interface RecordPlace {
  /** Such as `row 7` or `line 12`. Empty for a file that is one record. */
  at: string;
  /** In place of the file's, when this record leaves out items in the middle of a list or has several rows. */
  layout?: Layout;
}

/** Says where in the file a problem with a record's data lies. */
export function placeProblem(problem: Problem, place: RecordPlace, layout: Layout): Problem {
  const { path = "" } = problem;
  const entries = place.layout ?? layout;
  const [, column, ownRow] = entries.find(([held]) => leadsThrough(path, held)) ?? [];
  // A blank cell has no entry, but lies in the row of its item.
  const item = path.slice(0, path.lastIndexOf("]") + 1);
  const itemRow = item === "" ? undefined : entries.find(([held]) => held.startsWith(item))?.[2];
  const inFile = [ownRow ?? itemRow ?? place.at, column].filter(Boolean).join(", ");
  if (inFile === "") return problem;
  return { ...problem, location: problem.location ? `${inFile}; in the template: ${problem.location}` : inFile };
}
