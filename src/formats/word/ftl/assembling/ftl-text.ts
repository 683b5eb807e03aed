import { Lines } from "./lines.js";

/** A stretch of one file. */
export interface Excerpt {
  text: string;
  /** Starts its locations, such as `included "row", `. */
  prefix: string;
  lines: Lines;
  /** Into its file. */
  offset: number;
}

export function wholeFile(text: string, prefix = ""): Excerpt {
  return { text, prefix, lines: new Lines(text), offset: 0 };
}

/** An .ftl that may be put together from several files, and still knows where each character came from. */
export class FtlText {
  readonly text: string;
  readonly lines: Lines;
  readonly #starts: number[] = [];

  constructor(private readonly excerpts: readonly Excerpt[]) {
    let text = "";
    for (const excerpt of excerpts) {
      this.#starts.push(text.length);
      text += excerpt.text;
    }
    this.text = text;
    this.lines = new Lines(text);
  }

  placeOf(offset: number): string {
    const index = this.#starts.findLastIndex((start) => start <= offset);
    const { prefix, lines, offset: skipped } = this.excerpts[index]!;
    return prefix + lines.placeOf(skipped + offset - this.#starts[index]!);
  }

  /** Turns a line and column of the whole text into those of its own file. */
  relocate(holder: { location?: string }): void {
    if (holder.location?.startsWith("line ")) {
      holder.location = this.placeOf(this.lines.offsetOf(holder.location));
    }
  }
}
