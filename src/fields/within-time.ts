import { createContext, Script, type Context } from "node:vm";

const script = new Script("task()");
let context: Context | undefined;

/** Undefined when the time runs out. A script's timeout is the only way to interrupt a match on the same thread. */
export function withinTime<Result>(timeoutMs: number, task: () => Result): Result | undefined {
  context ??= createContext();
  context.task = task;
  try {
    return script.runInContext(context, { timeout: Math.ceil(timeoutMs) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  } finally {
    context.task = undefined;
  }
}
