import { strFromU8, unzipSync } from "fflate";

/** The elements below `parent` with this local name, whatever their namespace. */
export function all(parent: Element | undefined, name: string): Element[] {
  return [...(parent?.getElementsByTagNameNS("*", name) ?? [])];
}

export function first(parent: Element | undefined, name: string): Element | undefined {
  return parent?.getElementsByTagNameNS("*", name)[0];
}

export function attribute(node: Element | undefined, name: string): string | undefined {
  return node?.getAttribute(name) ?? undefined;
}

export function isOn(flag: string | undefined): boolean {
  return flag === "1" || flag === "true";
}

/** The parts of a zipped Office file. */
export class Package {
  readonly #files: Record<string, Uint8Array>;

  constructor(zip: Uint8Array) {
    this.#files = unzipSync(zip);
  }

  bytes(name: string | undefined): Uint8Array | undefined {
    return this.#files[name ?? ""];
  }

  root(name: string | undefined): Element | undefined {
    const bytes = this.bytes(name);
    return bytes && new DOMParser().parseFromString(strFromU8(bytes), "application/xml").documentElement;
  }

  /** The part that `owner` refers to by this id, or as this kind of relationship. */
  related(owner: string, idOrKind: string | undefined): string | undefined {
    const relationship = all(this.root(owner.replace(/[^/]*$/, "_rels/$&.rels")), "Relationship").find(
      (node) => attribute(node, "Id") === idOrKind || attribute(node, "Type")?.endsWith(`/${idOrKind}`),
    );
    return (
      relationship && decodeURI(new URL(attribute(relationship, "Target") ?? "", `file:///${owner}`).pathname.slice(1))
    );
  }
}
