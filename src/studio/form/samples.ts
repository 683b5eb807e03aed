import type { Leaf } from "./data-paths.js";

/** Sample values that nobody has changed, each with its field's path. They have no row number, since rows move. */
export type Samples = string[];

const entryOf = ({ node, value }: Leaf): string => JSON.stringify([node.field.path, value]);

/** A field's default is no invention, even where the sample shows it. */
export function samplesOf(leaves: readonly Leaf[]): Samples {
  return leaves.filter(({ node, value }) => value !== node.field.default).map(entryOf);
}

/** A value that was changed is the person's own, even if it is changed back. */
export function afterEdit(samples: Samples, before: readonly Leaf[], after: readonly Leaf[]): Samples {
  const [had, has] = [new Set(before.map(entryOf)), new Set(after.map(entryOf))];
  return samples.filter((entry) => has.has(entry) || !had.has(entry));
}

export function sampleLeaves(samples: Samples, leaves: readonly Leaf[]): Leaf[] {
  const entries = new Set(samples);
  return leaves.filter((leaf) => entries.has(entryOf(leaf)));
}
