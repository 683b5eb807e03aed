// Vitest runs this before each test file. A helper is loaded once for many files, so it cannot set the hook itself.
import { afterAll, vi } from "vitest";
import { cleanUp } from "./clean-up.js";

afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
  return cleanUp();
});
