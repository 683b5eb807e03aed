import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const SLOW = "test/**/*.slow.test.ts";

export default defineConfig({
  // Without this, Vitest and Node each load their own copy of graphql.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    // Loading and warming up the product for each file takes longer than most files' tests.
    isolate: false,
    setupFiles: ["test/support/each-file.ts"],
    // Vitest would leave a core free, which is half of a small machine.
    maxWorkers: Math.min(availableParallelism(), 8),
    // As in src/cli/main.ts: V8 would optimise Prisma's WebAssembly again for every catalog.
    execArgv: ["--wasm-tiering-budget=100000000"],
    // These only end a test that hangs, so they leave room for a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 120_000 } },
    projects: [
      { extends: true, test: { name: "quick", include: ["test/**/*.test.ts"], exclude: [SLOW] } },
      { extends: true, test: { name: "slow", include: [SLOW] } },
    ],
  },
});
