import type { Problem } from "../../../errors/docgate-error.js";
import { Warnings } from "../../../errors/warnings.js";

/** Takes something that bears on the page and is not understood, in an author's words, such as "an equation". */
export type Tell = (what: string) => void;

/** Collects what keeps a document from being drawn, and what its author should know. Each is kept once. */
export class Findings {
  readonly #places = new Map<string, string>();
  readonly #warnings = new Map<string, Problem>();

  tell(what: string, location: string): void {
    if (!this.#places.has(what)) this.#places.set(what, location);
  }

  warn(code: string, message: string, location: string): void {
    if (!this.#warnings.has(message)) this.#warnings.set(message, { code, message, location });
  }

  include(other: Findings): void {
    for (const [what, location] of other.#places) this.tell(what, location);
    for (const { code, message, location } of other.#warnings.values()) this.warn(code, message, location!);
  }

  get unknown(): Problem[] {
    return Array.from(this.#places, ([what, location]) => ({
      code: "NOT_DRAWN",
      message: `The built-in PDF engine does not draw ${what}.`,
      location,
    }));
  }

  get warnings(): Problem[] {
    const warnings = new Warnings();
    for (const warning of this.#warnings.values()) warnings.add(warning);
    return warnings.all;
  }
}

const IN_WORDS: [names: RegExp, what: string][] = [
  [/^m:/, "an equation"],
  [/^cx?:chart$/, "a chart"],
  [/^dgm:/, "SmartArt"],
  [/^(w|w14):contentPart$/, "handwriting"],
  [/^w:(altChunk|subDoc)$/, "a document that Word inserts on opening"],
  [/^w:ruby$/, "a phonetic guide"],
  [/^w:(bidi|bidiVisual|rtl|dir|bdo)$/, "right-to-left text"],
  [/^w:(emboss|imprint|outline|shadow)$|^w14:(glow|shadow|reflection|text\w+|scene3d|props3d)$/, "a text effect"],
  [/^w14:(numForm|numSpacing|stylisticSets|cntxtAlts)$/, "an OpenType feature"],
  [/^w:em$/, "an emphasis mark"],
  [/^w:fitText$|^w:tcFitText$/, "text that is fitted to a width"],
  [/^w:eastAsianLayout$/, "combined or turned East Asian characters"],
  [/^w:lnNumType$/, "line numbers"],
  [/^w:tblCellSpacing$/, "spacing between the cells of a table"],
  [/^w:mirrorIndents$/, "mirrored indents"],
  [/^w:(printTwoOnOne|bookFold\w*Printing)$/, "two pages on a sheet"],
  [/^a:gradFill$/, "a gradient"],
  [/^a:pattFill$/, "a pattern"],
  [/^(a:\w+Shdw|v:shadow)$/, "a shadow"],
  [/^(a:(glow|softEdge|reflection|blur|sp3d|scene3d|effectDag)|o:extrusion)$/, "an effect on a shape or picture"],
  [/^a:(lum|grayscl|duotone|biLevel|clrChange)$/, "a recoloured picture"],
  [/^wps:linkedTxbx$/, "linked text boxes"],
];

/** What an author calls the thing that an element stands for. */
export function inWords(name: string): string {
  return IN_WORDS.find(([names]) => names.test(name))?.[1] ?? `the element ${name}`;
}

/** What a table has for a value of the file. A value that it lacks is told of, and gives undefined. */
export function lookUp<Value>(
  table: Readonly<Record<string, Value>>,
  value: string | undefined,
  what: string,
  tell: Tell,
): Value | undefined {
  if (value === undefined) return undefined;
  if (Object.hasOwn(table, value)) return table[value];
  tell(`${what} "${value}"`);
  return undefined;
}

/** The words of a list that is written as one text. */
export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}
