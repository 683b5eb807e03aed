import type { Refusal } from "../errors/docgate-error.js";
import type { ReaderContext } from "./record-file.js";

/** A value that cannot be read without a guess. */
export class Doubt {
  constructor(
    readonly message: string,
    readonly code = "AMBIGUOUS",
  ) {}
}

/** The circumstances of one typed value. */
export interface Typing {
  context: ReaderContext;
  /** Tells of a guess, and adds the value's place. */
  warn(warning: Refusal): void;
  /** True for a file whose `1.234` cannot be trusted to have decimals. */
  suggestsDecimalComma?(): boolean;
}
