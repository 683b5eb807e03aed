import { descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { isFalse } from "./measures.js";

/** By their names without `w:`. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** The children of a `w:rPr`, `w:pPr` and the like, by names such as `b`, `pBdr/top` and `tabs/720`. */
export type Properties = ReadonlyMap<string, Attributes>;

export const NO_PROPERTIES: Properties = new Map();

const GROUPS = new Set(["pBdr", "numPr", "tblBorders", "tcBorders", "tblCellMar", "tcMar", "pgBorders"]);
const NOTE_GROUPS = new Set(["footnotePr", "endnotePr"]);
/** Those whose attributes are inherited one by one. */
const MERGED = new Set(["rFonts", "ind", "spacing", "lang", "framePr"]);
const STRICT_NAMES: Attributes = { start: "left", end: "right", startChars: "leftChars", endChars: "rightChars" };

/** Setting the first puts an end to an inherited second, which would otherwise prevail. */
const RIVALS = [
  ["firstLine", "hanging"],
  ["firstLine", "hangingChars"],
  ["ascii", "asciiTheme"],
  ["hAnsi", "hAnsiTheme"],
  ["eastAsia", "eastAsiaTheme"],
  ["cs", "cstheme"],
] as const;

const plain = (name: string): string => (name.startsWith("w:") ? name.slice(2) : name);
const transitional = (name: string): string => (Object.hasOwn(STRICT_NAMES, name) ? STRICT_NAMES[name]! : name);

export function attributesOf({ name, attributes }: XmlElement): Attributes {
  const entries = Object.entries(attributes).filter(([key]) => !key.startsWith("xmlns"));
  return Object.fromEntries(
    entries.map(([key, value]) => [name === "w:ind" ? transitional(plain(key)) : plain(key), value]),
  );
}

export function readProperties(holder: XmlElement | undefined): Properties {
  const properties = new Map<string, Attributes>();
  for (const node of elementsOf(holder)) {
    const name = plain(node.name);
    if (name === "tabs") {
      for (const tab of elementsOf(node)) properties.set(`tabs/${tab.attributes["w:pos"]}`, attributesOf(tab));
    } else if (GROUPS.has(name) || NOTE_GROUPS.has(name)) {
      for (const inner of elementsOf(node))
        properties.set(`${name}/${transitional(plain(inner.name))}`, attributesOf(inner));
    } else if (name.startsWith("w14:") && !node.attributes["w14:val"])
      properties.set(name, { val: String(hasEffect(node)) });
    else properties.set(name, { ...(MERGED.has(name) && properties.get(name)), ...attributesOf(node) });
  }
  return properties;
}

/** Word writes text effects that do nothing, such as an outline without a fill. A plain fill repeats the colour. */
function hasEffect(node: XmlElement): boolean {
  const has = (...names: string[]): boolean => descendants(node, ...names).length > 0;
  if (node.name === "w14:textOutline") return !has("w14:noFill");
  if (node.name === "w14:textFill") return has("w14:gradFill", "w14:noFill", "w14:alpha");
  if (node.name === "w14:stylisticSets") return has("w14:styleSet");
  if (node.name === "w14:scene3d") return false;
  if (node.name === "w14:cntxtAlts") return true;
  const sizes = ["rad", "blurRad", "dist", "stA", "extrusionH", "contourW"];
  return has("w14:bevelT", "w14:bevelB") || sizes.some((size) => Number(node.attributes[`w14:${size}`]) > 0);
}

/** Later layers prevail. */
export function overlay(...layers: (Properties | undefined)[]): Map<string, Attributes> {
  const result = new Map<string, Attributes>();
  for (const layer of layers) {
    for (const [name, attributes] of layer ?? []) {
      const inherited = MERGED.has(name) && result.get(name);
      result.set(name, inherited ? merge(inherited, attributes) : attributes);
    }
  }
  return result;
}

function merge(inherited: Attributes, own: Attributes): Attributes {
  const merged = { ...inherited, ...own };
  for (const [name, rival] of RIVALS) if (name in own && !(rival in own)) delete merged[rival];
  return merged;
}

export const valueOf = (properties: Properties, name: string): string | undefined => properties.get(name)?.val;

export function isOn(properties: Properties, name: string, byDefault = false): boolean {
  return properties.has(name) ? !isFalse(valueOf(properties, name)) : byDefault;
}
