import type { OfficePackage } from "../../../../package/office-package.js";
import type { Part } from "../../../../package/part.js";
import { kindOf, relativeTarget, type Relationship } from "../../../../package/relationships.js";
import { clone, findAll, localName, walk, type XmlElement } from "../../../../package/xml/tree.js";
import { packageDialect } from "../word-parts.js";
import { placeOf, type Rebind } from "./place.js";
import { translateDialect, translateUri } from "./translate-dialect.js";

const STORIES = new Set(["header", "footer"]);
const OFFICE_XML = /^application\/vnd\..*\+xml$/;

/** Copies the parts that imported markup refers to, and those that they refer to in turn. */
export class PartImporter {
  readonly #copies = new Map<Part, Part>();

  constructor(
    private readonly target: OfficePackage,
    private readonly source: OfficePackage,
    private readonly rebind: Rebind,
  ) {}

  /** Points the relationship ids below `holder`, which were those of `from`, at new relationships of `to`. */
  relink(holder: XmlElement, from: Part, to: Part): void {
    const references: [XmlElement, string][] = [];
    walk(holder, (node) => {
      for (const name in node.attributes) {
        if ((name.startsWith("r:") || name === "o:relid") && node.attributes[name]) references.push([node, name]);
      }
    });
    if (references.length === 0) return;
    const wanted = new Set(references.map(([node, name]) => node.attributes[name]));
    const used = this.source.relationships(from.name).filter(({ id }) => wanted.has(id));
    const drawings = used.flatMap((relationship) => this.#diagramDrawing(relationship, from, to));
    const drawingIds = new Set(drawings.map(([node, name]) => node.attributes[name]));
    used.push(...this.source.relationships(from.name).filter(({ id }) => drawingIds.has(id)));

    const ids = this.#append(
      to,
      used.flatMap((relationship) => this.#carry(relationship, from, to) ?? []),
    );
    for (const [node, name] of [...references, ...drawings]) {
      const id = ids.get(node.attributes[name]!);
      if (id) node.attributes[name] = id;
      else delete node.attributes[name];
    }
  }

  /** A SmartArt's data part names its picture by a relationship id of the story, not by one of its own. */
  #diagramDrawing(relationship: Relationship, from: Part, to: Part): [XmlElement, string][] {
    if (kindOf(relationship) !== "diagramData" || !this.#carry(relationship, from, to)) return [];
    const copy = this.#copies.get(this.source.targetOf(from.name, relationship)!);
    const extensions = copy ? findAll(copy.edit(), ({ name }) => localName(name) === "dataModelExt") : [];
    return extensions.map((node) => [node, "relId"]);
  }

  /** Adds relationships under unused ids, and returns those by the old ones. */
  #append(to: Part, added: Relationship[]): Map<string, string> {
    const existing = this.target.relationships(to.name);
    const taken = new Set(existing.map(({ id }) => id));
    const ids = new Map<string, string>();
    let number = 0;
    const renamed = added.map((relationship) => {
      do number++;
      while (taken.has(`rId${number}`));
      ids.set(relationship.id, `rId${number}`);
      return { ...relationship, id: `rId${number}` };
    });
    this.target.setRelationships(to.name, [...existing, ...renamed]);
    return ids;
  }

  /** The relationship as `to` would hold it. Undefined when it leads nowhere. */
  #carry(relationship: Relationship, from: Part, to: Part): Relationship | undefined {
    const type = translateUri(relationship.type, packageDialect(this.target));
    if (relationship.external || relationship.target.startsWith("#")) return { ...relationship, type };
    const original = this.source.targetOf(from.name, relationship);
    if (!original) return undefined;
    const copy = this.#copies.get(original) ?? this.#copy(original, kindOf(relationship));
    return { ...relationship, type, target: relativeTarget(to.name, copy.name) };
  }

  #copy(original: Part, kind: string): Part {
    const { target, source } = this;
    const { contentType } = original;
    const isTwin = (part: Part): boolean => part.contentType === contentType && part.bytes.equals(original.bytes);
    const twin = kind === "image" && target.parts.find(isTwin);
    if (twin) return twin;

    const name = target.unusedName(original.name);
    const isStory = STORIES.has(kind);
    const needsTranslation = packageDialect(target) !== packageDialect(source) && OFFICE_XML.test(contentType);
    const copy =
      isStory || needsTranslation
        ? target.add(name, contentType, clone(original.root))
        : target.add(name, contentType, original.bytes, original.packed);
    this.#copies.set(original, copy);
    if (needsTranslation) translateDialect(copy.root, packageDialect(target));
    if (isStory) this.rebind(copy.root, placeOf(original), placeOf(copy));
    else {
      const own = source.relationships(original.name).flatMap((inner) => this.#carry(inner, original, copy) ?? []);
      if (own.length > 0) target.setRelationships(name, own);
    }
    return copy;
  }
}
