import { append } from "../package/xml/editing.js";
import type { Tag } from "./model.js";
import type { Written } from "./writing/marker-writer.js";

/** What became of one tag. */
export interface Place {
  status: "CARRIED" | "GUESSED" | "NOT_CARRIED";
  location: string;
  original: string;
  converted: string;
  /** What was guessed, how the data changes, or why the tag was not carried. */
  note?: string;
}

export function placesOf(written: readonly Written[]): Place[] {
  const byTag = new Map<Tag, Written[]>();
  for (const each of written) append(byTag, each.step.tag, each);
  return [...byTag].map(([{ paragraph, source }, own]) => {
    const note = [...new Set(own.flatMap(({ notes }) => notes))].join("; ") || undefined;
    const carried = note ? "GUESSED" : "CARRIED";
    return {
      status: own.every(({ isCarried }) => isCarried) ? carried : "NOT_CARRIED",
      location: paragraph.location,
      original: source.trim(),
      converted: own.map(({ markup }) => markup).join(""),
      note,
    };
  });
}
