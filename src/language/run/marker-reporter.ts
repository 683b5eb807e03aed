import type { Problem } from "../../errors/docgate-error.js";
import { fault } from "../fault.js";
import type { Place } from "../syntax.js";
import { Failure, MISSING } from "./failure.js";
import type { Evaluate, Run } from "./run.js";

export interface Compilation {
  literalsAreMarkup: boolean;
  /** A missing value counts as empty, and a bare number has FreeMarker's format. */
  asFreeMarker: boolean;
  faults: Problem[];
  /** Every text that a value is compared with. */
  compared: Set<string>;
}

/** One marker or tag in a program: where its faults and its failures are reported. */
export class MarkerReporter {
  /** The fields that it needs whatever the data. */
  readonly demands: Evaluate[] = [];

  constructor(
    readonly place: Place,
    readonly compilation: Compilation,
  ) {}

  /** Reports a fault of the template, and returns something to stand in for the expression. */
  refuse(reason: string): Evaluate {
    this.compilation.faults.push(fault(this.place, reason));
    return () => "";
  }

  /** Makes a fault of what would fail with any data. */
  check(attempt: () => unknown): void {
    try {
      attempt();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.refuse(error.reason);
    }
  }

  /** Records a failure, and with it the other missing values, which evaluation did not reach. */
  recover(run: Run, error: unknown): "" {
    if (!(error instanceof Failure)) throw error;
    run.record(error, this.place);
    for (const demand of this.demands) {
      try {
        demand(run);
      } catch (other) {
        if (!(other instanceof Failure)) throw other;
        if (other.code === MISSING) run.record(other, this.place);
      }
    }
    return "";
  }
}
