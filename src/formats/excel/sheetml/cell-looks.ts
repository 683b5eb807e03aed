import { child, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import type { RulerFont } from "../../../pages/text-ruler.js";

/** What a cell's style says about the room that its text takes. */
export interface CellLook {
  font: RulerFont;
  wraps: boolean;
  /** In steps of three spaces. */
  indent: number;
  isTurned: boolean;
}

const USUAL_FONT: RulerFont = { family: "Calibri", size: 11, bold: false, italic: false };
export const USUAL_LOOK: CellLook = { font: USUAL_FONT, wraps: false, indent: 0, isTurned: false };
/** These alignments wrap text without being asked to. */
const WRAPPING = ["justify", "distributed"];

/** By the number of a style. */
export function readCellLooks(styles: XmlElement | undefined): CellLook[] {
  const fonts = elementsOf(child(styles, "fonts"), "font").map((font) => readFont(font));
  return elementsOf(child(styles, "cellXfs")).map((format) => {
    const {
      wrapText,
      horizontal = "",
      vertical = "",
      indent,
      textRotation,
    } = child(format, "alignment")?.attributes ?? {};
    const isTurned = Boolean(Number(textRotation));
    const wraps = isOn(wrapText) || WRAPPING.includes(horizontal) || WRAPPING.includes(vertical);
    const font = fonts[Number(format.attributes.fontId ?? 0)] ?? USUAL_FONT;
    return { font, wraps: wraps && !isTurned, indent: Number(indent) || 0, isTurned };
  });
}

/** Reads a `font`, or the `rPr` of a run. */
export function readFont(font: XmlElement, otherwise: RulerFont = USUAL_FONT): RulerFont {
  const value = (name: string): string | undefined => child(font, name)?.attributes.val;
  const has = (name: string): boolean => child(font, name) !== undefined && isOn(value(name) ?? "1");
  const family = value("name") ?? value("rFont") ?? otherwise.family;
  return { family, size: Number(value("sz")) || otherwise.size, bold: has("b"), italic: has("i") };
}

export function isOn(flag: string | undefined): boolean {
  return flag === "1" || flag === "true";
}
