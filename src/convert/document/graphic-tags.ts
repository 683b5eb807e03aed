import { storyParts } from "../../formats/word/wordml/word-parts.js";
import type { OfficePackage } from "../../package/office-package.js";
import { descendants, textOf } from "../../package/xml/tree.js";
import type { Place } from "../places.js";

const GRAPHICS = [
  { kind: "chart", location: "a chart", note: "type its marker there by hand" },
  { kind: "diagramData", location: "SmartArt", note: "type its marker in a text box instead" },
];

/** The tags in charts and SmartArt, which are left as they are. */
export function graphicTags(file: OfficePackage, pattern: RegExp): Place[] {
  return GRAPHICS.flatMap(({ kind, location, note }) => {
    const parts = storyParts(file).flatMap(({ name }) => file.related(name, kind));
    const texts = parts.flatMap(({ root }) => descendants(root, "a:p", "c:v").map(textOf));
    const tags = texts.flatMap((text) => text.match(pattern) ?? []).filter((tag) => !tag.startsWith("["));
    return tags.map((original): Place => ({ status: "NOT_CARRIED", location, original, converted: original, note }));
  });
}
