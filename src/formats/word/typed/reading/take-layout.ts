import type { OfficePackage } from "../../../../package/office-package.js";
import { serialize } from "../../../../package/xml/serialize.js";
import {
  child,
  clone,
  descendants,
  element,
  elementsOf,
  findAll,
  removeChildren,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { isMarker, tagNodesIn, type TagNode } from "../../../program/nodes.js";
import { insertInOrder, setChild } from "../../wordml/child-order.js";
import { sectionWidth } from "../../wordml/column-width.js";
import { importPages } from "../../wordml/import/import-body.js";
import { contentKey, isWorthKeeping } from "../../wordml/import/left-behind.js";
import { sectionAround } from "../../wordml/sections.js";
import { isHeaderReference } from "../../wordml/structure.js";
import type { Draft, DraftPart } from "../draft/draft.js";

const PAPER = ["w:pgSz", "w:pgMar", "w:paperSrc", "w:pgBorders"];
const FIRST_PAGE = "w:titlePg";
/** Word keeps these for the whole document. */
const PAGE_SETTINGS = ["w:displayBackgroundShape", "w:mirrorMargins", "w:gutterAtTop", "w:evenAndOddHeaders"];

/** Why a `<#layout>` cannot stand where it does. */
export function misplacedLayout(draft: Draft, part: DraftPart, node: TagNode): string | undefined {
  if (!draft.package) return "does not work in Word 2003 XML. Save it as a .docx";
  if (part !== draft.main) return "must stand in the body";
  const tags = tagNodesIn(part.root);
  const earlier = tags.slice(0, tags.indexOf(node)).filter(({ tag }) => tag.name !== "sep");
  const count = (role: string): number => earlier.filter(({ tag }) => tag.role === role).length;
  if (count("open") === count("close")) return undefined;
  return "cannot stand inside a block, since it holds for all data. Put the condition inside the letterhead's header";
}

/** `<#layout>`: gives the tag's section the paper, margins, headers and footers of a letterhead. */
export function takeLayout(draft: Draft, node: TagNode, letterhead: OfficePackage): void {
  const { root } = draft.main;
  const section = sectionAround(root, node) ?? insertInOrder(child(root, "w:body")!, element("w:sectPr"));
  const pages = importPages(draft.package!, letterhead);
  const taken = child(pages, "w:sectPr")!;
  replaceHeaders(draft, section, taken, node);

  // The sections that follow on the same paper, such as those for columns, change with it.
  const sections = descendants(root, "w:sectPr");
  const paperOf = (holder: XmlElement): string =>
    PAPER.flatMap((name) => elementsOf(holder, name).map(serialize)).join();
  const alike = sections.slice(sections.indexOf(section)).filter((other) => paperOf(other) === paperOf(section));
  for (const other of alike) {
    const formerWidth = sectionWidth(other);
    copyChildren(taken, other, PAPER);
    for (const marker of findAll(root, isMarker).filter(isMarker))
      if (marker.columnWidth === formerWidth) marker.columnWidth = sectionWidth(other);
  }
  copyChildren(taken, section, [FIRST_PAGE]);

  const background = child(pages, "w:background");
  if (background) setChild(root, background);
  const [settings] = letterhead.related(letterhead.main.name, "settings");
  copyChildren(settings?.root, draft.ensure("settings", "w:docPr"), PAGE_SETTINGS);
}

function copyChildren(from: XmlElement | undefined, to: XmlElement, names: string[]): void {
  removeChildren(to, ...names);
  for (const node of elementsOf(from)) if (names.includes(node.name)) insertInOrder(to, clone(node));
}

function replaceHeaders(draft: Draft, section: XmlElement, taken: XmlElement, { tag }: TagNode): void {
  const referencesIn = (holder: XmlElement): XmlElement[] => findAll(holder, isHeaderReference);
  const partsIn = (holder: XmlElement): DraftPart[] =>
    referencesIn(holder).flatMap(({ attributes }) => draft.partAt(attributes["r:id"]) ?? []);
  const former = new Set(partsIn(section));
  section.children = [...referencesIn(taken), ...elementsOf(section).filter((node) => !isHeaderReference(node))];
  const stillShown = partsIn(draft.main.root);
  const contents = stillShown.map(({ root }) => contentKey(root));
  for (const part of [...former].filter((other) => !stillShown.includes(other))) {
    if (isWorthKeeping(part.root) && !contents.includes(contentKey(part.root))) {
      const message = `${tag.place.source} replaces this template's own ${part.kind}. Empty it, or move its text to the letterhead.`;
      draft.warn("CONTENT_DROPPED", tag.place.location, message);
    }
    draft.retire(part);
  }
  draft.removeRetired();
}
