import { child, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import { formDataOf } from "../../wordml/legacy-form.js";

/** The two looks of a box. */
export interface Glyphs {
  ticked: string;
  empty: string;
}

// The usual glyph comes first. A box keeps whichever of these the template used for its state.
const SYMBOL_BOXES: Record<string, { ticked: string[]; empty: string[] }> = {
  "wingdings 2": { ticked: ["52", "53", "54", "51"], empty: ["A3", "2A"] },
  wingdings: { ticked: ["FE", "FD", "78"], empty: ["A8", "6F", "70", "71", "72"] },
};

const TYPED_BOXES: Record<string, Glyphs> = {
  "☐": { ticked: "☑", empty: "☐" },
  "☑": { ticked: "☑", empty: "☐" },
  "☒": { ticked: "☒", empty: "☐" },
  "□": { ticked: "☑", empty: "□" },
};

export const PLAIN_BOX = TYPED_BOXES["☐"]!;

/** Characters that may be a box. Symbol fonts are also typed as text: in the private use area, or as a run of one letter. */
export const BOX_CHARACTERS = /[☐☑☒□\uf020-\uf0ff]/g;

export function isBoxControl(node: XmlElement): boolean {
  return node.name === "w:sdt" && child(node, "w:sdtPr", "w14:checkbox") !== undefined;
}

export function isLegacyBox(node: XmlElement | undefined): boolean {
  return node?.name === "w:fldChar" && child(formDataOf(node), "w:checkBox") !== undefined;
}

export function isBox(node: XmlElement): boolean {
  return isBoxControl(node) || isLegacyBox(child(node, "w:fldChar")) || glyphsOf(node) !== undefined;
}

/** For a run that holds just a box: the values of its `w:char`, or its texts. */
export function glyphsOf(run: XmlElement): Glyphs | undefined {
  const symbol = child(run, "w:sym");
  if (symbol) return symbolGlyphs(symbol.attributes["w:font"], symbol.attributes["w:char"] ?? "");
  const text = textOf(child(run, "w:t") ?? "");
  if (text.length !== 1) return undefined;
  const codes = symbolGlyphs(child(run, "w:rPr", "w:rFonts")?.attributes["w:ascii"], text.charCodeAt(0).toString(16));
  return codes ? { ticked: fromHex(codes.ticked), empty: fromHex(codes.empty) } : TYPED_BOXES[text];
}

export function fromHex(code: string): string {
  const point = Number.parseInt(code, 16);
  return point <= 0x10ffff ? String.fromCodePoint(point) : "";
}

function symbolGlyphs(font: string | undefined, char: string): Glyphs | undefined {
  const [, prefix, low] = /^(00|F0|)([\dA-F]{2})$/.exec(char.toUpperCase()) ?? [];
  const name = font?.toLowerCase() ?? "";
  if (!low || !Object.hasOwn(SYMBOL_BOXES, name)) return undefined;
  const { ticked, empty } = SYMBOL_BOXES[name]!;
  if (!ticked.includes(low) && !empty.includes(low)) return undefined;
  const choose = (codes: string[]): string => prefix + (codes.includes(low) ? low : codes[0]!);
  return { ticked: choose(ticked), empty: choose(empty) };
}
