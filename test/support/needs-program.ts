import { describe, expect, it } from "vitest";

/** Gives a `describe` for tests of another program. If one is `missing`, it says that it skips them, or fails in CI. */
export function describeUnless(missing) {
  return (title, body) => {
    if (!missing) return describe(title, body);
    if (process.env.CI === "true") return it(title, () => expect.fail(`CI needs ${missing}.`));
    process.stderr.write(`Skipped "${title}": it needs ${missing}.\n`);
    return describe.skip(title, body);
  };
}
