const steps = [];

/** Runs `step` after the current file's tests and hooks. The last one given runs first. */
export const afterFile = (step) => void steps.push(step);

export async function cleanUp() {
  const failures = [];
  while (steps.length > 0) {
    try {
      await steps.pop()();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw new AggregateError(failures, "Cleaning up after the file failed.");
}
