import { kindOf } from "../../../../package/relationships.js";
import { descendants, isElement, textOf } from "../../../../package/xml/tree.js";
import type { Annotated } from "../../../program/nodes.js";
import { annotationType } from "../../wordml/ranges.js";
import type { Draft } from "../draft/draft.js";
import { ALT_TEXT_ATTRIBUTES } from "../draft/placeholder.js";

const MARKER = /[$#@]\{[^{}]{1,100}\}/;
const PICTURE_MARKER = /@\{[^{}]{1,100}\}/;
const NO_PLACEHOLDER = "the alt text of a shape or of a group of several pictures";

const UNFILLED_PARTS: Record<string, string> = {
  comments: "a comment",
  diagramData: "a SmartArt graphic",
};
const UNFILLED_ELEMENTS: Record<string, string> = {
  "m:oMath": "an equation",
  "w:instrText": "a field code",
  "w:fldSimple": "a field code",
  "w:ruby": "a phonetic guide with more than plain values",
  "w:listItem": "a drop-down's list",
  "Word.Comment": "a comment",
};

/** Warns of markers that are left where nothing is filled in. */
export function warnOfUnfilledMarkers(draft: Draft): void {
  const check = (text: string, place: string, location: string): void => {
    const [typed] = MARKER.exec(text) ?? [];
    if (typed) draft.warn("MARKER_NOT_FILLED", location, `${typed} stands in ${place}, where markers are not filled.`);
  };
  const visit = (node: Annotated, outer: string): void => {
    const location = node.location ?? outer;
    const place = UNFILLED_ELEMENTS[annotationType(node) ?? node.name];
    const attribute = node.attributes["w:instr"] ?? node.attributes["w:displayText"];
    if (place) check(attribute ?? textOf(node), place, location);
    for (const name of ALT_TEXT_ATTRIBUTES[node.name] ?? [])
      check(PICTURE_MARKER.exec(node.attributes[name] ?? "")?.[0] ?? "", NO_PLACEHOLDER, location);
    for (const inner of node.children) if (isElement(inner)) visit(inner, location);
  };
  for (const { name, root } of draft.stories) {
    visit(root, "the document");
    for (const link of draft.package?.relationships(name) ?? []) {
      const place = Object.hasOwn(UNFILLED_PARTS, kindOf(link)) && UNFILLED_PARTS[kindOf(link)];
      const part = place && draft.package!.targetOf(name, link);
      if (part) for (const paragraph of descendants(part.root, "w:p", "a:p")) check(textOf(paragraph), place, place);
    }
  }
}
