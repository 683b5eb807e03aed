import type { Problem } from "../../errors/docgate-error.js";
import { MarkerError } from "../fault.js";
import type { Expression, Place, Tag } from "../syntax.js";
import { search, type Lexer } from "./lexer.js";
import { MOST_FAULTS, placeOf, readInterpolation, readTagMarker, unclosed, type MarkerSite } from "./read-marker.js";
import { emptyTag } from "./read-tag.js";

/** A stretch of an .ftl. Together they cover all of it. A mistyped marker is a comment. */
export type FtlSegment = { start: number; end: number } & (
  { type: "text" } | { type: "print"; expression: Expression; place: Place } | { type: "tag"; tag: Tag }
);

const markerStart = (brackets: string): RegExp =>
  new RegExp(String.raw`[$#]\{|[${brackets}](?:#--|/?#[A-Za-z_]|@[\p{L}_$]|/@)`, "gu");
const MARKER_START = { "": markerStart("<["), "<": markerStart("<"), "[": markerStart("[") };
const MOST_LEGACY_DECIMALS = 50;

export function lexFtl(text: string, faults: Problem[]): FtlSegment[] {
  const pieces: FtlSegment[] = [];
  const locate = locator(text);
  // As in FreeMarker, the first tag decides the brackets, and the other kind is text from then on.
  let brackets: keyof typeof MARKER_START = "";
  let at = 0;
  const addText = (end: number): void => {
    if (end > at) pieces.push({ type: "text", start: at, end });
    at = end;
  };
  const addTag = (site: MarkerSite, end: number, tag?: Tag): void => {
    tag ??= { ...emptyTag("comment", "single"), place: placeOf(site, end) };
    pieces.push({ type: "tag", start: at, end, tag });
    at = end;
  };

  while (faults.length < MOST_FAULTS) {
    const match = search(MARKER_START[brackets], text, at);
    if (!match) break;
    addText(match.index);
    const site: MarkerSite = { text, start: at, typed: false, location: locate(at), faults };
    if (match[0][1] === "{") {
      const { end, place, expression } = readInterpolation(site, text[at] === "#" ? readLegacyNumber : undefined);
      if (expression) pieces.push({ type: "print", start: at, end, expression, place });
      else addTag(site, end);
      at = end;
      continue;
    }
    brackets = text[at] as "<" | "[";
    if (match[0].endsWith("--")) {
      const closer = brackets === "<" ? "-->" : "--]";
      const close = text.indexOf(closer, at + 4);
      if (close < 0) faults.push(unclosed(placeOf(site, at + 4), closer));
      addTag(site, close < 0 ? text.length : close + closer.length);
      continue;
    }
    const { end, tag } = readTagMarker(site);
    addTag(site, end, tag);
    if (tag?.name === "noparse" && tag.role === "open") {
      const closer = brackets === "<" ? /<\/#noparse\s*>/gi : /\[\/#noparse\s*\]/gi;
      addText(search(closer, text, at)?.index ?? text.length);
    }
  }
  addText(text.length);
  return pieces;
}

/** `#{x; m1M3}` prints a number with one to three decimals. */
function readLegacyNumber(lexer: Lexer, target: Expression): Expression {
  const format = lexer.accept(";") ? lexer.name("a format such as m2") : "";
  if (!/^(?:[mM]\d\d?){0,2}$/.test(format)) throw new MarkerError(`${format} is not a format such as m2 or m1M3`);
  const [least, most] = [/m(\d+)/, /M(\d+)/].map((part) => part.exec(format)?.[1]);
  const decimals = "0".repeat(Number(least ?? 0)).padEnd(Number(most ?? least ?? MOST_LEGACY_DECIMALS), "#");
  const pattern: Expression = { type: "string", value: decimals ? `0.${decimals}` : "0" };
  return { type: "builtin", target: { type: "group", inner: target }, name: "string", args: [pattern] };
}

/** Returns the line and column of offsets that are asked for in rising order. */
function locator(text: string): (offset: number) => string {
  const breaks = /\r\n?|\n/g;
  let next = breaks.exec(text);
  let [line, lineStart] = [1, 0];
  return (offset) => {
    for (; next && next.index < offset; next = breaks.exec(text)) [line, lineStart] = [line + 1, breaks.lastIndex];
    return `line ${line}, column ${offset - lineStart + 1}`;
  };
}
