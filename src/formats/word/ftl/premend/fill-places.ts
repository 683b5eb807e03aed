import { DocgateError } from "../../../../errors/docgate-error.js";
import type { Limits } from "../../../../errors/limits.js";
import type { Tag } from "../../../../language/syntax.js";
import { become } from "../../../../package/xml/editing.js";
import { NAMESPACES } from "../../../../package/xml/namespaces.js";
import { serialize } from "../../../../package/xml/serialize.js";
import {
  child,
  descendants,
  elementsOf,
  removeChildren,
  rewrite,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { tagNode } from "../../../program/nodes.js";
import { Draft } from "../../typed/draft/draft.js";
import { mendNesting } from "../../wordml/mend/mend-nesting.js";
import { convertContent, PLACE_HOLDER } from "../../wordml/word2003/content.js";
import { Conversion } from "../../wordml/word2003/conversion.js";
import { expandText } from "../output/expand-text.js";
import { parseOutput } from "../output/parse-output.js";
import { propertiesIsland, textIsland } from "./islands.js";
import type { Island, Skeleton } from "./skeleton.js";
import { Unsuited } from "./unsuited.js";

const HINTS = /<wx:[^>]*\/>|\swx:[\w-]+="[^"]*"/g;
/** Puts tags and islands into the stories. Returns the element or island that holds each of them. */
export function fillPlaces(
  draft: Draft,
  places: Skeleton["places"],
  mend: (xml: string) => string | undefined,
): Map<Tag | Island, unknown> {
  const homes = new Map<Tag | Island, unknown>();
  const fill = (holder: XmlElement, parent: XmlElement): XmlElement[] => {
    const place = places[Number(holder.attributes[PLACE_HOLDER])]!;
    if (homes.has(place)) throw new Unsuited();
    homes.set(place, parent);
    if (!("tokens" in place)) return [tagNode(place)];
    for (const token of place.tokens) if (token.type === "tag") homes.set(token, place);
    if (place.name === "w:t") return [textIsland(place)];
    // Mending has given a table the properties that it seemed to lack.
    const standIn = child(parent, place.name);
    if (standIn) become(standIn, () => propertiesIsland(place, mend));
    return standIn ? [] : [propertiesIsland(place, mend)];
  };
  for (const { root } of draft.stories) {
    for (const body of root === draft.main.root ? elementsOf(root, "w:body") : [root]) {
      rewrite(body, (node, parent) => (node.name === PLACE_HOLDER ? fill(node, parent) : undefined));
    }
  }
  removeChildren(draft.main.root, PLACE_HOLDER);
  const roots = draft.package
    ? draft.package.parts.filter((part) => !part.isPristine).map((part) => part.root)
    : [draft.main.root];
  if (roots.some((root) => descendants(root, PLACE_HOLDER).length > 0)) throw new Unsuited();
  return homes;
}

/** Makes the function that mends one set of properties as the whole output would be, or returns undefined. */
export function propertyMender(converts: boolean, limits: Limits): (xml: string) => string | undefined {
  return (xml) => {
    try {
      const plain = xml.replace(HINTS, "");
      // Another prefix may be declared in the template, or not.
      if (/[<\s](?!w:)\w+:[\w-]+[\s=/>]/.test(plain)) return undefined;
      const holder = parseOutput(`<holder xmlns:w="${NAMESPACES.w}">${plain}</holder>`, () => "", limits);
      expandText(holder);
      mendNesting(holder);
      if (holder.children.length > 1) return undefined;
      return (converts ? convertContent(holder, new Conversion(holder, limits, convertContent)) : holder.children)
        .map(serialize)
        .join("");
    } catch (error) {
      if (error instanceof DocgateError) return undefined;
      throw error;
    }
  };
}
