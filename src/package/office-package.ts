import { getOrAdd } from "../collections/get-or-add.js";
import { DocgateError } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import { Part } from "./part.js";
import {
  kindOf,
  readRelationships,
  RELATIONSHIPS_TYPE,
  relationshipsPartOf,
  relationshipsXml,
  relativeTarget,
  resolveTarget,
  type Relationship,
} from "./relationships.js";
import { NAMESPACES, STRICT, STRICT_NAMESPACES } from "./xml/namespaces.js";
import { declarationOf, prefixOf } from "./xml/prefixes.js";
import type { XmlElement } from "./xml/tree.js";
import type { Packed } from "./zip/entry.js";

/** Part names are compared without case, and producers disagree on percent-encoding. */
export function keyOf(name: string): string {
  try {
    return decodeURIComponent(name).toLowerCase();
  } catch {
    return name.toLowerCase();
  }
}

/** A part's name with `suffix` before its extension, in place of any number there. */
export function withSuffix(name: string, suffix: string): string {
  return name.replace(/\d*(\.[^./]*)?$/, `${suffix}$1`);
}

/** The parts of an Office file, zipped or Flat OPC. `[Content_Types].xml` is not among them: each part knows its type. */
export class OfficePackage {
  readonly #parts = new Map<string, Part>();
  readonly #relationships = new Map<string, readonly Relationship[]>();

  /** The `[Content_Types].xml` that it came with, until a part is added or retyped. */
  contentTypes: Part | undefined;

  constructor(readonly limits: Limits) {}

  get parts(): Part[] {
    return [...this.#parts.values()];
  }

  get main(): Part {
    const [main] = this.related("", "officeDocument");
    if (main) return main;
    throw new DocgateError("UNSUPPORTED_FORMAT", "The file holds no Word document. Upload the .docx that Word saves.");
  }

  /** True for ISO 29500 Strict, which has namespaces and relationship types of its own. */
  get isStrict(): boolean {
    const { name, attributes } = this.main.root;
    return attributes[declarationOf(prefixOf(name))]?.startsWith(STRICT) ?? false;
  }

  /** The whole type of a relationship such as `image`. */
  relationshipType(kind: string): string {
    return `${this.isStrict ? STRICT_NAMESPACES.r : NAMESPACES.r}/${kind}`;
  }

  part(name: string): Part | undefined {
    return this.#parts.get(keyOf(name));
  }

  /** Adds a part, or replaces the one of that name. */
  add(name: string, contentType: string, content: Buffer | XmlElement, packed?: Packed): Part {
    const part = new Part(name, contentType, content, this.limits, packed);
    if (this.part(name)?.contentType !== contentType) this.contentTypes = undefined;
    this.#parts.set(keyOf(name), part);
    return part;
  }

  remove(name: string): void {
    this.#parts.delete(keyOf(name));
    this.#parts.delete(keyOf(relationshipsPartOf(name)));
    this.#relationships.delete(keyOf(name));
    this.contentTypes = undefined;
  }

  /** `name`, with a number before its extension if it is taken. */
  unusedName(name: string): string {
    let candidate = name;
    for (let number = 1; this.part(candidate); number++) candidate = withSuffix(name, String(number));
    return candidate;
  }

  /** The relationships of a part, or of the package when `source` is "". */
  relationships(source: string): readonly Relationship[] {
    return getOrAdd(this.#relationships, keyOf(source), () => {
      const part = this.part(relationshipsPartOf(source));
      return part ? readRelationships(part.root) : [];
    });
  }

  setRelationships(source: string, relationships: readonly Relationship[]): void {
    this.#relationships.set(keyOf(source), relationships);
    this.add(relationshipsPartOf(source), RELATIONSHIPS_TYPE, Buffer.from(relationshipsXml(relationships)));
  }

  /** Adds a relationship to a part or a URL and returns its id. `kind` is `image`, `hyperlink`, … or a whole type. */
  relate(source: string, kind: string, target: Part | string): string {
    const existing = this.relationships(source);
    const ids = new Set(existing.map(({ id }) => id));
    let number = existing.length + 1;
    while (ids.has(`rId${number}`)) number++;
    const external = typeof target === "string";
    const relationship = {
      id: `rId${number}`,
      type: kind.includes("/") ? kind : this.relationshipType(kind),
      target: external ? target : relativeTarget(source, target.name),
      external,
    };
    this.setRelationships(source, [...existing, relationship]);
    return relationship.id;
  }

  targetOf(source: string, { target, external }: Relationship): Part | undefined {
    return external ? undefined : this.part(resolveTarget(source, target));
  }

  /** The parts that `source` refers to as `styles`, `header`, …, or without a `kind` in any way. */
  related(source: string, kind: string | RegExp = /^/): Part[] {
    const matches = (own: string): boolean => (typeof kind === "string" ? own === kind : kind.test(own));
    const matching = this.relationships(source).filter((relationship) => matches(kindOf(relationship)));
    return [...new Set(matching.flatMap((relationship) => this.targetOf(source, relationship) ?? []))];
  }
}
