import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { render, warningsOf } from "../support/render.js";

const read = (end) => readFileSync(new URL(`../../examples/templates/expense-claim.${end}`, import.meta.url));

test("the expense claim has groups, colours and its total in words", async () => {
  const { fields, locale } = JSON.parse(String(read("settings.json")));
  expect(await warningsOf(read("docx"), { fields, locale })).toEqual([]);
  const result = await render(read("docx"), JSON.parse(String(read("data.json"))), { compile: { fields, locale } });
  expect(result.rows.slice(2, 6)).toEqual([
    ["Travel", "€85.50"],
    ["Train to Cork", "Approved", "€64.50"],
    ["Taxi to the hall", "Approved", "€21.00"],
    ["Meals", "€118.20"],
  ]);
  expect(result.values("w:color")).toEqual(["006400", "006400", "8B0000", "006400"]);
  expect(result.values("w:shd", "w:fill").filter((fill) => fill === "FFE4E1")).toHaveLength(1);
  expect(result.paragraphs.at(-1)).toMatch(/^Four hundred (and )?eighty-one euros? and seventy cents?$/);
});
