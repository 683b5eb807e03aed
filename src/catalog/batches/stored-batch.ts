import type { Problem } from "../../errors/docgate-error.js";
import type { Batch as BatchRow } from "../generated/sqlite/client.js";

export type BatchState = "QUEUED" | "RUNNING" | "DONE" | "FAILED";

export interface StoredBatch extends Omit<BatchRow, "state" | "size" | "problems" | "warnings"> {
  state: BatchState;
  /** Of the zip so far. */
  size: number;
  problems: readonly Problem[];
  warnings: readonly Problem[];
}

export function toBatch(row: BatchRow): StoredBatch {
  return {
    ...row,
    state: row.state as BatchState,
    size: Number(row.size),
    problems: JSON.parse(row.problems),
    warnings: JSON.parse(row.warnings),
  };
}
