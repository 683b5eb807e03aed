import { format } from "node:util";
import { vi } from "vitest";
import { describeFailure } from "../../src/cli/describe-failure.js";
import { createProgram } from "../../src/cli/program.js";
import { folderWith, environmentWith } from "./cli.js";

/**
 * Like `docgate`, but in this process, which saves a second. It changes the current folder, so tests that use it cannot
 * be concurrent. Standard input, `-o -`, the progress bar, signals and wrong flags need `docgate`.
 */
export async function runCommand(args, { cwd = folderWith(), env = {} } = {}) {
  const result = { status: 0, stdout: "", stderr: "" };
  const capture = (method, stream) =>
    vi.spyOn(console, method).mockImplementation((...values) => void (result[stream] += `${format(...values)}\n`));
  const before = { cwd: process.cwd(), env: process.env };
  process.chdir(cwd);
  process.env = environmentWith(env);
  const spies = [capture("log", "stdout"), capture("error", "stderr")];
  try {
    await createProgram().parseAsync(args, { from: "user" });
  } catch (error) {
    console.error("docgate:", describeFailure(error) ?? error);
    result.status = 1;
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.env = before.env;
    process.chdir(before.cwd);
  }
  return result;
}
