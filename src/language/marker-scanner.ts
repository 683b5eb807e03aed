import type { Problem } from "../errors/docgate-error.js";
import { DIRECTIVES, UNSUPPORTED } from "./parse/directives.js";
import { search } from "./parse/lexer.js";
import {
  MOST_FAULTS,
  placeOf,
  readInterpolation,
  readTagMarker,
  unclosed,
  type MarkerSite,
} from "./parse/read-marker.js";
import { emptyTag, readHead } from "./parse/read-tag.js";
import type { Expression, Place, Tag } from "./syntax.js";

export type Span = { start: number; end: number } & (
  { type: "print" | "checkbox" | "picture"; expression: Expression; place: Place } | { type: "tag"; tag: Tag }
);

// In `#{{name}}` the sign stands before another engine's tag.
// Word turns `--` into a dash and `-->` into an arrow. The last two alternatives are mistyped tags, such as `<# if`.
const MARKER_START =
  /[$#@]\{(?!\{\s*[\p{L}_][^{}:]*\}\})|[<[]#(?<comment>--|[–—])|[<[]\/?#[A-Za-z]|[<[](?:@[\p{L}_]|\/@)|<\/?#\s+(?:if|else|elseif|list|assign)\b|[<[]#\/[a-z]/gu;
const COMMENT_END = /(?:--|[–—])[>\]]|-?[→\uf0e0]/g;
const NOPARSE_END = /[<[]\/#noparse\s*[>\]]/gi;
const INTERPOLATIONS: Record<string, "print" | "checkbox" | "picture"> = {
  $: "print",
  "#": "checkbox",
  "@": "picture",
};

/** Finds the markers typed in a story, one paragraph's text at a time. */
export class MarkerScanner {
  /** The comment or `noparse` that has not ended yet. */
  private unparsed: Tag | undefined;
  private sawSquareTag = false;

  constructor(private readonly faults: Problem[]) {}

  scan(text: string, location: string): Span[] {
    const spans: Span[] = [];
    const siteAt = (start: number): MarkerSite => ({ text, start, location, typed: true, faults: this.faults });
    for (let at = 0; this.faults.length < MOST_FAULTS;) {
      if (this.unparsed) {
        const close = this.endUnparsed(this.unparsed, siteAt(at));
        if (!close) break;
        spans.push(close);
        at = close.end;
      }
      const match = search(MARKER_START, text, at);
      if (!match) break;
      const site = siteAt(match.index);
      at = match.groups!.comment ? this.comment(site, match[0].length, spans) : this.marker(site, spans);
    }
    return spans;
  }

  /** Call at the end of the story. */
  finish(): void {
    const { unparsed } = this;
    if (unparsed) this.faults.push(unclosed(unparsed.place, unparsed.name === "comment" ? "-->" : "</#noparse>"));
    this.unparsed = undefined;
  }

  private marker(site: MarkerSite, spans: Span[]): number {
    const { text, start } = site;
    const type = INTERPOLATIONS[text[start]!];
    if (type) {
      const { end, place, expression } = readInterpolation(site);
      if (expression) spans.push({ type, start, end, expression, place });
      return end;
    }
    const faults: Problem[] = [];
    const { end, tag } = readTagMarker({ ...site, faults });
    if (text[start] === "[" && this.isProse(site, tag)) return start + 1;
    this.sawSquareTag ||= text[start] === "[";
    this.faults.push(...faults);
    if (tag) spans.push({ type: "tag", start, end, tag });
    // Until it is closed, the fault is reported here and not by matchBlocks as well.
    if (tag?.name === "noparse" && tag.role === "open") this.unparsed = Object.assign(tag, { broken: true });
    return end;
  }

  /** `[#hashtag]` and the citation `[@smith]` are ordinary text. */
  private isProse({ text, start }: MarkerSite, tag: Tag | undefined): boolean {
    const { isCall, word } = readHead(text, start);
    if (isCall) return !this.sawSquareTag && tag?.role === "open";
    if (word?.toLowerCase() === "sheet") return !tag || tag.broken === true;
    if (!word || DIRECTIVES.has(word.toLowerCase()) || UNSUPPORTED.has(word)) return false;
    return !tag || (!this.sawSquareTag && tag.place.source === `[#${word}]`);
  }

  private comment(site: MarkerSite, openerLength: number, spans: Span[]): number {
    const { text, start } = site;
    const close = search(COMMENT_END, text, start + openerLength);
    const end = close ? close.index + close[0].length : text.length;
    const tag = { ...emptyTag("comment", close ? "single" : "open"), place: placeOf(site, end) };
    if (!close) this.unparsed = Object.assign(tag, { broken: true });
    spans.push({ type: "tag", start, end, tag });
    return end;
  }

  private endUnparsed(open: Tag, site: MarkerSite): Span | undefined {
    const isComment = open.name === "comment";
    const close = search(isComment ? COMMENT_END : NOPARSE_END, site.text, site.start);
    if (!close) return undefined;
    delete open.broken;
    this.unparsed = undefined;
    const end = close.index + close[0].length;
    const tag = { ...emptyTag(open.name, "close"), place: placeOf({ ...site, start: close.index }, end) };
    return { type: "tag", start: isComment ? 0 : close.index, end, tag };
  }
}
