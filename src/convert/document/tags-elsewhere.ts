import { findFieldCodes } from "../../formats/word/wordml/field-codes.js";
import { storyParts } from "../../formats/word/wordml/word-parts.js";
import type { OfficePackage } from "../../package/office-package.js";
import { kindOf } from "../../package/relationships.js";
import { descendants, elementsOf, textOf } from "../../package/xml/tree.js";
import type { Place } from "../places.js";

const GUID = /[\dA-F]{8}-[\dA-F]{4}-/i;

/** The tags in link addresses, charts and document properties, which are left as they are. */
export function tagsElsewhere(file: OfficePackage, pattern: RegExp): Place[] {
  const stories = storyParts(file);
  const addresses = stories.flatMap(({ name, root }) => [
    ...file.relationships(name).flatMap((link) => (kindOf(link) === "hyperlink" ? decoded(link.target) : [])),
    ...findFieldCodes(root).flatMap(({ instruction }) =>
      /^\s*HYPERLINK/i.test(instruction) ? decoded(instruction) : [],
    ),
  ]);
  const charts = stories.flatMap(({ name }) => file.related(name, "chart"));
  const texts = {
    "a link's address": addresses,
    "a chart": charts.flatMap(({ root }) => descendants(root, "a:p", "c:v").map(textOf)),
    "a document property": file.related("", "core-properties").flatMap(({ root }) => elementsOf(root).map(textOf)),
  };
  return Object.entries(texts).flatMap(([location, own]) =>
    own
      .flatMap((text) => text.match(pattern) ?? [])
      .filter((original) => !GUID.test(original))
      .map((original): Place => ({
        status: "NOT_CARRIED",
        location,
        original,
        converted: original,
        note: "type its marker there by hand",
      })),
  );
}

/** Word writes the braces in an address as `%7b` and `%7d`. */
function decoded(address: string): string {
  return address.replace(/%(20|7b|7d|25|2b)/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
