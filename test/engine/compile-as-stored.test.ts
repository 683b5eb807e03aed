import { expect, it } from "vitest";
import { compileAsStored } from "../../src/engine/compile-as-stored.js";
import { DocgateError } from "../../src/errors/docgate-error.js";

const field = (path, more = {}) => ({ path, kind: "TEXT", required: true, options: [], ...more });
const NAME = field("name");
const SALES = field("sales");
const OLD_SIZE = field("size", { kind: "CHOICE", options: [{ label: "S" }] });
const NEW_SIZE = field("size", { kind: "CHOICE", options: [{ label: "S" }, { label: "L" }] });

async function withTwoReadings({ allows }) {
  return { fields: [NAME, ...(allows("charts") ? [SALES] : []), allows("sizes") ? NEW_SIZE : OLD_SIZE] };
}

it.each([
  ["both readings", [NAME, SALES, NEW_SIZE]],
  ["only the first", [NAME, SALES, OLD_SIZE]],
  ["only the second", [NAME, NEW_SIZE]],
  ["neither", [NAME, OLD_SIZE]],
])("keeps the fields of a version that was stored with %s", async (_, stored) => {
  expect((await compileAsStored(stored, withTwoReadings)).fields).toEqual(stored);
});

it("comes as near as it can when no reading explains a difference", async () => {
  const { fields } = await compileAsStored([field("former"), NAME, SALES, OLD_SIZE], withTwoReadings);
  expect(fields).toEqual([NAME, SALES, OLD_SIZE]);
});

it("switches off a reading that refuses the file, and then meets the later ones", async () => {
  const refusing = async (readings) => {
    if (readings.allows("strict")) throw new DocgateError("INVALID_TEMPLATE", "Too loose.");
    return withTwoReadings(readings);
  };
  expect((await compileAsStored([NAME, SALES, OLD_SIZE], refusing)).fields).toEqual([NAME, SALES, OLD_SIZE]);
});

it("passes on a refusal that no reading causes", async () => {
  const refusing = async ({ allows }) => {
    throw new DocgateError("INVALID_TEMPLATE", allows("charts") ? "Two faults." : "One fault.");
  };
  await expect(compileAsStored([NAME], refusing)).rejects.toThrow("One fault.");
});
