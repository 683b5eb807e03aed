import type { Problem } from "../../errors/docgate-error.js";
import { fault, MarkerError } from "../fault.js";
import { markerAdvice } from "../mistakes/advice.js";
import type { Expression, Place, Tag } from "../syntax.js";
import { ExpressionParser } from "./expression-parser.js";
import { Lexer } from "./lexer.js";
import { brokenTag, readHead, readTag } from "./read-tag.js";

export interface MarkerSite {
  text: string;
  start: number;
  typed: boolean;
  location: string;
  faults: Problem[];
}

/** A text with this many faults is not read further, which keeps the work on any text linear. */
export const MOST_FAULTS = 1000;

const LONGEST_SOURCE = 120;
const LONGEST_MISTYPED = 1000;
const LONGEST_UNCLOSED = 40;
const NEXT_MARKER = /[$#@]\{|[<[]\/?[#@]/;
const OBJECT_CHARACTER = "\ufffc";

/** Reads `${…}` and its like. `readRest` may take more than the expression. A fault leaves no expression. */
export function readInterpolation(
  site: MarkerSite,
  readRest?: (lexer: Lexer, expression: Expression) => Expression,
): { end: number; place: Place; expression?: Expression } {
  const lexer = new Lexer(site.text, site.start + 2, site.typed);
  try {
    if (lexer.sees("}")) throw new MarkerError("the marker is empty; put a field's name between the braces");
    const parsed = new ExpressionParser(lexer).expression();
    const expression = readRest?.(lexer, parsed) ?? parsed;
    if (parsed.type === "variable" && lexer.peek().type === "name") {
      throw new MarkerError(`a name cannot hold a space; write ${parsed.name}_${lexer.peek().text}`);
    }
    lexer.expect("}");
    return { end: lexer.position, place: soundPlace(site, lexer.position), expression };
  } catch (error) {
    return recover(site, error, "}");
  }
}

/** Reads a directive or a macro call. A fault leaves a broken tag, or none. */
export function readTagMarker(site: MarkerSite): { end: number; tag?: Tag } {
  const head = readHead(site.text, site.start);
  try {
    const { tag, end } = readTag(site.text, head, site.typed);
    return { end, tag: { ...tag, place: soundPlace(site, end) } };
  } catch (error) {
    const { end, place } = recover(site, error, head.closer);
    const tag = brokenTag(head, site.text.slice(site.start, end));
    return { end, tag: tag && { ...tag, place } };
  }
}

export function placeOf({ text, start, location }: MarkerSite, end: number): Place {
  const shown = text.slice(start, Math.min(end, start + LONGEST_SOURCE)).replace(/\s*[\r\n]\s*/g, " ");
  return { location, source: end - start > LONGEST_SOURCE ? `${shown}…` : shown };
}

export function unclosed({ source, location }: Place, closer: string, code = "INVALID_MARKER"): Problem {
  return { code, message: `${source} is never closed; add ${closer}`, location };
}

function soundPlace(site: MarkerSite, end: number): Place {
  if (site.text.slice(site.start, end).includes(OBJECT_CHARACTER)) throw new MarkerError();
  return placeOf(site, end);
}

/** Reports the fault, and finds where the mistyped marker was meant to end. */
function recover(site: MarkerSite, error: unknown, closer: string): { end: number; place: Place } {
  if (!(error instanceof MarkerError)) throw error;
  const inside = site.start + 2;
  const ahead = site.text.slice(inside, inside + LONGEST_MISTYPED);
  const next = ahead.search(NEXT_MARKER);
  const stretch = next < 0 ? ahead : ahead.slice(0, next);
  const length = findCloser(stretch, closer) + 1;
  if (length === 0 && stretch.length < LONGEST_MISTYPED) {
    const place = placeOf(site, inside + stretch.slice(0, LONGEST_UNCLOSED).trimEnd().length);
    const advice = markerAdvice(place.source);
    const isCutOff = next < 0 && /paragraph|table/.test(site.location);
    site.faults.push(
      advice ? fault(place, advice) : unclosed(place, isCutOff ? `${closer} in the same paragraph` : closer),
    );
    return { end: inside, place };
  }
  const end = inside + (length || stretch.length);
  const place = placeOf(site, end);
  const holdsObject = place.source.includes(OBJECT_CHARACTER) || !error.message;
  site.faults.push(
    fault(
      place,
      holdsObject ? "a picture or symbol stands inside the marker" : (markerAdvice(place.source) ?? error.message),
    ),
  );
  return { end, place };
}

function findCloser(stretch: string, closer: string): number {
  const outsideBrackets = stretch.replace(/\([^()]*\)|\[[^[\]]*\]/g, (part) => " ".repeat(part.length));
  const at = outsideBrackets.indexOf(closer);
  return at < 0 ? stretch.indexOf(closer) : at;
}
