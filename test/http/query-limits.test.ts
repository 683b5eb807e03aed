import { getIntrospectionQuery, parse } from "graphql";
import { expect, test } from "vitest";
import { checkQueryLimits, measureQuery } from "../../src/http/request/query-limits.js";
import { readSettings } from "../../src/settings/settings.js";

const check = (query) => checkQueryLimits(parse(query), readSettings({}).queryLimits);
const repeat = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join(" ");

test.each([
  ["{ a { b c } }", { depth: 2, aliases: 0, cost: 3 }],
  ["{ x: a { ...f } y: b { ...f } } fragment f on T { z: c }", { depth: 2, aliases: 4, cost: 6 }],
  ["{ a { ... on T { b } } }", { depth: 2, aliases: 0, cost: 2 }],
  ["{ templates { nodes { name } } }", { depth: 3, aliases: 0, cost: 101 }],
  ["{ formLinks { nodes { id } } }", { depth: 3, aliases: 0, cost: 101 }],
  ["{ templates(first: 2) { nodes { versions { file } } } }", { depth: 4, aliases: 0, cost: 2005 }],
  ["{ a a a }", { depth: 1, aliases: 0, cost: 9 }],
  ["{ ...f } fragment f on T { a ...f }", { depth: 1, aliases: 0, cost: 3 }],
  ["{ constructor { toString } }", { depth: 2, aliases: 0, cost: 2 }],
])("%s measures %j", (query, expected) => {
  expect(measureQuery(parse(query))).toEqual(expected);
});

test.each([
  getIntrospectionQuery({ specifiedByUrl: true, schemaDescription: true, inputValueDeprecation: true, oneOf: true }),
  "{ templates(first: 1000) { nodes { name version mutation fields { path kind required options { label value } } } } }",
  `mutation ($d: JSON!) { ${repeat(30, (n) => `d${n}: generateDocument(template: "a", data: $d) { id url fileName }`)} }`,
])("the defaults let an ordinary query through (%#)", (query) => {
  expect(() => check(query)).not.toThrow();
});

test.each([
  [`{ ${"a { ".repeat(10)}a${" }".repeat(10)} }`, "The query is nested too deeply (11): MAX_QUERY_DEPTH is 10."],
  [`{ ${repeat(31, (n) => `a${n}: __typename`)} }`, "The query has too many aliases (31): MAX_QUERY_ALIASES is 30."],
  [`{ ${"name ".repeat(300)} }`, "The query asks for too much (90000): MAX_QUERY_COST is 50000."],
  [
    "{ templates { nodes { versions { versions { versions { name } } } } } }",
    "The query asks for too much (55607): MAX_QUERY_COST is 50000.",
  ],
  [
    `{ ...f0 } ${repeat(40, (n) => `fragment f${n} on T { ...f${n + 1} ...f${n + 1} }`)} fragment f40 on T { a }`,
    "The query asks for too much (1099511634256): MAX_QUERY_COST is 50000.",
  ],
])("a query past a limit is refused by its name (%#)", (query, message) => {
  expect(() => check(query)).toThrow(expect.objectContaining({ code: "LIMIT_EXCEEDED", message }));
});
