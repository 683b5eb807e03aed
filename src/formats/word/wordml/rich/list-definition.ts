import { elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { ListKind } from "../../../html/lists.js";
import type { Dialect } from "../dialect.js";

/** By `w:numFmt`, with the code that Word 2003 uses instead. */
const FORMAT_CODES = { bullet: 23, decimal: 0, upperRoman: 1, lowerRoman: 2, upperLetter: 3, lowerLetter: 4 };

export const LIST_KINDS = Object.keys(FORMAT_CODES) as readonly ListKind[];
export const LIST_LEVELS = 9;

const BULLETS = ["•", "◦", "▪"];
const HANGING = 360;
// Word treats definitions with one list id as one list, so ours count up from an arbitrary base.
const FIRST_LIST_ID = 0x6d0c0000;

/** The `w:lvl` of a definition, or the `w:lvlOverride` of a list, for one level. */
export function atLevel(holder: XmlElement | undefined, name: string, level: string | number): XmlElement | undefined {
  return elementsOf(holder, name).find(({ attributes }) => attributes["w:ilvl"] === String(level));
}

/** Where the text of a level starts, in twentieths of a point. */
export function listIndent(level: number): number {
  return (level + 2) * HANGING;
}

/** A `w:abstractNum`, or Word 2003's `w:listDef`, whose nine levels are all of one kind. */
export function listDefinition(kind: ListKind, id: number, dialect: Dialect): string {
  const levels = Array.from({ length: LIST_LEVELS }, (_, level) => levelXml(kind, level, dialect)).join("");
  const listId = ((FIRST_LIST_ID + id) >>> 0).toString(16).toUpperCase().padStart(8, "0");
  return dialect.name === "word2003"
    ? `<w:listDef w:listDefId="${id}"><w:lsid w:val="${listId}"/><w:plt w:val="Multilevel"/>${levels}</w:listDef>`
    : `<w:abstractNum w:abstractNumId="${id}"><w:nsid w:val="${listId}"/><w:multiLevelType w:val="multilevel"/>` +
        `${levels}</w:abstractNum>`;
}

function levelXml(kind: ListKind, level: number, { name, left }: Dialect): string {
  const format = name === "word2003" ? `<w:nfc w:val="${FORMAT_CODES[kind]}"/>` : `<w:numFmt w:val="${kind}"/>`;
  const label = kind === "bullet" ? BULLETS[level % BULLETS.length] : `%${level + 1}.`;
  return (
    `<w:lvl w:ilvl="${level}"><w:start w:val="1"/>${format}<w:lvlText w:val="${label}"/><w:lvlJc w:val="${left}"/>` +
    `<w:pPr><w:ind w:${left}="${listIndent(level)}" w:hanging="${HANGING}"/></w:pPr></w:lvl>`
  );
}
