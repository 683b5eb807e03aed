import { limitExceeded, type Limits } from "../errors/limits.js";
import type { OfficePackage } from "./office-package.js";
import type { OutputPart } from "./output-part.js";
import type { Packed } from "./zip/entry.js";
import { splice } from "./zip/splice.js";

const LONGEST_REMEMBERED = 16 * 1024;

/** What all the documents of one template share while they are written. */
export class OutputBasis {
  /** It marks new names and ids. The template has not used it so, even if it is a generated document itself. */
  readonly word: string = "gen";
  readonly #lastPacked = new Map<string, { text: string; packed: Packed }>();

  /** `texts` may hold further names and ids that are taken. */
  constructor(
    private readonly limits: Limits,
    source?: OfficePackage,
    texts: readonly string[] = [],
  ) {
    const names = source?.parts.flatMap(({ name }) => [name, ...source.relationships(name).map(({ id }) => id)]);
    const taken = [...(names ?? []), ...texts].join(" ");
    while (new RegExp(`(-|_|rId)${this.word}\\d`, "i").test(taken)) this.word += "x";
  }

  readonly checkSize = (bytes: number): void => {
    const { limits } = this;
    if (bytes > limits.documentBytes) throw limitExceeded(limits, "documentBytes", "The document is too large");
  };

  /**
   * Small parts, such as lists of relationships, mostly come out as they did for the last document, or as they did for
   * another copy in this one. `packedTexts` gathers those of this document.
   */
  pack({ name, content }: OutputPart, packedTexts: Map<string, Packed>): Packed | Promise<Packed> {
    if (!Array.isArray(content)) return content;
    const [text] = content;
    if (content.length > 1 || typeof text !== "string" || text.length > LONGEST_REMEMBERED) return splice(content);
    const last = this.#lastPacked.get(name);
    if (last?.text === text) return last.packed;
    const mayRecur = name.endsWith(".rels");
    const packed = (mayRecur && packedTexts.get(text)) || splice(content);
    if (packed instanceof Promise) return packed;
    if (mayRecur) packedTexts.set(text, packed);
    if (!name.includes(`-${this.word}`)) this.#lastPacked.set(name, { text, packed });
    return packed;
  }
}
