import { readFileSync } from "node:fs";
import { buildSchema, findBreakingChanges } from "graphql";
import { describe, expect, it } from "vitest";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const current = read("../../schema.graphql");

describe.each(["034ab1c", "5a3cdd2"])("against the schema of release %s", (commit) => {
  const released = buildSchema(read(`released-schema-${commit}.graphql.txt`));

  it("no query breaks", () => {
    expect(findBreakingChanges(released, buildSchema(current))).toEqual([]);
  });

  it("a renamed field would be noticed", () => {
    const renamed = buildSchema(current.replace("generateDocument(", "makeDocument("));
    expect(findBreakingChanges(released, renamed)).toMatchObject([{ type: "FIELD_REMOVED" }]);
  });
});
