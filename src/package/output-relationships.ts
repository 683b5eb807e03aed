import { relativeTarget, type Relationship } from "./relationships.js";

/** The relationships that one part of a document has come to need. Equal ones share an id. */
export class OutputRelationships {
  readonly list: Relationship[] = [];
  readonly #ids = new Map<string, string>();

  constructor(
    private readonly source: string,
    private readonly word: string,
  ) {}

  /** Returns the id of the relationship to the part of that name. */
  toPart(type: string, name: string): string {
    const key = `${type} ${name}`;
    return this.#ids.get(key) ?? this.#add(key, type, relativeTarget(this.source, name), false);
  }

  /** Returns the id of the relationship whose target is written just so. */
  toAddress(type: string, address: string, external: boolean): string {
    const key = `${type} ${address}`;
    return this.#ids.get(key) ?? this.#add(key, type, address, external);
  }

  /** An id for the next entry of the list. */
  freshId(): string {
    return `rId${this.word}${this.list.length + 1}`;
  }

  #add(key: string, type: string, target: string, external: boolean): string {
    const id = this.freshId();
    this.list.push({ id, type, target, external });
    this.#ids.set(key, id);
    return id;
  }
}
