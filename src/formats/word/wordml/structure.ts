import { child, element, elementsOf, findAll, valueAt, type XmlElement } from "../../../package/xml/tree.js";

/** Elements whose paragraphs form a flow of text of their own. */
export const STORIES: ReadonlySet<string> = new Set([
  "w:body",
  "w:hdr",
  "w:ftr",
  "w:footnote",
  "w:endnote",
  "w:txbxContent",
]);

/** What Word 2003 puts around the paragraphs of a section or under a heading. */
export const SECTION_WRAPPERS: ReadonlySet<string> = new Set(["wx:sect", "wx:sub-section"]);

export const isHeaderReference = ({ name }: XmlElement): boolean => /^w:(header|footer)Reference$/.test(name);

/** Among footnotes and endnotes, one that holds a rule or notice in place of a note. */
export const isSeparator = ({ attributes }: XmlElement): boolean => (attributes["w:type"] ?? "normal") !== "normal";

export const LINKS: ReadonlySet<string> = new Set(["w:hyperlink", "w:hlink"]);

const WRAPPER_PROPERTIES = new Set([
  "w:sdtPr",
  "w:sdtEndPr",
  "w:smartTagPr",
  "w:customXmlPr",
  "wx:borders",
  "wx:shd",
  "wx:apo",
  "wx:margin-left",
  "wx:margin-right",
]);

/** What a content control, smart tag or other wrapper holds. */
export function contentOf(wrapper: XmlElement): XmlElement[] {
  return elementsOf(wrapper).filter(({ name }) => !WRAPPER_PROPERTIES.has(name));
}

/** The outermost elements of a name below `parent`, looking through any wrappers but not into tables. */
function own(parent: XmlElement, name: string): XmlElement[] {
  const isWanted = (node: XmlElement): boolean => node.name === name;
  return findAll(parent, isWanted, (node) => !isWanted(node) && node.name !== "w:tbl" && node.name !== "w:p");
}

export const rowsOf = (table: XmlElement): XmlElement[] => own(table, "w:tr");
export const cellsOf = (row: XmlElement): XmlElement[] => own(row, "w:tc");

export interface GridCell {
  cell: XmlElement;
  column: number;
  span: number;
}

export function gridCellsOf(row: XmlElement): GridCell[] {
  let next = Number(valueAt(row, "w:trPr", "w:gridBefore")) || 0;
  return cellsOf(row).map((cell) => {
    const span = Number(valueAt(cell, "w:tcPr", "w:gridSpan")) || 1;
    next += span;
    return { cell, column: next - span, span };
  });
}

export function mergeMarkOf(cell: XmlElement): XmlElement | undefined {
  return child(cell, "w:tcPr", "w:vMerge") ?? child(cell, "w:tcPr", "w:vmerge");
}

export function verticalMergeOf(cell: XmlElement): "restart" | "continue" | undefined {
  const mark = mergeMarkOf(cell);
  return mark && (mark.attributes["w:val"] === "restart" ? "restart" : "continue");
}

const TWIPS_PER_UNIT: Record<string, number> = { "": 1, pt: 20, in: 1440, cm: 567, mm: 56.7, pc: 240, pi: 240 };

/** A length in twentieths of a point. Strict files write lengths with a unit. */
export function twips(length: string | undefined): number | undefined {
  const [, amount, unit] = /^(-?[\d.]+)(pt|in|cm|mm|pc|pi|)$/.exec(length ?? "") ?? [];
  return amount === undefined ? undefined : Number(amount) * TWIPS_PER_UNIT[unit!]!;
}

export function gridWidthsOf(table: XmlElement): number[] {
  return elementsOf(child(table, "w:tblGrid"), "w:gridCol").map(({ attributes }) => twips(attributes["w:w"]) ?? 0);
}

export function runOf(properties: XmlElement | undefined, ...content: XmlElement[]): XmlElement {
  return element("w:r", {}, properties ? [properties, ...content] : content);
}

export function textElement(...content: XmlElement["children"]): XmlElement {
  return element("w:t", { "xml:space": "preserve" }, content);
}
