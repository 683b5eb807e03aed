import type { Problem } from "../../../../errors/docgate-error.js";
import type { Span } from "../../../../language/marker-scanner.js";
import { kindOf } from "../../../../package/relationships.js";
import { descendants, isElement, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Annotated } from "../../../shared/nodes.js";
import { annotationType } from "../../wordml/ranges.js";
import type { Draft } from "../draft/draft.js";
import { ALT_TEXT_ATTRIBUTES } from "../draft/placeholder.js";

const FULL_WIDTH = /([＄＃＠][{｛]|[$#@]｛)[^{}｛｝]{1,100}[}｝]/g;
const OTHER_ENGINES = /\{\{?\s*([\p{L}_][\p{L}\p{N}_.-]{0,100})\s*\}\}?/gu;
const MARKER = /[$#@]\{[^{}]{1,100}\}/;
const PICTURE_MARKER = /@\{[^{}]{1,100}\}/;
const NO_PLACEHOLDER = "the alt text of a shape or of a group of several pictures";
const MOST_OF_A_KIND = 20;

/** Gathers what looks like a marker but is none. */
export class LikelyMistakes {
  readonly #fullWidth: Problem[] = [];
  readonly #otherEngines: Problem[] = [];
  #sawMarker = false;

  read(text: string, spans: readonly Span[], location: string): void {
    this.#sawMarker ||= spans.length > 0;
    for (const [typed] of text.matchAll(FULL_WIDTH)) {
      const message = `${typed} has full-width signs, so it is not filled. Type ${typed.normalize("NFKC")} instead.`;
      this.#fullWidth.push({ code: "FULL_WIDTH_MARKER", message, location });
    }
    for (const [typed, name] of text.matchAll(OTHER_ENGINES)) {
      const message = `${typed} is not a marker, and the template has none. Type \${${name}} to make it a field.`;
      this.#otherEngines.push({ code: "NOT_A_MARKER", message, location });
    }
  }

  get warnings(): Problem[] {
    return [
      ...this.#fullWidth.slice(0, MOST_OF_A_KIND),
      ...(this.#sawMarker ? [] : this.#otherEngines.slice(0, MOST_OF_A_KIND)),
    ];
  }
}

const UNFILLED_PARTS: Record<string, string> = {
  comments: "a comment",
  chart: "a chart",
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
      if (part) for (const paragraph of paragraphsOf(part.root)) check(textOf(paragraph), place, place);
    }
  }
}

/** Paragraphs, and the values that a chart holds. */
function paragraphsOf(root: XmlElement): XmlElement[] {
  return descendants(root, "w:p", "a:p", root.name.replace(/[^:]*$/, "v"));
}
