import { walk, type XmlElement } from "../../../../package/xml/tree.js";
import type { Dialect } from "../dialect.js";

const FAMILIES = "(wordprocessingml|drawingml|officeDocument)";
const TRANSITIONAL_URI = new RegExp(`^http://schemas\\.openxmlformats\\.org/${FAMILIES}/2006/`);
const STRICT_URI = new RegExp(`^http://purl\\.oclc\\.org/ooxml/${FAMILIES}/`);

const STRICT_SIDES = new Map([
  ["left", "start"],
  ["right", "end"],
]);
const SIDED_PARENTS = new Set(["w:tblBorders", "w:tcBorders", "w:tblCellMar", "w:tcMar"]);
const SIDED_VALUES = new Set(["w:jc", "w:lvlJc", "w:tab"]);
// The bits of Transitional's `w:tblLook`, from 0x20 up.
const TABLE_LOOKS = ["firstRow", "lastRow", "firstColumn", "lastColumn", "noHBand", "noVBand"];
const PERCENTAGES = /^a:(srcRect|fillRect|fillToRect|tileRect|alpha|tint|shade|lumMod|lumOff|satMod|spcPct|gs)$/;

/** A namespace or relationship type as `dialect` spells it. */
export function translateUri(uri: string, dialect: Dialect): string {
  return dialect.name === "strict"
    ? uri.replace(TRANSITIONAL_URI, "http://purl.oclc.org/ooxml/$1/")
    : uri.replace(STRICT_URI, "http://schemas.openxmlformats.org/$1/2006/");
}

/** Turns Strict markup into Transitional or back, in place. Transitional accepts all of Strict's values. */
export function translateDialect(root: XmlElement, dialect: Dialect): void {
  const translate = (node: XmlElement, parent: XmlElement): void => {
    for (const [name, value] of Object.entries(node.attributes)) {
      if (name === "uri" || name.startsWith("xmlns")) node.attributes[name] = translateUri(value, dialect);
    }
    if (dialect.name === "strict") makeStrict(node, parent);
  };
  translate(root, root);
  walk(root, translate);
}

function makeStrict(node: XmlElement, parent: XmlElement): void {
  const { name, attributes } = node;
  const { "w:val": value = "", "w:w": width = "", "w:type": unit } = attributes;
  if (SIDED_PARENTS.has(parent.name)) node.name = strictSide(name);
  if (SIDED_VALUES.has(name) && STRICT_SIDES.has(value)) attributes["w:val"] = STRICT_SIDES.get(value)!;
  else if (name === "w:ind") {
    node.attributes = Object.fromEntries(Object.entries(attributes).map(([key, size]) => [strictSide(key), size]));
  } else if (unit && /^-?\d+$/.test(width)) {
    attributes["w:w"] = unit === "pct" ? `${Number(width) / 50}%` : `${Number(width) / 20}pt`;
  } else if (name === "w:tblLook" && value) {
    const bits = parseInt(value, 16) >> 5;
    node.attributes = Object.fromEntries(TABLE_LOOKS.map((look, bit) => [`w:${look}`, String((bits >> bit) & 1)]));
  } else if (PERCENTAGES.test(name)) {
    for (const key in attributes) attributes[key] = attributes[key]!.replace(/^-?\d+$/, (n) => `${Number(n) / 1000}%`);
  }
}

function strictSide(name: string): string {
  return name.replace(/(?<=^w:)(left|right)/, (side) => STRICT_SIDES.get(side)!);
}
