import { createHash } from "node:crypto";
import { withSuffix, type OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { kindOf, relativeTarget, type Relationship } from "../../../package/relationships.js";
import { serialize, XML_DECLARATION } from "../../../package/xml/serialize.js";
import { walk, type XmlElement } from "../../../package/xml/tree.js";

/** Word lets several places use one of these. A chart or an embedded object needs a part of its own. */
const SHAREABLE = new Set(["image", "hdphoto", "header", "footer"]);

/** Brings the parts that a record's text refers to into the combined file, equal ones only once. */
export class CarriedParts {
  /** Of all that was added, unpacked. */
  bytes = 0;
  #count = 0;
  readonly #byContent = new Map<string, Part>();
  readonly #links = new Map<string, Map<string, Relationship>>();

  constructor(private readonly result: OfficePackage) {}

  /**
   * Points the relationship ids below `holder`, which were those of `from`, at relationships of the part `to`.
   * `adapt` makes a header or footer fit for the combined file.
   */
  relink(holder: XmlElement, source: OfficePackage, from: Part, to: string, adapt: Adapter): void {
    const links = new Map(source.relationships(from.name).map((link) => [link.id, link]));
    const carried = new Map<Part, Part>();
    walk(holder, ({ attributes }) => {
      for (const name in attributes) {
        const link = (name.startsWith("r:") || name === "o:relid") && links.get(attributes[name]!);
        if (link) attributes[name] = this.relate(to, this.#carry(link, source, from, to, adapt, carried));
      }
    });
  }

  /** The id under which the part `from` holds the link. */
  relate(from: string, link: Relationship): string {
    const links = this.#links.get(from) ?? new Map(this.result.relationships(from).map((own) => [own.id, own]));
    this.#links.set(from, links);
    const key = `${link.type} ${link.target}`;
    if (!links.has(key)) links.set(key, { ...link, id: `rIdRecord${links.size}` });
    return links.get(key)!.id;
  }

  finish(): void {
    for (const [from, links] of this.#links) this.result.setRelationships(from, [...links.values()]);
  }

  #carry(
    link: Relationship,
    source: OfficePackage,
    from: Part,
    to: string,
    adapt: Adapter,
    carried: Map<Part, Part>,
  ): Relationship {
    const part = source.targetOf(from.name, link);
    if (!part) return link;
    return {
      ...link,
      target: relativeTarget(to, (carried.get(part) ?? this.#copy(part, kindOf(link), source, adapt, carried)).name),
    };
  }

  #copy(part: Part, kind: string, source: OfficePackage, adapt: Adapter, carried: Map<Part, Part>): Part {
    // Set early, since parts may refer to each other.
    carried.set(part, part);
    const links = source
      .relationships(part.name)
      .map((link) => this.#carry(link, source, part, part.name, adapt, carried));
    const isStory = kind === "header" || kind === "footer";
    const isShareable = SHAREABLE.has(kind) && !(isStory && adapt.isPerRecord(part));
    const key = isShareable && createHash("sha256").update(part.bytes).update(JSON.stringify(links)).digest("base64");
    let copy = key ? this.#byContent.get(key) : undefined;
    if (!copy) {
      this.#count++;
      const name = this.result.unusedName(withSuffix(part.name, `-record${this.#count}`));
      if (isStory) adapt.story(part.edit());
      const bytes = isStory ? Buffer.from(XML_DECLARATION + serialize(part.root)) : part.bytes;
      copy = this.result.add(name, part.contentType, bytes, isStory ? undefined : part.packed);
      if (links.length > 0) this.result.setRelationships(name, links);
      if (key) this.#byContent.set(key, copy);
      this.bytes += bytes.length;
    }
    carried.set(part, copy);
    return copy;
  }
}

export interface Adapter {
  /** True when the header would read differently in each record, though its XML is the same. */
  isPerRecord(part: Part): boolean;
  story(root: XmlElement): void;
}
