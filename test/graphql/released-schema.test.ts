import { readFileSync } from "node:fs";
import { buildSchema, findBreakingChanges } from "graphql";
import { expect, it } from "vitest";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const released = buildSchema(read("released-schema.graphql.txt"));
const current = read("../../schema.graphql");

it("breaks no query that was written against the released schema", () => {
  expect(findBreakingChanges(released, buildSchema(current))).toEqual([]);
});

it("would notice a renamed field", () => {
  const renamed = buildSchema(current.replace("generateDocument(", "makeDocument("));
  expect(findBreakingChanges(released, renamed)).toMatchObject([{ type: "FIELD_REMOVED" }]);
});
