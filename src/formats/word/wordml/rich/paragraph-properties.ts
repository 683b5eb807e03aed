import { serialize } from "../../../../package/xml/serialize.js";
import { child, element, elementsOf, removeChildren, type XmlElement } from "../../../../package/xml/tree.js";
import { setChild } from "../child-order.js";
import type { Dialect } from "../dialect.js";
import { isOn } from "../text-runs.js";
import type { BlockFormat } from "./block-format.js";
import { listIndent } from "./list-definition.js";
import type { RichHost } from "./rich-host.js";

/** Where a paragraph stands among the blocks before it. */
export type Predecessor = "first" | "afterTable" | "later";

const GAP_AFTER_TABLE = "160";
const CELL_PADDING = "40";

export function isPlain({ style, item, tables }: BlockFormat): boolean {
  return !style && !item && tables === 0;
}

/** The `w:pPr` of a paragraph, or nothing when it needs none. */
export function paragraphProperties(format: BlockFormat, position: Predecessor, host: RichHost): string {
  const { dialect } = host;
  const { style, item, align, rtl, tables } = format;
  const properties = inherited(format, position, host);
  const set = (name: string, attributes: Record<string, string> = {}): XmlElement =>
    setChild(properties, element(name, { ...child(properties, name)?.attributes, ...attributes }));
  const hasHostStyle = child(properties, "w:pStyle") !== undefined;

  if (style || (item && !hasHostStyle)) set("w:pStyle", { "w:val": host.styleId(style ?? "List Paragraph") });
  if (format.keepWithNext) set("w:keepNext");
  if (item?.listId) {
    set(dialect.listProperty).children = [
      element("w:ilvl", { "w:val": String(item.level) }),
      element(dialect.listId, { "w:val": item.listId }),
    ];
    if (hasHostStyle) set("w:contextualSpacing");
  } else if (item || format.indent > 0 || (tables > 0 && hasHostStyle)) {
    const own = Number(child(properties, "w:ind")?.attributes[`w:${dialect.left}`]) || 0;
    set("w:ind", { [`w:${dialect.left}`]: String(own + totalIndent(format)) });
    // The first-line indent of body text suits neither a cell nor the rest of a list item.
    if (!isPlain(format)) set("w:ind", { [dialect.name === "word2003" ? "w:first-line" : "w:firstLine"]: "0" });
  }
  if (format.firstLine && !item) indentFirstLine(set("w:ind"), format, dialect);
  if (tables > 0 && !style) set("w:spacing", { "w:before": CELL_PADDING, "w:after": CELL_PADDING });
  if (position === "afterTable" && !style?.startsWith("heading")) set("w:spacing", { "w:before": GAP_AFTER_TABLE });
  if (rtl) setChild(properties, element("w:bidi"));
  else if (rtl === false) removeChildren(properties, "w:bidi");
  if (align) set("w:jc", { "w:val": justification(align, isOn(child(properties, "w:bidi")), dialect) });
  return properties.children.length > 0 ? serialize(properties) : "";
}

/** How far a paragraph's text is from the edge of its column or cell. */
export function totalIndent({ item, indent }: BlockFormat): number {
  return indent + (item ? listIndent(item.level) : 0);
}

function inherited(format: BlockFormat, position: Predecessor, host: RichHost): XmlElement {
  const keeps = ({ name }: XmlElement): boolean => {
    if (!isPlain(format)) return name === "w:bidi" || (!format.style && (name === "w:pStyle" || name === "w:rPr"));
    return name === "w:pageBreakBefore" ? position === "first" : name !== "w:sectPr";
  };
  return element("w:pPr", {}, elementsOf(host.paragraphProperties).filter(keeps));
}

function indentFirstLine(node: XmlElement, { firstLine, indent }: BlockFormat, { name }: Dialect): void {
  const { length, characters } = firstLine!;
  const [byLength, byCharacters] =
    name === "word2003" ? ["w:first-line", "w:first-line-chars"] : ["w:firstLine", "w:firstLineChars"];
  // Any of the marker's own would overrule it.
  const kept = Object.entries(node.attributes).filter(([key]) => !/^w:(first|hanging)/.test(key));
  node.attributes = Object.fromEntries(kept);
  if (length < 0) node.attributes["w:hanging"] = String(Math.min(-length, indent));
  else node.attributes[byLength] = String(length);
  if (characters) node.attributes[byCharacters] = String(Math.round(characters * 100));
}

/** Word's "left" is where a line starts, which is on the right in right-to-left text. */
export function justification(align: string, rtl: boolean, dialect: Dialect): string {
  if (align === "center") return align;
  if (align === "justify") return "both";
  return align === "start" || align === (rtl ? "right" : "left") ? dialect.left : dialect.right;
}
