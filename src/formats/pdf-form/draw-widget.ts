// Draws what a form's own file has no drawing of: new text, and boxes that readers are expected to draw.
import type { PDF } from "@libpdf/core";
import type { Problem } from "../../errors/docgate-error.js";
import { quote } from "../../fields/quote.js";
import { dictAt, nameAt, numberAt } from "../../finishing/pdf-objects.js";
import type { FontLibrary, FontRequest } from "../../pages/fonts/font-library.js";
import { rectanglePath, type Colour, type Frame, type Item } from "../../pages/frames.js";
import { turned } from "../../pages/layout/fill-box.js";
import { setText, type TextLook } from "../../pages/set-text.js";
import { isBox } from "./read-controls.js";
import type { Widget } from "./widget.js";

export interface Drawing {
  pdf: PDF;
  fonts: FontLibrary;
  /** The height from which the page's y counts downwards. */
  top: number;
  warn(warning: Problem): void;
}

/** For a field that sizes its text by itself. */
const AUTOMATIC_SIZE = 12;
const PADDING = 2;
const ALIGNMENTS = ["start", "center", "right"] as const;
/** The short names by which forms know the standard fonts. */
const STANDARD_FONTS = new Map([
  ["He", "Helvetica"],
  ["Ti", "Times"],
  ["Co", "Courier"],
]);

export function drawWidget(widget: Widget, text: string, { pdf, fonts, top, warn }: Drawing): Frame {
  const [left, bottom, right, upper] = widget.edges;
  const decoration = dictAt(pdf, widget.dict, "MK");
  const rotation = numberAt(pdf, decoration, "R") ?? 0;
  const sides = [right - left, upper - bottom];
  const [width, height] = (rotation % 180 === 0 ? sides : sides.reverse()) as [number, number];
  const outline = rectanglePath({ x: 0, y: 0, width, height });

  const look = lookOf(pdf, widget, text);
  const padding = typeof look.layout === "number" ? 0 : Math.min(PADDING, width / 10);
  const { items, fits, missing } = setText(text, width - 2 * padding, height, look, fonts);
  const tell = (message: string): void => warn({ code: "MISSING_IN_PDF", message });
  if (!fits) tell(`${quote(text)} is cut off, because it does not fit its field. Shorten it, or enlarge the field.`);
  if (missing) tell(`No font has ${quote(missing)}. Put a font that has it into FONT_DIRS.`);

  const content: Item = {
    type: "frame",
    x: 0,
    y: 0,
    clip: outline,
    items: [{ type: "frame", x: padding, y: 0, items }],
  };
  const corner = { x: (left + right - width) / 2, y: top - (bottom + upper + height) / 2 };
  return turned([...backgroundOf(pdf, widget, width, height), content], { ...corner, width, height }, -rotation);
}

function backgroundOf(pdf: PDF, widget: Widget, width: number, height: number): Item[] {
  const [decoration, border] = ["MK", "BS"].map((key) => dictAt(pdf, widget.dict, key));
  const [fill, colour] = ["BG", "BC"].map((key) => colourOf(widget.numbers(decoration, key)));
  const items: Item[] = fill ? [{ type: "rectangle", x: 0, y: 0, width, height, colour: fill }] : [];
  const thickness = numberAt(pdf, border, "W") ?? 1;
  if (!colour || thickness <= 0) return items;

  const style = nameAt(pdf, border, "S");
  const stroke = { width: thickness, colour, dashes: style === "D" ? [3, 3] : undefined };
  const inset = thickness / 2;
  if (style === "U")
    return [...items, { type: "rule", x1: 0, y1: height - inset, x2: width, y2: height - inset, stroke }];
  const steps = rectanglePath({ x: inset, y: inset, width: width - thickness, height: height - thickness });
  // More cells than points would be a black bar.
  const cells = Math.min(cellsOf(widget), width);
  for (let cell = 1; cell < cells; cell++)
    steps.push(["move", (width * cell) / cells, 0], ["line", (width * cell) / cells, height]);
  return [...items, { type: "path", steps, stroke }];
}

/** 0 for a field that is not divided into a cell for each character. */
function cellsOf(widget: Widget): number {
  return widget.text("FT") === "Tx" && widget.is("comb") ? widget.number("MaxLen") : 0;
}

/** A field states its look as operators, such as `/Helv 10 Tf 0 0 1 rg`. */
function lookOf(pdf: PDF, widget: Widget, text: string): TextLook {
  const operators = widget.text("DA");
  const [, key = "", size = ""] = /\/(\S+)\s+([\d.]+)\s+Tf/.exec(operators) ?? [];
  const [, components = "0"] = /((?:[\d.]{1,20}\s+){1,4})(?:g|rg|k)\b/.exec(operators.slice(0, 500)) ?? [];
  const colour = colourOf(components.trim().split(/\s+/).map(Number)) ?? "000000";
  const largestSize = Number(size) || AUTOMATIC_SIZE;
  if (isBox(widget)) return { font: fontNamed("Helvetica"), colour, largestSize, align: "center", layout: "line" };

  const [name] = widget
    .dicts("DR")
    .flatMap((all) => nameAt(pdf, dictAt(pdf, dictAt(pdf, all, "Font"), key), "BaseFont") ?? []);
  const font = fontNamed(name ?? STANDARD_FONTS.get(key.slice(0, 2)) ?? key);
  const hasLines = widget.text("FT") === "Tx" ? widget.is("multiline") : text.includes("\n");
  const layout = cellsOf(widget) || (hasLines ? "lines" : "line");
  return { font, colour, largestSize, align: ALIGNMENTS[widget.number("Q")] ?? "start", layout };
}

/** From a PostScript name, such as `ABCDEF+Arial-BoldMT`. */
function fontNamed(name: string): FontRequest {
  const family = name.replace(/^[A-Z]{6}\+|[-,].*/g, "");
  return { family, bold: /bold|black/i.test(name), italic: /italic|oblique/i.test(name) };
}

/** Grey, RGB or CMYK. Any other number of components means no colour. */
function colourOf(components: readonly number[]): Colour | undefined {
  const [first = 0, , , black = 0] = components;
  const inks = components.slice(0, 3).map((ink) => (1 - ink) * (1 - black));
  const shares = { 1: [first, first, first], 3: components, 4: inks }[components.length];
  return shares && Buffer.from(Uint8ClampedArray.from(shares, (share) => share * 255)).toString("hex");
}
