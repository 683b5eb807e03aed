import { storyParts } from "../../formats/word/wordml/word-parts.js";
import type { OfficePackage } from "../../package/office-package.js";
import { descendants, textOf } from "../../package/xml/tree.js";
import type { Place } from "../places.js";

/** The tags in charts, SmartArt and WordArt, which are left as they are. */
export function graphicTags(file: OfficePackage, pattern: RegExp): Place[] {
  const stories = storyParts(file);
  const textsOf = (kind: string): string[] =>
    stories
      .flatMap(({ name }) => file.related(name, kind))
      .flatMap(({ root }) => descendants(root, "a:p", "c:v").map(textOf));
  const wordArt = stories.flatMap(({ root }) => descendants(root, "v:textpath"));
  const reported = (location: string, texts: string[], note: string): Place[] =>
    texts
      .flatMap((text) => text.match(pattern) ?? [])
      .filter((tag) => !tag.startsWith("["))
      .map((original) => ({ status: "NOT_CARRIED", location, original, converted: original, note }));
  const useTextBox = "type its marker in a text box instead";
  return [
    ...reported("a chart", textsOf("chart"), "type its marker there by hand"),
    ...reported("SmartArt", textsOf("diagramData"), useTextBox),
    ...reported(
      "WordArt or a watermark",
      wordArt.map(({ attributes }) => attributes["string"] ?? ""),
      useTextBox,
    ),
  ];
}
