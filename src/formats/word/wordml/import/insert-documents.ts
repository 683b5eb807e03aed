import type { OfficePackage } from "../../../../package/office-package.js";
import { descendants, element, elementsOf, rewrite, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import { dropRepeatedShapeTypes } from "../shape-types.js";
import { isSeparator, STORIES } from "../structure.js";
import { storyParts } from "../word-parts.js";
import { importBody } from "./import-body.js";
import { markSections } from "./imported-sections.js";

const STAND_IN = "w:insertedDocument";
const NOTES = ["footnote", "endnote"];

export interface InsertedDocument {
  file: OfficePackage;
  /** The width of the column that it goes into. */
  room: number;
}

/** The paragraph that keeps the place of one of `insertDocuments`' sources. */
export function documentStandIn(index: number): string {
  return `<w:p><${STAND_IN} w:val="${index}"/></w:p>`;
}

/** Puts the body of each source in the place of its stand-in. The target then needs `settleSections`. */
export function insertDocuments(target: OfficePackage, sources: readonly InsertedDocument[]): void {
  for (const part of storyParts(target).filter(({ bytes }) => bytes.includes(STAND_IN))) {
    const bodyOf = ({ file, room }: InsertedDocument, flow: string): XmlElement[] => {
      const blocks = importBody(target, file, { partName: part.name, room, standsAlone: true });
      return flow === "w:body" ? blocks : fitted(blocks, flow);
    };
    const visit = (holder: XmlElement, flow: string): void => {
      const blocks = elementsOf(holder);
      const sourceOf = (block: XmlElement): InsertedDocument | undefined => sources[Number(valueAt(block, STAND_IN))];
      for (const block of blocks) visit(block, flowIn(block, flow));
      if (!blocks.some(sourceOf)) return;
      const placed: XmlElement[] = [];
      blocks.forEach((block, index) => {
        const source = sourceOf(block);
        const body = source ? bodyOf(source, flow) : [block];
        // Tables that touch would fuse, and a cell or story ends in a paragraph.
        if (source && body[0]?.name === "w:tbl" && placed.at(-1)?.name === "w:tbl") placed.push(element("w:p"));
        for (const node of source ? markSections(body, source.file.main.root) : body) placed.push(node);
        const last = body.findLast(({ name }) => name === "w:p" || name === "w:tbl" || name === "w:sdt");
        if (source && last?.name !== "w:p" && blocks[index + 1]?.name !== "w:p") placed.push(element("w:p"));
      });
      holder.children = placed;
    };
    const root = part.edit();
    visit(root, root.name);
    dropRepeatedShapeTypes(root);
  }
  for (const kind of NOTES) sortNotes(target, kind);
}

function flowIn({ name }: XmlElement, outer: string): string {
  return STORIES.has(name) || (name === "w:tc" && outer === "w:body") ? name : outer;
}

/** Only the body has sections, and only it and its cells have notes. */
function fitted(blocks: XmlElement[], flow: string): XmlElement[] {
  const unfit = flow === "w:tc" ? ["w:sectPr"] : ["w:sectPr", ...NOTES.map((kind) => `w:${kind}Reference`)];
  for (const block of blocks) rewrite(block, ({ name }) => (unfit.includes(name) ? [] : undefined));
  return blocks;
}

/** LibreOffice pairs notes with their references by order. */
function sortNotes(target: OfficePackage, kind: string): void {
  const [notes] = target.related(target.main.name, `${kind}s`);
  if (!notes) return;
  const references = descendants(target.main.root, `w:${kind}Reference`);
  const ranks = new Map(references.map(({ attributes }, index) => [attributes["w:id"], index]));
  const rankOf = (note: XmlElement): number =>
    isSeparator(note) ? -1 : (ranks.get(note.attributes["w:id"]) ?? references.length);
  const root = notes.edit();
  root.children = elementsOf(root).sort((one, other) => rankOf(one) - rankOf(other));
}
