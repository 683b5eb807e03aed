import { expect, it } from "vitest";
import { convert } from "../../src/index.js";
import { docxWith, field, p } from "../support/word.js";

it("reports the tags in link addresses, which it does not carry", async () => {
  const links = [["rIdLink", "hyperlink", "https://example.com/%7bid%7d", true]];
  const file = docxWith({ links }, "Dear {name}", p(field('HYPERLINK "https://example.com/{page}"', "more")));
  const { places, isComplete } = await convert(file, { from: "docxtemplater" });
  const left = places.filter(({ status }) => status === "NOT_CARRIED");
  expect([left.map(({ location, original }) => `${location}: ${original}`), isComplete]).toEqual([
    ["a link's address: {id}", "a link's address: {page}"],
    false,
  ]);
});
