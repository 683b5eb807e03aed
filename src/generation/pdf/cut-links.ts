import { localName, rewrite, type XmlElement } from "../../package/xml/tree.js";

/** What becomes of the references to a relationship: dropped, or renamed on the elements that may use it. */
export type Redirects = ReadonlyMap<string, { id: string; users: RegExp } | undefined>;

// By local name, so that no choice of namespace hides one.
const LINKING_ELEMENTS =
  "altChunk|subDoc|OLEObject|objectLink|objectEmbed|oleObj|control|movie|contentPart|externalData|" +
  "videoFile|audioFile|quickTimeFile|mailMerge|attachedTemplate|frameset|svgBlip|svg";
const LINKING_ATTRIBUTES = "link|href|althref|src|pict";

const IS_LINKING_ELEMENT = new RegExp(`^(${LINKING_ELEMENTS})$`);
const IS_LINKING_ATTRIBUTE = new RegExp(`^(${LINKING_ATTRIBUTES})$`);

/** Matches the text of any XML in which `cutLinks` would find something without redirects. */
export const MAY_HOLD_LINKS = new RegExp(`[<:](${LINKING_ELEMENTS})[\\s/>]|[\\s:](${LINKING_ATTRIBUTES})\\s*=`);

/** Removes the markup that names a file or an address. An embedded object keeps its picture. */
export function cutLinks(root: XmlElement, redirects: Redirects): void {
  rewrite(root, (node) => {
    const name = localName(node.name);
    if (IS_LINKING_ELEMENT.test(name)) return [];
    for (const [attribute, value] of Object.entries(node.attributes)) {
      if (attribute.startsWith("xmlns:")) continue;
      if (IS_LINKING_ATTRIBUTE.test(localName(attribute))) delete node.attributes[attribute];
      else if (attribute.startsWith("r:") && redirects.has(value)) {
        const redirect = redirects.get(value);
        if (redirect?.users.test(name)) node.attributes[attribute] = redirect.id;
        else delete node.attributes[attribute];
      }
    }
    return undefined;
  });
}
