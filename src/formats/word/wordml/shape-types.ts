import { rewrite, type XmlElement } from "../../../package/xml/tree.js";

/** A part may define each type of VML shape only once. `defined` holds the ids that stand earlier in the part. */
export function dropRepeatedShapeTypes(root: XmlElement, defined = new Set<string>()): void {
  rewrite(root, ({ name, attributes: { id } }) => {
    if (name !== "v:shapetype" || !id) return undefined;
    if (defined.has(id)) return [];
    defined.add(id);
    return undefined;
  });
}
