import { isTransparent, parseColour } from "../../../html/colour.js";
import { parseLength, SIDES, valueAtSide, wordsOf, type BoxSide } from "../../../html/css.js";
import { integerAttribute, type HtmlElement } from "../../../html/parse-html.js";
import type { Dialect } from "../dialect.js";

/** The words that CSS gives for one side. */
interface Border {
  style?: string;
  width?: string;
  color?: string;
}

const PROPERTY = /^border(?:-(top|right|bottom|left))?(?:-(width|style|color))?$/;
const WIDTH = /^([\d.]+[a-z]*|thin|medium|thick)$/;
const NAMED_WIDTHS = new Map(Object.entries({ thin: 1, medium: 3, thick: 5 }));
const LINES = new Map(
  Object.entries({
    none: "nil",
    hidden: "nil",
    solid: "single",
    double: "double",
    dotted: "dotted",
    dashed: "dashed",
    groove: "inset",
    ridge: "outset",
    inset: "inset",
    outset: "outset",
  }),
);
// Word measures lines in eighths of a point.
const EIGHTHS_A_PIXEL = 6;
const THINNEST = 2;
const THICKEST = 96;
const NONE: Border = { style: "none" };

/** The `w:tblBorders` of a table that says something of its lines. Any other keeps those of its style. */
export function tableBorders(table: HtmlElement, rtl: boolean, dialect: Dialect): string {
  const stated = statedBorders(table);
  const attribute = integerAttribute(table, "border");
  const isBorderless = attribute === undefined ? SIDES.every((side) => isAbsent(stated.get(side))) : attribute === 0;
  if (!isBorderless) return wrap("w:tblBorders", sidesXml(stated, rtl, dialect));
  const outer = new Map(SIDES.map((side) => [side, stated.get(side) ?? NONE]));
  return wrap("w:tblBorders", sidesXml(outer, rtl, dialect) + lineXml("insideH", NONE) + lineXml("insideV", NONE));
}

/** The `w:tcBorders` of a cell. Its row can draw the lines above and below it. */
export function cellBorders(row: HtmlElement, cell: HtmlElement | undefined, rtl: boolean, dialect: Dialect): string {
  const ofRow = [...statedBorders(row)].filter(([side]) => side === "top" || side === "bottom");
  return wrap("w:tcBorders", sidesXml(new Map([...ofRow, ...statedBorders(cell)]), rtl, dialect));
}

function statedBorders(node: HtmlElement | undefined): Map<BoxSide, Border> {
  const borders = new Map<BoxSide, Border>();
  for (const [property, value] of node?.style ?? []) {
    const [isBorder, only, part] = PROPERTY.exec(property) ?? [];
    if (!isBorder || value === "inherit") continue;
    for (const side of only ? [only as BoxSide] : SIDES) {
      borders.set(side, part ? { ...borders.get(side), [part]: valueAtSide(value, side) } : shorthand(value));
    }
  }
  return borders;
}

function shorthand(value: string): Border {
  const border: Border = { style: "none" };
  for (const word of wordsOf(value)) {
    if (LINES.has(word)) border.style = word;
    else if (WIDTH.test(word)) border.width = word;
    else border.color = word;
  }
  return border;
}

function isAbsent(border: Border | undefined): boolean {
  const { style = "", width = "", color } = border ?? {};
  return LINES.get(style) === "nil" || parseFloat(width) === 0 || (color !== undefined && isTransparent(color));
}

/** Word's "left" is where a row starts, which is on the right in a right-to-left table. */
function sidesXml(borders: Map<BoxSide, Border>, rtl: boolean, { left, right }: Dialect): string {
  const names: [string, BoxSide][] = [
    ["top", "top"],
    [left, rtl ? "right" : "left"],
    ["bottom", "bottom"],
    [right, rtl ? "left" : "right"],
  ];
  return names.map(([name, side]) => (borders.has(side) ? lineXml(name, borders.get(side)!) : "")).join("");
}

function lineXml(name: string, border: Border): string {
  if (isAbsent(border)) return `<w:${name} w:val="nil"/>`;
  const { style = "", width = "", color } = border;
  const pixels = NAMED_WIDTHS.get(width) ?? parseLength(width, 0) ?? 1;
  const size = Math.min(Math.max(Math.round(pixels * EIGHTHS_A_PIXEL), THINNEST), THICKEST);
  const line = LINES.get(style) ?? "single";
  return `<w:${name} w:val="${line}" w:sz="${size}" w:space="0" w:color="${parseColour(color) ?? "auto"}"/>`;
}

function wrap(name: string, lines: string): string {
  return lines && `<${name}>${lines}</${name}>`;
}
