#!/usr/bin/env node
import { constants } from "node:os";
import { setFlagsFromString } from "node:v8";
import { describeFailure } from "./describe-failure.js";
import { createProgram } from "./program.js";

// V8 would spend a second of every start optimising Prisma's WebAssembly. What is really hot still gets there.
setFlagsFromString("--wasm-tiering-budget=100000000");
// With as much room as a worker has, V8 would let garbage reach three times the live data before it collects.
setFlagsFromString("--heap-growing-percent=100");

// Leaving through exit() lets a half-written output be removed. `serve` puts its own handlers in their place.
for (const signal of ["SIGINT", "SIGTERM"] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
// A reader such as `head` has seen enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit(128 + constants.signals.SIGPIPE);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  console.error("docgate:", describeFailure(error) ?? error);
  process.exitCode = 1;
}
