import type { Picture } from "../../../../pictures/picture.js";
import type { DocumentOptions, Source } from "../../../contract/source.js";
import type { WordFile } from "../../wordml/open.js";

/** The elements that stand in the output for a picture and for an included body. */
export const PICTURE_SLOT = "docgate-picture";
export const INCLUSION_SLOT = "docgate-inclusion";

/** What one document gathers while its program runs. */
export class FtlState {
  readonly pictures: (() => Picture | Promise<Picture>)[] = [];
  /** The documents that the includes have made. Each is told whether its place can have footnotes. */
  readonly inclusions: ((keepsNotes: boolean) => Promise<WordFile>)[] = [];
  /** Whether one of them has contents or page references. Known once they are placed. */
  includesPageNumbers = false;
  readonly #runs: [source: Source<unknown>, state: unknown][] = [];
  /** Each state inherits from the one before what was drawn for it. */
  readonly #latest: Map<Source<unknown>, unknown>;

  constructor(
    previous?: FtlState,
    /** For the documents of its includes. */
    readonly options?: DocumentOptions,
  ) {
    this.#latest = new Map(previous ? previous.#latest : []);
  }

  /** Starts another document of an included template. */
  enter(source: Source<unknown>): unknown {
    const state = source.begin(this.#latest.get(source), undefined, this.options);
    this.#latest.set(source, state);
    this.#runs.push([source, state]);
    return state;
  }

  /** A macro of an included template may be called before its include has run. */
  stateOf(source: Source<unknown>): unknown {
    return this.#latest.get(source) ?? this.enter(source);
  }

  prepareRerun(): Promise<void> | undefined {
    const preparing = this.#runs.flatMap(([source, state]) => source.prepareRerun?.(state) ?? []);
    return preparing.length > 0 ? Promise.all(preparing).then(() => undefined) : undefined;
  }
}

export function slot(name: string, index: number): string {
  return `<${name} index="${index}"/>`;
}
