import { Decimal } from "decimal.js";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readNumber } from "../../src/fields/readers/number-reader.js";

it("reads an everyday amount exactly as decimal.js does", () => {
  const amount = fc.tuple(fc.integer(), fc.integer({ min: 0, max: 9 })).map(([digits, scale]) => digits / 10 ** scale);
  const same = (given) => void expect({ ...readNumber(given, undefined) }).toEqual({ ...new Decimal(given) });
  fc.assert(fc.property(amount, same), { seed: 1, numRuns: 2000 });
});
