import { element, elementsOf, removeChildren, type XmlElement } from "../../../../package/xml/tree.js";
import type { TextFormat } from "../../../html/text-format.js";
import { setChild } from "../child-order.js";
import type { RichHost } from "./rich-host.js";

/** The `w:rPr` of text. Under a paragraph `style`, the marker's own formatting would hide the style's. */
export function runProperties(format: TextFormat, style: string | undefined, host: RichHost): XmlElement {
  const { dialect } = host;
  const kept = elementsOf(host.runProperties).filter(({ name }) => !style || name === "w:lang");
  const properties = element("w:rPr", {}, kept);
  const set = (name: string, value?: string): XmlElement =>
    setChild(properties, element(name, value === undefined ? {} : { "w:val": value }));

  if (format.link) {
    set("w:rStyle", host.styleId("Hyperlink"));
    removeChildren(properties, "w:color", "w:u");
  } else if (format.code && style !== "HTML Preformatted") {
    set("w:rStyle", host.styleId("HTML Code"));
    removeChildren(properties, "w:rFonts", "wx:font");
  }
  if (format.bold) for (const name of ["w:b", dialect.complexBold]) set(name);
  if (format.italic) for (const name of ["w:i", dialect.complexItalic]) set(name);
  if (format.strike) set("w:strike");
  if (format.underline) set("w:u", "single");
  if (format.colour) set("w:color", format.colour);
  if (format.position) set("w:vertAlign", format.position);
  if (format.background) setChild(properties, shading(format.background));
  return properties;
}

export function shading(colour: string): XmlElement {
  return element("w:shd", { "w:val": "clear", "w:color": "auto", "w:fill": colour });
}
