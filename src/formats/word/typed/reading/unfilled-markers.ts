import { kindOf } from "../../../../package/relationships.js";
import { descendants, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import { notFilled, TYPED_MARKER, UNFILLED_PARTS } from "../../../markers/unfilled-marker.js";
import { locationsIn } from "../../../program/nodes.js";
import { annotationType } from "../../wordml/ranges.js";
import type { Draft } from "../draft/draft.js";
import { ALT_TEXT_ATTRIBUTES } from "../draft/placeholder.js";

const PICTURE_MARKER = /@\{[^{}]{1,100}\}/;
const NO_PLACEHOLDER = "the alt text of a shape or of a group of several pictures";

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
    const [typed] = TYPED_MARKER.exec(text) ?? [];
    if (typed) draft.context.warnings.push(notFilled(typed, place, location));
  };
  const checkElement = (node: XmlElement, location: string): void => {
    const place = UNFILLED_ELEMENTS[annotationType(node) ?? node.name];
    const attribute = node.attributes["w:instr"] ?? node.attributes["w:displayText"];
    if (place) check(attribute ?? textOf(node), place, location);
    for (const name of ALT_TEXT_ATTRIBUTES[node.name] ?? [])
      check(PICTURE_MARKER.exec(node.attributes[name] ?? "")?.[0] ?? "", NO_PLACEHOLDER, location);
  };
  for (const { name, root } of draft.stories) {
    for (const [node, location] of locationsIn(root, "the document")) checkElement(node, location);
    for (const link of draft.package?.relationships(name) ?? []) {
      const place = UNFILLED_PARTS.get(kindOf(link));
      const part = place && draft.package!.targetOf(name, link);
      if (part) for (const paragraph of descendants(part.root, "w:p", "a:p")) check(textOf(paragraph), place, place);
    }
  }
}
