import { child, element, elementsOf, isElement, type XmlElement, type XmlNode } from "../../../../package/xml/tree.js";
import type { Conversion } from "./conversion.js";
import { color } from "./vocabulary/values.js";

const VML_ELEMENT = /^(v|o|w10):/;
const VML_ATTRIBUTE = /^((v|o|w10|xml):|(?!xmlns$)[^:]+$)/;
const EMBEDDED_OBJECT = "An embedded object becomes its picture in a .docx, and can no longer be opened.";
const ACTIVE_CONTENT = new Map([
  ["o:OLEObject", EMBEDDED_OBJECT],
  ["w:ocx", "An ActiveX control becomes its picture in a .docx."],
  ["w:movie", "A movie becomes its picture in a .docx."],
  ["w:applet", "An applet is left out of a .docx."],
  ["w:scriptAnchor", "A script is left out of a .docx."],
]);

/** VML is the same in both formats, except that a .docx reaches pictures through relationships. */
export function convertPicture(node: XmlElement, conversion: Conversion): XmlElement {
  const shapes = convertShapes(node, conversion).filter((shape) => isElement(shape) && !shape.name.startsWith("w"));
  return element("w:pict", {}, shapes);
}

function convertShapes(parent: XmlElement, conversion: Conversion): XmlNode[] {
  return parent.children.flatMap((node): XmlNode[] => {
    if (!isElement(node)) return VML_ELEMENT.test(parent.name) ? [node] : [];
    if (node.name === "w:txbxContent") return [element(node.name, {}, conversion.content(node))];
    const loss = ACTIVE_CONTENT.get(node.name);
    if (loss) conversion.warn(node, loss);
    if (loss || node.name === "w:binData") return [];
    return VML_ELEMENT.test(node.name) ? [convertShape(node, conversion)] : convertShapes(node, conversion);
  });
}

function convertShape(node: XmlElement, conversion: Conversion): XmlElement {
  const kept = Object.entries(node.attributes).filter(([name]) => VML_ATTRIBUTE.test(name) && name !== "o:ole");
  const { src, ...attributes } = Object.fromEntries(kept);
  // The definition of the picture frame type is often lost in editing, and LibreOffice then draws a border.
  if (attributes.type === "#_x0000_t75") attributes.stroked ??= "f";
  const id = src && relatePicture(node, src, conversion);
  return element(node.name, id ? { "r:id": id, ...attributes } : attributes, convertShapes(node, conversion));
}

function relatePicture(node: XmlElement, source: string, conversion: Conversion): string | undefined {
  const id = conversion.picture(node);
  if (id) return id;
  if (!source.startsWith("wordml:")) return conversion.link("image", source);
  conversion.warn(node, `The picture ${source} is missing or in no format that Word reads; its frame stays empty.`);
  return undefined;
}

/** The page colour or picture of a `w:bgPict`. */
export function convertBackground(node: XmlElement, conversion: Conversion): XmlElement[] {
  const background = child(node, "w:background");
  const fill = color(background?.attributes["w:bgcolor"] ?? "");
  const shapes = elementsOf(node, "v:background")
    .filter((shape) => child(shape, "v:fill")?.attributes.on !== "f")
    .map((shape) => convertShape(shape, conversion));
  const tile = background && shapes.length === 0 && conversion.picture(background);
  if (tile) shapes.push(element("v:background", {}, [element("v:fill", { "r:id": tile, type: "tile" })]));
  return fill || tile || shapes.length > 0 ? [element("w:background", { "w:color": fill ?? "FFFFFF" }, shapes)] : [];
}
