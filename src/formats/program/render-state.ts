import { getOrAdd } from "../../collections/get-or-add.js";
import type { OutputBasis } from "../../package/output-basis.js";
import { OutputPackage } from "../../package/output-package.js";
import type { FreshText } from "../../package/zip/fresh-text.js";

/** What a template has taken already, so that nothing new collides with it. */
export interface Reserved {
  ids: ReadonlySet<number>;
  basis: OutputBasis;
}

/** A picture or file that had to be made outside the program, or why that failed. */
export type Drawn = object | Error;

type Key = string | object;

interface Recalled {
  create: () => unknown;
  memory: unknown;
}

const remember = (create: () => unknown): Recalled => ({ create, memory: create() });

/** What one document gathers while its program runs. */
export class RenderState {
  /** The program's output, segment by segment. */
  readonly segments: FreshText[] = [];
  /** The part that is being written, to which new relationships belong. */
  part = "";
  /** The parts and relationships that it adds to the template's. */
  readonly output: OutputPackage;
  /** What the program asked for and is not drawn yet. It runs again once that is. */
  readonly wanted = new Map<Key, () => Promise<object>>();
  readonly #memory = new Map<() => unknown, Recalled>();
  #latest: Recalled | undefined;
  #lastId = 0;

  constructor(
    readonly reserved: Reserved,
    readonly drawn: Map<Key, Drawn> = new Map(),
    readonly forZip = false,
    readonly picturePpi?: number,
  ) {
    this.output = new OutputPackage(reserved.basis, () => this.freshId());
  }

  /** This document's own instance of what `create` makes. The function is the key. */
  recall<Memory>(create: () => Memory): Memory {
    // Every cell of a workbook asks for the same one.
    if (this.#latest?.create !== create) this.#latest = getOrAdd(this.#memory, create, remember);
    return this.#latest.memory as Memory;
  }

  /** A number that no drawing, bookmark or content control has. */
  freshId(): number {
    do this.#lastId++;
    while (this.reserved.ids.has(this.#lastId));
    return this.#lastId;
  }

  /** The id by which the current part refers to a part or, when external, a URL. */
  relate(type: string, target: string, external: boolean): string {
    const relationships = this.output.relationshipsOf(this.part);
    return external ? relationships.toAddress(type, target, true) : relationships.toPart(type, target);
  }

  /** Renders content that belongs to another part. */
  within(part: string, render: () => string): string {
    const outer = this.part;
    this.part = part;
    const output = render();
    this.part = outer;
    return output;
  }

  /** What `draw` makes, or undefined until the next run. */
  draw<Made extends object>(key: Key, draw: () => Promise<Made>): Made | Error | undefined {
    const drawn = this.drawn.get(key) as Made | Error | undefined;
    if (!drawn) this.wanted.set(key, draw);
    return drawn;
  }

  async drawWanted(): Promise<void> {
    for (const [key, draw] of this.wanted) this.drawn.set(key, await draw().catch((error: Error) => error));
  }
}
