import { describe, expect, it } from "vitest";
import { FIELD_KINDS } from "../../src/fields/field.js";
import { jsonSchema } from "../../src/fields/json-schema.js";
import { sampleData } from "../../src/fields/sample-data.js";
import { check, fieldsOf } from "./schema.js";

describe("sampleData", () => {
  it("suits the names of the fields", () => {
    const fields = fieldsOf([
      "customer:OBJECT",
      "customer.name",
      "customer.email",
      "dueDate",
      "paid:BOOLEAN",
      "items:LIST",
      "items[].no",
      "items[].price:NUMBER",
      "items[].colour",
    ]);
    expect(sampleData(fields)).toEqual({
      customer: { name: "Example Trading Ltd", email: "office@example.com" },
      dueDate: "2026-04-15",
      paid: true,
      items: [
        { no: "1", price: 49.9, colour: "Colour 1" },
        { no: "2", price: 120, colour: "Colour 2" },
        { no: "3", price: 315.5, colour: "Colour 3" },
      ],
    });
  });

  it("gives a fraction, not the whole, where a number may be at most 1", () => {
    const fields = fieldsOf(["discount:NUMBER", "vat:NUMBER"]).map((field) => ({ ...field, min: 0, max: 1 }));
    expect(sampleData(fields)).toEqual({ discount: 0.05, vat: 0.19 });
  });

  it("is valid for every kind", async () => {
    const fields = fieldsOf(FIELD_KINDS.map((kind) => `${kind}:${kind}(a|b|c)`));
    expect(Object.keys(await check(fields, sampleData(fields)))).toEqual(FIELD_KINDS);
  });

  it.each([
    ["TEXT", { pattern: "^[A-Z]{2}-\\d{4}$" }],
    ["TEXT", { pattern: "\\d+", min: 20, max: 20 }],
    ["TEXT", { pattern: "[a-z]+-[0-9]+", min: 300 }],
    ["TEXT", { pattern: "^(?=.*\\d)(?=.*[A-Z])(?=.*[!?]).{8,}$" }],
    ["TEXT", { pattern: "[\u4e00-\u9fa5]{2,4}" }],
    ["TEXT", { pattern: "\\p{Lu}\\p{Ll}+ [\\p{sc=Greek}-]+" }],
    ["TEXT", { pattern: "(?<year>\\d{4})/(a|b)\\2" }],
    ["TEXT", { pattern: "\\+49 \\d+( \\d+)*" }],
    ["TEXT", { pattern: ".+@firm\\.example", format: "EMAIL" }],
    ["TEXT", { pattern: "^https://firm\\.example/", format: "URL", min: 40 }],
    ["TEXT", { format: "EMAIL", max: 10 }],
    ["TEXT", { format: "URL", min: 60 }],
    ["TEXT", { min: 500 }],
    ["TEXT", { max: 0 }],
    ["RICH_TEXT", { max: 4 }],
    ["LOCALIZED_TEXT", { min: 30 }],
    ["NUMBER", { min: 0.1, max: 0.2 }],
    ["NUMBER", { max: -5 }],
    ["NUMBER", { min: 2 ** 70 }],
    ["CHOICES(a|b|c)", { min: 3 }],
    ["CHOICES(a|b|c)", { max: 1 }],
    ["LIST", { min: 7 }],
  ])("is valid and repeatable for %s with %o", async (kind, setting) => {
    const fields = fieldsOf([`x:${kind}`], [{ path: "x", ...setting }]);
    expect(await check(fields, sampleData(fields))).toHaveProperty("x");
    expect(sampleData(fields)).toEqual(sampleData(fields));
  });

  it("follows hints as far as the settings allow", () => {
    const uses = [
      { path: "status", sample: "open" },
      { path: "off:BOOLEAN", sample: false },
      { path: "n:NUMBER", sample: 99 },
      { path: "xs:LIST", sample: 5 },
      { path: "xs[]:NUMBER", sample: 1 },
    ];
    expect(sampleData(fieldsOf(uses, [{ path: "n", max: 20 }]))).toEqual({
      status: "open",
      off: false,
      n: 12,
      xs: [1, 1, 1, 1, 1],
    });
  });

  it("gives up on rules that ask for absurd amounts", () => {
    expect(sampleData(fieldsOf(["x"], [{ path: "x", pattern: "a{999999999}" }]))).toEqual({ x: null });
    const lists = fieldsOf(
      ["a:LIST", "a[]:LIST", "a[][]:BOOLEAN"],
      [
        { path: "a", min: 10_000 },
        { path: "a[]", min: 10_000 },
      ],
    );
    expect(() => sampleData(lists)).toThrow("The lists' least sizes ask for over 100000 sample values.");
  });
});

it("jsonSchema gives a form all that it needs", () => {
  const uses = [
    "mail",
    "h?:CHOICES(a b|c)",
    "rows:LIST",
    "rows[].due:DATE",
    "rows[].tags?:LIST",
    "rows[].tags[]:NUMBER",
  ];
  const settings = [
    { path: "mail", format: "EMAIL", pattern: "a.*", description: "Help", default: "a@example.com" },
    { path: "rows", min: 1 },
    { path: "rows[].tags[]", max: 9 },
  ];
  const tag = { title: "Tags", type: "number", maximum: 9, "x-kind": "NUMBER" };
  const row = {
    type: "object",
    properties: {
      due: { title: "Due", type: "string", format: "date", "x-kind": "DATE" },
      tags: { title: "Tags", type: "array", items: tag, "x-kind": "LIST" },
    },
    required: ["due"],
    additionalProperties: false,
    "x-kind": "OBJECT",
  };
  expect(jsonSchema(fieldsOf(uses, settings))).toStrictEqual({
    type: "object",
    properties: {
      mail: {
        title: "Mail",
        description: "Help",
        type: "string",
        format: "email",
        pattern: "^(?:a.*)$",
        default: "a@example.com",
        "x-kind": "TEXT",
      },
      h: {
        title: "H",
        type: "array",
        items: { type: "string", enum: ["a b", "c"] },
        uniqueItems: true,
        "x-kind": "CHOICES",
      },
      rows: { title: "Rows", type: "array", minItems: 1, items: row, "x-kind": "LIST" },
    },
    required: ["rows"],
    additionalProperties: false,
  });
});
