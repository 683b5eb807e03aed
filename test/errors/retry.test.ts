import { expect, test } from "vitest";
import { PassingFailure, pauseAfter, retryAfterMs } from "../../src/errors/retry.js";

const PAUSES = { firstMs: 1000, longestMs: 30_000 };

test.each([
  [0, 1000],
  [3, 8000],
  [5000, 30_000],
])("the pause after %i earlier failures is spread below %i ms", (earlier, most) => {
  const pauses = Array.from({ length: 50 }, () => pauseAfter(new Error(), earlier, PAUSES));
  expect(pauses.filter((ms) => !(ms >= most / 2 && ms <= most))).toEqual([]);
  expect(new Set(pauses).size).toBeGreaterThan(1);
});

test("Retry-After is read as seconds or a date, up to an hour, and lengthens the pause", () => {
  const read = (value) => retryAfterMs(new Response(null, { headers: { "retry-after": value } }));
  const values = ["90", "999999", "Fri, 31 Dec 2100 23:59:59 GMT", "Fri, 31 Dec 1999 23:59:59 GMT", "soon", ""];
  expect(values.map(read)).toEqual([90_000, 3_600_000, 3_600_000, 0, 0, 0]);
  expect(pauseAfter(new PassingFailure("Down.", 90_000), 0, PAUSES)).toBe(90_000);
});
