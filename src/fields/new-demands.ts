import { isDeepStrictEqual } from "node:util";
import type { Problem } from "../errors/docgate-error.js";
import { splitPath } from "./field-tree.js";
import type { Condition, Field } from "./field.js";

/** Warnings for optional fields that a branch demands, where the data that `before` took can lead into that branch. */
export function newDemands(before: readonly Field[], after: readonly Field[]): Problem[] {
  const older = new Map(before.map((field) => [field.path, field]));
  const newer = new Map(after.map((field) => [field.path, field]));
  const mayHold = ({ path, values, negated }: Condition): boolean => {
    if (older.has(path)) return true;
    const unsent = newer.get(path)?.default ?? "";
    return values.includes(unsent as string) !== negated;
  };
  const isNew = (field: Field): boolean => {
    const old = older.get(field.path);
    const { parent } = splitPath(field.path);
    if (!old) return older.get(parent)?.kind === newer.get(parent)?.kind;
    // Earlier releases did not store `demandedWhen`, so the same conditions count as the same demand.
    return !old.required && !old.demandedWhen && !isDeepStrictEqual(old.usedWhen, field.usedWhen);
  };
  return after
    .filter((field) => field.demandedWhen?.every(mayHold) && isNew(field))
    .map(({ path, locations: [location] }) => ({
      code: "NEEDED_IN_BRANCH",
      message: `A conditional part now needs ${path}, so data that was enough may be refused. If callers need not send it, type ! after its name, or give it a default.`,
      path,
      location,
    }));
}
