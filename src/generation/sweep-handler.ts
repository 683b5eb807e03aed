import type { JobHandler } from "../catalog/jobs/job-queue.js";

/** Does a little. True when there may be more. */
export type Chore = () => Promise<boolean | void>;

/** Does the chores in order, each to its end, and again after every pause. */
export function sweepHandler(chores: readonly Chore[], pauseMs: number, onError: (error: Error) => void): JobHandler {
  return {
    atOnce: 1,
    onError,
    async run(_key, signal) {
      for (const chore of chores) {
        try {
          while (!signal.aborted && (await chore()));
        } catch (error) {
          onError(error as Error);
        }
      }
      return { againInMs: signal.aborted ? 0 : pauseMs };
    },
  };
}
