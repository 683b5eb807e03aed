import { type Context, createContext, Script } from "node:vm";
import type { Limits } from "../../errors/limits.js";
import { tooSlow } from "./run.js";

let runner: { script: Script; context: Context } | undefined;

/** Stops a task that cannot look at the clock itself, such as a regular expression that backtracks. */
export function withTimeLimit(limits: Limits, task: () => string): string {
  runner ??= { script: new Script("task()"), context: createContext() };
  const { script, context } = runner;
  context.task = task;
  try {
    return script.runInContext(context, { timeout: Math.ceil(limits.renderMs) }) as string;
  } catch (error) {
    throw (error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? tooSlow(limits) : error;
  } finally {
    context.task = undefined;
  }
}
