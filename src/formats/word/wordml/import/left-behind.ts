import type { OfficePackage } from "../../../../package/office-package.js";
import { ancestorsOf, contains, parentsBelow } from "../../../../package/xml/editing.js";
import {
  child,
  descendants,
  elementsOf,
  localName,
  textOf,
  valueAt,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { sectionWidth } from "../column-width.js";
import { isPackage, type WordFile } from "../open.js";
import { lastSection } from "../sections.js";
import { isHeaderReference, STORIES, twips } from "../structure.js";
import { isOn } from "../text-runs.js";
import { HARMLESS_OVERHANG } from "./fit-to-column.js";

/** What a section can say that no reader misses, since the target's pages have their own. */
const UNMISSED =
  /^w:(type|pgMar|paperSrc|pgNumType|formProt|noEndnote|titlePg|bidi|rtlGutter|docGrid|printerSettings|(foot|end)notePr|sectPrChange)$|^(?!w:)/;
const IN_WORDS: Record<string, string> = {
  "w:pgSz": "landscape pages",
  "w:cols": "columns",
  "w:pgBorders": "page border",
  "w:lnNumType": "line numbers",
  "w:textDirection": "vertical text",
  "w:vAlign": "vertical alignment",
};
const PICTURE = /^w:(drawing|pict|object)$/;
const WATERMARK = /^(PowerPlusWaterMarkObject|WordPictureWatermark)/;

export const NOTES_LOST =
  "leaves its footnotes and endnotes behind, since Word has none in a header, a text box or a note.";

export interface Destination {
  /** The width of its column, in twentieths of a point. */
  room: number;
  /** What the target's own headers and footers show, by `contentKey`. The same in the source is not missed. */
  headers: ReadonlySet<string>;
}

/** Names what a reader would miss of a file when only its body is imported, such as "header and columns". */
export function leftBehind(source: WordFile, { room, headers }: Destination): string | undefined {
  const root = isPackage(source) ? source.main.root : source;
  const section = lastSection(root);
  const names = elementsOf(section).flatMap((node) => {
    if (!isHeaderReference(node) && node.name !== "w:hdr" && node.name !== "w:ftr")
      return isMissed(node, section, room) ? (IN_WORDS[node.name] ?? localName(node.name)) : [];
    const story = isPackage(source) ? storyAt(source, node) : node;
    const isUnused = node.attributes["w:type"] === "first" && !isOn(child(section, "w:titlePg"));
    if (!story || isUnused || !isWorthKeeping(story) || headers.has(contentKey(story))) return [];
    if (contains(story, ({ attributes }) => WATERMARK.test(attributes["id"] ?? ""))) return "watermark";
    return story.name === "w:hdr" ? "header" : "footer";
  });
  const colour = child(root, "w:background")?.attributes["w:color"];
  if (colour && !/^(FFFFFF|auto)$/i.test(colour)) names.push("page colour");
  return names.length > 0 ? new Intl.ListFormat("en-GB").format(new Set(names)) : undefined;
}

/** Word has notes only in the body and its tables. `root` is that of the main part. */
export function takesNotes(root: XmlElement, node: XmlElement, parents = parentsBelow(root)): boolean {
  return ancestorsOf(node, parents).find(({ name }) => STORIES.has(name))?.name === "w:body";
}

export function hasNotes(source: WordFile): boolean {
  const body = child(isPackage(source) ? source.main.root : source, "w:body");
  return body !== undefined && contains(body, ({ name }) => /^w:(foot|end)note(Reference)?$/.test(name));
}

function isMissed(node: XmlElement, section: XmlElement, room: number): boolean {
  const { name, attributes } = node;
  if (name === "w:pgSz") {
    const isLandscape = (twips(attributes["w:w"]) ?? 0) > (twips(attributes["w:h"]) ?? Infinity);
    return isLandscape && sectionWidth(section) > room + HARMLESS_OVERHANG;
  }
  if (name === "w:cols") return Number(attributes["w:num"]) > 1;
  if (name === "w:pgBorders") return elementsOf(node).some((side) => !/^(none|nil)$/.test(valueAt(side) ?? ""));
  return !UNMISSED.test(name) && !/^(top|lrTb|tb)$/.test(valueAt(node) ?? "");
}

function storyAt(file: OfficePackage, { attributes }: XmlElement): XmlElement | undefined {
  const link = file.relationships(file.main.name).find(({ id }) => id === attributes["r:id"]);
  return link && file.targetOf(file.main.name, link)?.root;
}

/** Whether a header or body shows more than a page number. A marker counts. */
export function isWorthKeeping(story: XmlElement): boolean {
  const hasLetters = (node: XmlElement): boolean => node.name === "w:t" && /\p{L}/u.test(textOf(node));
  return contains(story, (node) => PICTURE.test(node.name) || node.name === "#marker" || hasLetters(node));
}

/** Equal for two headers or footers with the same text, and as many markers and pictures. */
export function contentKey(story: XmlElement): string {
  const others = descendants(story, "w:drawing", "w:pict", "#marker").length;
  return `${others} ${descendants(story, "w:t").map(textOf).join("").trim()}`;
}
