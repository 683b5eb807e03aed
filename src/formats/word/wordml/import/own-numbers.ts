import {
  child,
  clone,
  descendants,
  element,
  elementsOf,
  valueAt,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { ensureChild, setChild } from "../child-order.js";
import { dialectOf } from "../dialect.js";
import type { WordFile } from "../open.js";
import { styleIdOf, Styles } from "../styles.js";
import { IMPORTED_STYLES } from "./definition-importer.js";
import { findPlace } from "./place.js";

/** The names of the file's own styles that number their paragraphs. */
export function numberedStyles(file: WordFile): Set<string> {
  const place = findPlace(file, "styles");
  if (!place) return new Set();
  const styles = new Styles(place.container);
  const { listProperty, listId } = dialectOf(place.root);
  const own = elementsOf(place.container, "w:style").filter((style) => !IMPORTED_STYLES.has(style));
  const ids = own.map(({ attributes }) => attributes["w:styleId"] ?? "");
  const isNumbered = (id: string): boolean => {
    const paragraph = element("w:p", {}, [element("w:pPr", {}, [element("w:pStyle", { "w:val": id })])]);
    return Number(styles.property(paragraph, listProperty, listId)) > 0;
  };
  return new Set(ids.filter(isNumbered).map((id) => styles.nameOf(id)));
}

/**
 * Makes paragraphs that are numbered by their style name their list themselves. The style may give way to the target's
 * or be shared with other imports, but the list is copied for each. `goesOn` exempts a style by its name.
 */
export function spellOutNumbers(holder: XmlElement, source: WordFile, goesOn: (styleName: string) => boolean): void {
  const paragraphs = descendants(holder, "w:p").filter(styleIdOf);
  const place = paragraphs.length > 0 && findPlace(source, "styles");
  const numbering = place && findPlace(source, "numbering");
  if (!numbering) return;
  const styles = new Styles(place.container);
  const { listProperty, listId } = dialectOf(place.root);
  const levels = descendants(numbering.container, "w:lvl");
  for (const paragraph of paragraphs) {
    const style = styleIdOf(paragraph);
    const id = styles.inherited(paragraph, listProperty, listId);
    if (!id || id === "0" || child(paragraph, "w:pPr", listProperty, listId) || goesOn(styles.nameOf(style))) continue;
    const tied = levels.find((level) => valueAt(level, "w:pStyle") === style)?.attributes["w:ilvl"];
    const level = styles.property(paragraph, listProperty, "w:ilvl") ?? tied ?? "0";
    ensureChild(paragraph, "w:pPr", listProperty, "w:ilvl").attributes["w:val"] = level;
    ensureChild(paragraph, "w:pPr", listProperty, listId).attributes["w:val"] = id;
    // A style's indent overrules that of its own list, but not that of a list which the paragraph names.
    const definition = elementsOf(styles.root, "w:style").find(({ attributes }) => attributes["w:styleId"] === style);
    const indent = child(definition, "w:pPr", "w:ind");
    if (indent && !child(paragraph, "w:pPr", "w:ind")) setChild(child(paragraph, "w:pPr")!, clone(indent));
  }
}
