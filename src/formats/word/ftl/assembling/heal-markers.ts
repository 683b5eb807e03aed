// What Word puts between two runs of one paragraph when it splits typed text.
const SEAM = new RegExp(
  String.raw`</w:t>\s*</w:r>\s*(?:<(?:w:proofErr|w:bookmarkStart|w:bookmarkEnd|aml:annotation)\b[^<>]*/>\s*)*` +
    String.raw`<w:r(?:\s[^<>]*)?>\s*(?:<w:rPr\s*/>\s*|<w:rPr>(?:\s*<(?!/w:rPr>)[^<>#@]*>)*\s*</w:rPr>\s*)?` +
    String.raw`(?:<w:lastRenderedPageBreak\s*/>\s*)?<w:t(?:\s[^<>]*)?>`,
  "y",
);
const LONGEST_MARKER = 20_000;

/**
 * Joins each `${…}` that Word split across runs, by moving the markup from within it to its end. The text keeps its
 * length, and all that follows the marker its line.
 */
export function healMarkers(source: string): string {
  const starts = /\$(?=\{|<\/w:t>)/g;
  let healed = "";
  let at = 0;
  for (let match = starts.exec(source); match; match = starts.exec(source)) {
    const marker = readMarker(source, match.index);
    starts.lastIndex = marker.end;
    if (marker.joined === undefined) continue;
    healed += source.slice(at, match.index) + marker.joined;
    at = marker.end;
  }
  return healed + source.slice(at);
}

/** `joined` is undefined where there is nothing to heal. */
function readMarker(source: string, start: number): { end: number; joined?: string } {
  let text = "$";
  let seams = "";
  let quote = "";
  let depth = 0;
  // Markup within a string may be meant. A split anywhere else shows that Word made them all.
  let isSplit = false;
  let at = start + 1;
  while (at < Math.min(source.length, start + LONGEST_MARKER)) {
    const character = source[at]!;
    SEAM.lastIndex = at;
    if (character === "<" && SEAM.test(source)) {
      seams += source.slice(at, SEAM.lastIndex);
      at = SEAM.lastIndex;
      isSplit ||= !quote;
      continue;
    }
    if (depth === 0 && character !== "{") break;
    if (!quote && source.startsWith("</", at)) break;
    const length = quote && character === "\\" ? 2 : 1;
    text += source.slice(at, at + length);
    at += length;
    if (quote) quote = character === quote ? "" : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === "{") depth++;
    else if (character === "}" && --depth === 0) return isSplit ? { end: at, joined: text + seams } : { end: at };
  }
  return { end: at };
}
