import { unescapeXml } from "../../package/xml/escape.js";
import type { RuledLine, TextRuler, TextSpan } from "../../pages/text-ruler.js";
import { attributeIn, type Spacing, type TextStyle } from "./text-style.js";

/** PowerPoint spaces lines by the size alone, and LibreOffice by the font. The higher of the two counts. */
const LINE_HEIGHT = 1.2;
const PIECE =
  /<a:(pPr|rPr|endParaRPr)(?:\s[^>]*?)?(?:\/>|(?<!\/)>.*?<\/a:\1>)|<a:t>([^<]*)|<(a:r|a:fld|a:br|\/a:p|a:p(?=\/))[\s/>]/gs;

/** What a text inherits, for each of the nine levels of a list. */
export type Levels = readonly TextStyle[];

export interface BodySize {
  width: number;
  height: number;
  /** Of its widest line. */
  align: string;
}

/** The room, in points, that the written paragraphs of a text body take when their lines may be `room` long. */
export function measureBody(xml: string, levels: Levels, room: number, ruler: TextRuler): BodySize {
  const body = { width: 0, height: 0, align: "l" };
  let [paragraph, run] = [levels[0]!, levels[0]!];
  let spans: TextSpan[] = [];
  let gap: number | undefined;
  for (const [piece, properties, text, tag] of xml.matchAll(PIECE)) {
    if (properties === "pPr") {
      paragraph = (levels[Number(attributeIn(piece, "lvl") ?? 0)] ?? levels[0]!).with(piece);
      run = paragraph;
    } else if (properties) run = paragraph.with(piece);
    else if (text !== undefined)
      spans.push({ text: run.isCapitals ? unescapeXml(text).toUpperCase() : unescapeXml(text), font: run });
    else if (tag === "a:br") spans.push({ text: "\n", font: run });
    else if (tag === "a:r" || tag === "a:fld") run = paragraph;
    else {
      const { left, right, indent, line, before, after } = paragraph;
      // A bullet stands in a hanging indent, so the first line is no longer than the others.
      const lines = ruler.wrap(
        spans.length > 0 ? spans : [{ text: "", font: run }],
        room - left - right,
        Math.max(indent, 0),
      );
      if (gap !== undefined) body.height += gap + heightOf(before, lines[0]!);
      gap = heightOf(after, lines.at(-1)!);
      for (const own of lines) {
        body.height += heightOf(line, own);
        if (left + own.width <= body.width) continue;
        body.width = left + own.width;
        body.align = paragraph.align;
      }
      [paragraph, run, spans] = [levels[0]!, levels[0]!, []];
    }
  }
  return body;
}

function heightOf({ lines, points }: Spacing, { size, height }: RuledLine): number {
  return points + lines * Math.max(height, LINE_HEIGHT * size);
}
