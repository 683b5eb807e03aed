import { Decimal } from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toDecimal } from "../../src/fields/to-decimal.js";
import { createHash, memberOf, passingMemberOf } from "../../src/fields/value.js";

test("a number has the digits that decimal.js would give it", () => {
  const amounts = fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => digits / 10 ** places);
  const edges = fc.constantFrom(1, -1, 10, 999_999, 1e6, 9_999_999.9999999, 1e7, 0.5);
  const numbers = fc.oneof(amounts, edges, fc.double({ noNaN: true, noDefaultInfinity: true }));
  fc.assert(
    fc.property(numbers, (number) => {
      const [own, expected] = [toDecimal(number), new Decimal(number + 0)];
      expect([own.s, own.e, own.d]).toEqual([expected.s, expected.e, expected.d]);
      expect(own.times(3).toString()).toBe(expected.times(3).toString());
    }),
    { seed: 25, numRuns: 2000 },
  );
});

test("a number stays as it was given until something may keep it", () => {
  const hash = Object.assign(createHash(), { price: 49.9 });
  expect(String(passingMemberOf(hash, "price"))).toBe("49.9");
  expect(hash.price).toBe(49.9);
  expect(memberOf(hash, "price")).toBe(memberOf(hash, "price"));
});
