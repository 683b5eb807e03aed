import { parseFragment } from "../../../package/xml/parse.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { serialize, XML_DECLARATION } from "../../../package/xml/serialize.js";
import { child, clone, element, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import type { Origin } from "../filled/resolve.js";
import { withColour } from "../sheetml/fonts.js";
import { styleOf } from "../template/cell-styles.js";
import type { Draft } from "../template/draft.js";
import type { Cell, Row } from "../template/model.js";
import { tooLarge } from "../template/recording.js";
import type { TemplateParts } from "./template-parts.js";

/** A style of the template in other colours. */
interface PaintedStyle {
  index: number;
  style: number;
  color: string | undefined;
  fill: string | undefined;
}

const MOST_STYLES = 65_000;
/** Excel gives the first two fills a meaning of its own. */
const RESERVED_FILLS = 2;

const paintedStyles = new WeakMap<object, Map<string, PaintedStyle>>();

/** The style attribute of a cell with a `?color` or a `?fill`. The style is added to the document. */
export function paintedStyle(cell: Cell, { workbook, sheet, row, column }: Origin): string {
  const [color, fill] = [cell.paintSlots!.color, cell.paintSlots!.fill].map(
    (slot) => (slot === undefined ? undefined : sheet!.recorded(row, column, slot)) as string | undefined,
  );
  if (!color && !fill) return cell.style;
  const styles = paintedStyles.get(workbook) ?? new Map<string, PaintedStyle>();
  paintedStyles.set(workbook, styles);
  const key = `${cell.style} ${color} ${fill}`;
  const index = workbook.template.styles.count + styles.size;
  if (!styles.has(key)) styles.set(key, { index, style: styleOf(cell), color, fill });
  if (index > MOST_STYLES)
    throw tooLarge(sheet!.template, "The colours need more than the 65,000 formats that Excel has.");
  return ` s="${styles.get(key)!.index}"`;
}

/** Sets the writer of the styles, which are written after the sheets. */
export function compileStyles({ styles: { part }, workbook }: Draft, parts: TemplateParts): void {
  if (!part) return;
  const isPainted = ({ cells }: Row): boolean => cells.some(({ paintSlots }) => paintSlots);
  parts.setWriter(
    part,
    undefined,
    (job) => [XML_DECLARATION + withStyles(part.root, paintedStyles.get(job.workbook)?.values() ?? [])],
    () => workbook.sheets.some(({ rows }) => [...rows.values()].some(isPainted)),
  );
}

function withStyles(template: XmlElement, styles: Iterable<PaintedStyle>): string {
  const root = clone(withPrefix(template, ""));
  const [fonts, fills, formats] = ["fonts", "fills", "cellXfs"].map((name) => child(root, name) ?? element(name));
  const [ownFonts, ownFormats] = [elementsOf(fonts), elementsOf(formats)];
  const addFont = adder(fonts!, 0);
  const addFill = adder(fills!, RESERVED_FILLS);
  for (const { style, color, fill } of styles) {
    const format = clone(ownFormats[style] ?? element("xf"));
    const font = serialize(ownFonts[Number(format.attributes.fontId ?? 0)] ?? element("font"));
    if (color) Object.assign(format.attributes, { fontId: addFont(withColour(font, color)), applyFont: "1" });
    if (fill) Object.assign(format.attributes, { fillId: addFill(solidFill(fill)), applyFill: "1" });
    formats!.children.push(format);
  }
  for (const list of [fonts!, fills!, formats!]) list.attributes.count = String(elementsOf(list).length);
  return serialize(root);
}

function solidFill(colour: string): string {
  return `<fill><patternFill patternType="solid"><fgColor rgb="FF${colour}"/><bgColor indexed="64"/></patternFill></fill>`;
}

/** Makes the function that adds markup to a list, once and at an index from `lowest`, and returns that index. */
function adder(list: XmlElement, lowest: number): (markup: string) => string {
  list.children = elementsOf(list);
  const indexes = new Map<string, number>();
  return (markup) => {
    while ((indexes.get(markup) ?? -1) < lowest) indexes.set(markup, list.children.push(...parseFragment(markup)) - 1);
    return String(indexes.get(markup));
  };
}
