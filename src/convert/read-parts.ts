import { allFieldsIn } from "../formats/word/wordml/field-codes.js";
import { mendNesting } from "../formats/word/wordml/mend/mend-nesting.js";
import { STORY_KINDS } from "../formats/word/wordml/word-parts.js";
import type { OfficePackage } from "../package/office-package.js";
import type { Part } from "../package/part.js";
import { child, descendants, elementsOf, localName } from "../package/xml/tree.js";
import { arrangeBlocks } from "./document/blocks.js";
import { findTags, joinParagraphs, paragraphsOf, tagsInPlaces, textOfParagraph } from "./document/paragraphs.js";
import { fitToPlace, plainPlacesOf, propertyPlace } from "./document/plain-places.js";
import { refuseUnfinishedTags } from "./document/unfinished-tags.js";
import type { DialectReader, Paragraph, ReadOptions, Step, Tag } from "./model.js";

export interface Reading extends ReadOptions {
  reader: DialectReader;
  pattern: RegExp;
  /** The source of a pattern for how a tag starts. */
  opener: string;
}

export interface ReadPart {
  part: Part;
  paragraphs: Paragraph[];
  steps: Step[];
}

function storiesOf(file: OfficePackage): { part: Part; name: string }[] {
  const others = STORY_KINDS.flatMap((name) => file.related(file.main.name, name).map((part) => ({ part, name })));
  return [{ part: file.main, name: "body" }, ...others];
}

/** The paragraphs and field instructions, a line each. */
export function textOfFile(file: OfficePackage): string {
  const lines = storiesOf(file).flatMap(({ part: { root } }) => [
    ...descendants(root, "w:p").map(textOfParagraph),
    ...allFieldsIn(root).map(({ instruction }) => instruction),
  ]);
  return lines.join("\n");
}

function stepsOf(tags: readonly Tag[], reading: Reading): Step[] {
  const steps = reading.reader.read(tags, reading);
  for (const step of steps) fitToPlace(step, reading.reader);
  arrangeBlocks(steps);
  return steps;
}

function readStory(file: OfficePackage, part: Part, name: string, reading: Reading): ReadPart {
  const { reader, pattern, opener } = reading;
  const root = part.edit();
  const start = new RegExp(opener, "u");
  // Raw XML can leave a block inside a paragraph, whose tags would then be found in both.
  if (descendants(root, "w:p").some((node) => child(node, "w:tbl") ?? child(node, "w:p"))) mendNesting(root);
  reader.prepare?.(root);
  joinParagraphs(root, reader, (text) => start.test(text.replace(pattern, "")));
  const paragraphs = paragraphsOf(root, name);
  const steps = stepsOf(findTags(root, paragraphs, plainPlacesOf(file, part), pattern), reading);
  return { part, paragraphs, steps: [...steps, ...refuseUnfinishedTags(paragraphs, pattern, opener)] };
}

function readProperties(part: Part, reading: Reading): ReadPart {
  const tags = elementsOf(part.root).flatMap((node) => {
    const location = `document property "${localName(node.name)}"`;
    return tagsInPlaces([propertyPlace(node)], { node, ancestors: [node], location, text: "" }, reading.pattern);
  });
  return { part, paragraphs: [], steps: stepsOf(tags, reading) };
}

/** The steps of each part that can hold tags. */
export function readParts(file: OfficePackage, reading: Reading): ReadPart[] {
  return [
    ...storiesOf(file).map(({ part, name }) => readStory(file, part, name, reading)),
    ...file.related("", "core-properties").map((part) => readProperties(part, reading)),
  ];
}
