import { ENGINE_NAMES, type Version } from "../api/types.js";

export function engineChange(before: Version, after: Version): string[] {
  const { pinnedPdfEngine: pin } = after;
  if (pin === before.pinnedPdfEngine) return [];
  return [pin ? `The PDF engine is pinned to ${ENGINE_NAMES[pin]}.` : "The PDF engine is no longer pinned."];
}

/** What differs between two versions, apart from their files and fields. */
export function detailChanges(before: Version, after: Version): string[] {
  const texts = (["title", "description"] as const)
    .filter((what) => before[what] !== after[what])
    .map((what) => (after[what] ? `The ${what} is now “${after[what]}”.` : `The ${what} is removed.`));
  return [...texts, ...engineChange(before, after)];
}
