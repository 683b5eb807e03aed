import { posix } from "node:path";
import { serialize, XML_DECLARATION } from "./xml/serialize.js";
import { element, elementsOf, localName, type XmlElement } from "./xml/tree.js";

export interface Relationship {
  id: string;
  type: string;
  /** As written: relative to the part, or a URL when external. */
  target: string;
  external: boolean;
}

export const RELATIONSHIPS_TYPE = "application/vnd.openxmlformats-package.relationships+xml";
const RELATIONSHIPS_START = `${XML_DECLARATION}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`;
const RELATIONSHIPS_END = "</Relationships>";

/** `styles`, `image`, `header`, …: the end of the type, which Strict and Transitional share. */
export function kindOf({ type }: Relationship): string {
  return type.slice(type.lastIndexOf("/") + 1);
}

/** The part that holds the relationships of `part`. The package itself is the part "". */
export function relationshipsPartOf(part: string): string {
  return posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
}

export function resolveTarget(part: string, target: string): string {
  return posix.resolve("/", posix.dirname(part), target.replaceAll("\\", "/")).slice(1);
}

export function relativeTarget(part: string, target: string): string {
  return posix.relative(posix.join("/", posix.dirname(part)), `/${target}`);
}

export function readRelationships(root: XmlElement): Relationship[] {
  return elementsOf(root)
    .filter(({ name }) => localName(name) === "Relationship")
    .map(({ attributes: { Id = "", Type = "", Target = "", TargetMode } }) => ({
      id: Id,
      type: Type,
      target: Target,
      external: TargetMode === "External",
    }));
}

function relationshipXml({ id, type, target, external }: Relationship): string {
  return serialize(
    element("Relationship", { Id: id, Type: type, Target: target, ...(external && { TargetMode: "External" }) }),
  );
}

export function relationshipsXml(relationships: readonly Relationship[]): string {
  return RELATIONSHIPS_START + relationships.map(relationshipXml).join("") + RELATIONSHIPS_END;
}
