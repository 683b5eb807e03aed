import { getOrAdd } from "../../../../collections/get-or-add.js";
import type { Inline, TextStyle } from "../../../../pages/flow.js";
import type { FontRequest } from "../../../../pages/fonts/font-library.js";
import { symbolToUnicode } from "../../../../pages/fonts/symbols.js";
import type { Link } from "../../../../pages/frames.js";
import type { Story } from "../story.js";
import type { RunFormat } from "../styles/run-format.js";
import { bySlot, undrawnScript } from "./scripts.js";

const NOT_ASCII = /[^ -~]/;
const NOT_WESTERN = /[^ -~\xa0-\xac\xae-\xff–—‘’“”„•…€]/;
const charactersOf = (excluded: RegExp): string =>
  String.fromCharCode(...Array(0x2100).keys()).replace(new RegExp(excluded, "g"), "");
const [ASCII, WESTERN] = [charactersOf(NOT_ASCII), charactersOf(NOT_WESTERN)];
const ANY = /[^]/;
/** Marks of direction and the like, which left-to-right text does not need and fonts may lack. */
const INVISIBLE = /[\x7f-\x9f\u200e\u202a\u202c\u202d\u2066\u2068\u2069\ufeff]/g;
const EMOJI = /\p{Emoji_Presentation}|\ufe0f/u;
const SMALL_LETTERS = /([\p{Ll}][\p{Ll}\p{M}]*)/u;
const REPLACEMENTS = new WeakMap<FontRequest, string>();
const EXCEPTIONS = new WeakMap<RunFormat, RegExp>();

/** Collects the inlines of a paragraph, and sets its text in fonts. */
export class Line {
  inlines: Inline[] = [];
  link: Link | undefined;

  constructor(private readonly story: Story) {}

  add(inline: Inline): void {
    this.inlines.push(inline);
  }

  addTab(format: RunFormat): void {
    this.add({ type: "tab", style: format.style, link: this.link });
  }

  addText(text: string, format: RunFormat): void {
    this.story.tellAll(format.unknown);
    if (!getOrAdd(EXCEPTIONS, format, this.#exceptionsOf).test(text)) {
      this.#warnOfFace(format.request("ascii"), text);
      return this.#append(text, format.style);
    }
    const script = undrawnScript(text);
    if (script) return this.story.tell(script);
    const cleaned = text.replace(INVISIBLE, "").replace(/[\r\n\u2028\u2029]/g, " ");
    cleaned.split("\t").forEach((stretch, index) => {
      if (index > 0) this.addTab(format);
      for (const [part, slot] of bySlot(stretch, format)) this.#addCased(part, format, format.request(slot));
    });
  }

  /** Sets a text in one family, whatever its script. */
  addInFont(text: string, format: RunFormat, request: FontRequest, isSmallCapital = false): void {
    const { fonts } = this.story.definitions;
    const spelled = isSymbolFont(request) ? text.replace(/[^ ]/g, (sign) => inUnicode(request, sign)) : text;
    this.#warnOfFace(request, spelled);
    for (const piece of fonts.split(spelled, request)) {
      if (piece.isMissing) this.#tellOfMissing(piece.text);
      this.#append(piece.text, format.styleIn(piece.face, isSmallCapital));
    }
  }

  #addCased(text: string, format: RunFormat, request: FontRequest): void {
    if (!format.capitals || isSymbolFont(request)) return this.addInFont(text, format, request);
    const stretches = format.capitals === "all" ? [text] : text.split(SMALL_LETTERS);
    stretches.forEach((stretch, index) => this.addInFont(inCapitals(stretch), format, request, index % 2 === 1));
  }

  #append(text: string, style: TextStyle): void {
    const last = this.inlines.at(-1);
    if (last?.type === "text" && last.style === style && last.link === this.link) last.text += text;
    else if (text) this.add({ type: "text", text, style, link: this.link });
  }

  #warnOfFace(request: FontRequest, text: string): void {
    const message = getOrAdd(REPLACEMENTS, request, this.#replacementOf);
    if (message && text.trim()) this.story.warn("FONT_REPLACED", message);
  }

  /** Returns "" for a font that is there. */
  readonly #replacementOf = (request: FontRequest): string => {
    const { isReplaced, passedOver } = this.story.definitions.fonts.face(request);
    const fact = `The font "${request.family}" is not installed, so another stands in and lines may break elsewhere.`;
    return isReplaced ? [fact, ...passedOver, "Embed it in the template, or put it in FONT_DIRS."].join(" ") : "";
  };

  #tellOfMissing(text: string): void {
    if (EMOJI.test(text)) return this.story.tell("an emoji");
    for (const character of text) {
      const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
      this.story.warn("MISSING_IN_PDF", `No font has the character "${character}" (U+${code}), so it shows as a box.`);
    }
  }

  /** Returns a pattern for the characters that need more than the format's own style. Most text has none. */
  readonly #exceptionsOf = (format: RunFormat): RegExp => {
    const { fonts } = this.story.definitions;
    const request = format.request("ascii");
    const face = fonts.face(request);
    if (format.capitals || format.isComplex || isSymbolFont(request)) return ANY;
    const covers = (text: string): boolean => fonts.split(text, request).every((piece) => piece.face === face);
    const hasOneFont = !format.prefersEastAsian && format.request("hAnsi").family === request.family;
    return hasOneFont && covers(WESTERN) ? NOT_WESTERN : covers(ASCII) ? NOT_ASCII : ANY;
  };
}

const isSymbolFont = ({ family }: FontRequest): boolean => /^(symbol|wingdings( [23])?|webdings)$/i.test(family);
const inUnicode = ({ family }: FontRequest, sign: string): string =>
  symbolToUnicode(family, sign.charCodeAt(0)) ?? sign;

/** Word has no capital for these two. */
const inCapitals = (text: string): string => text.replace(/[^ßµ]+/g, (letters) => letters.toUpperCase());
