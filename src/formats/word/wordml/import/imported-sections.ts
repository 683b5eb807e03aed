import { getOrAdd } from "../../../../collections/get-or-add.js";
import { contains } from "../../../../package/xml/editing.js";
import {
  child,
  clone,
  element,
  elementsOf,
  findAll,
  removeChildren,
  rewrite,
  textOf,
  valueAt,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { ensureChild, insertInOrder, setChild } from "../child-order.js";
import { isPackage, type WordFile } from "../open.js";
import { rangeMarkOf } from "../ranges.js";
import { addReferences, blankReference, hasSamePaper, isSection, lastSection, referenceKey } from "../sections.js";
import { isHeaderReference } from "../structure.js";

// A section break describes the pages before it, so an imported one would take over the text that it was put behind.
// Only the finished document shows what that text is. Until then, two paragraphs mark where the import starts and ends.

const START = "w:importStart";
const END = "w:importEnd";
const SHOWN = /^(w:(tbl|drawing|pict|object|sym|fldChar|fldSimple)|m:oMath)$/;

interface Import {
  /** Ends the pages before it. Undefined when no text stands between it and the break before. */
  lead?: XmlElement;
  startsPage: boolean;
  sections: XmlElement[];
  /** How the text behind its last break starts. */
  lastType: string;
}

/** The document itself, or an import while it is read. */
interface Level {
  own?: Import;
  /** The imports that have ended since its last break. The next one describes the text around them. */
  waiting: Import[];
  /** Its headers and footers so far. */
  shown: Map<string, XmlElement>;
}

/** Encloses imported blocks in marks, if they have section breaks. The document then needs `settleSections`. */
export function markSections(blocks: XmlElement[], sourceRoot: XmlElement): XmlElement[] {
  if (!blocks.some((block) => contains(block, isSection))) return blocks;
  const lastType = valueAt(lastSection(sourceRoot), "w:type") ?? "nextPage";
  const mark = (name: string): XmlElement => element("w:p", {}, [element(name, { "w:val": lastType })]);
  return [mark(START), ...blocks, mark(END)];
}

export const hasMarkedSections = (root: XmlElement): boolean => contains(root, ({ name }) => name === START);

/** Keeps the page setup, headers and footers of imported sections to their own pages, and removes the marks. */
export function settleSections(file: WordFile): void {
  const root = isPackage(file) ? file.main.edit() : file;
  if (!hasMarkedSections(root)) return;
  const body = child(root, "w:body")!;
  const levels: Level[] = [{ waiting: [], shown: new Map() }];
  const isBlock = (node: XmlElement): boolean => node.name === "w:p" || node.name === "w:tbl" || isSection(node);
  /** The blocks since the last break. */
  let since: XmlElement[] = [];
  let lastBreak: XmlElement | undefined;
  const blocks = findAll(body, isBlock, (node) => !isBlock(node));
  if (!isSection(blocks.at(-1)!)) blocks.push(insertInOrder(body, element("w:sectPr")));
  for (const block of blocks) {
    const section = isSection(block) ? block : child(block, "w:pPr", "w:sectPr");
    if (child(block, START)) {
      const own = startImport(block, since);
      levels.push({ own, waiting: [], shown: new Map() });
      if (own.lead) since = [];
    } else if (child(block, END)) endImport(levels);
    else if (!section) since.push(block);
    else {
      const isFinal = block === blocks.at(-1);
      // The end mark goes with a last section that the data has left empty.
      while (isFinal && levels.length > 1) endImport(levels);
      const followsImport = levels.at(-1)!.waiting.length > 0;
      settle(section, levels.at(-1)!, file);
      if (isFinal && followsImport && lastBreak && !since.some(showsSomething))
        endWith(lastBreak, since, section, body);
      since = [];
      lastBreak = block;
    }
  }
  rewrite(body, (node) => {
    if (!child(node, START) && !child(node, END)) return undefined;
    removeChildren(node, START, END);
    return child(node, "w:pPr") ? undefined : [];
  });
}

function startImport(mark: XmlElement, before: XmlElement[]): Import {
  const started = { sections: [], lastType: valueAt(mark, START)!, startsPage: true };
  if (!before.some(showsSomething)) return started;
  const last = before.at(-1)!;
  const holder = last.name === "w:p" ? last : mark;
  const startsPage = takePageBreak(holder);
  return { ...started, startsPage, lead: insertInOrder(ensureChild(holder, "w:pPr"), element("w:sectPr")) };
}

function endImport(levels: Level[]): void {
  if (levels.length === 1) return;
  const { own, waiting } = levels.pop()!;
  levels.at(-1)!.waiting.push(own!, ...waiting);
}

/** A page break right before a section that starts a page would leave an empty page. */
function takePageBreak(paragraph: XmlElement): boolean {
  const properties = child(paragraph, "w:pPr");
  if (properties && child(properties, "w:pageBreakBefore") && !showsSomething(paragraph)) {
    removeChildren(properties, "w:pageBreakBefore");
    return true;
  }
  const run = elementsOf(paragraph, "w:r").at(-1);
  const isBreak = elementsOf(run).at(-1)?.attributes["w:type"] === "page";
  if (isBreak) run!.children.pop();
  return isBreak;
}

/** Shares a section among the stretches of text around the imports that stand in it. */
function settle(section: XmlElement, level: Level, file: WordFile): void {
  const referencesOf = (holder: XmlElement): XmlElement[] => elementsOf(holder).filter(isHeaderReference);
  level.own?.sections.push(section);
  for (const reference of referencesOf(section)) level.shown.set(referenceKey(reference), reference);
  const imports = level.waiting.splice(0).filter(({ sections }) => sections.length > 0);
  if (imports.length === 0) return;
  // A section that names no header would go on with the import's.
  for (const reference of imports.flatMap(({ sections }) => sections.flatMap(referencesOf))) {
    if (isPackage(file)) getOrAdd(level.shown, referenceKey(reference), () => blankReference(file, reference));
  }
  addReferences(section, level.shown.values());
  for (const { lead, startsPage, sections, lastType } of imports) {
    const first = sections[0]!;
    if (lead) {
      lead.children = clone(section).children;
      const runsOn = !startsPage && hasSamePaper(first, section) && referencesOf(first).length === 0;
      setType(first, runsOn ? "continuous" : "nextPage");
      // Its first page and its first number have come with the lead.
      removeChildren(section, "w:titlePg");
      delete child(section, "w:pgNumType")?.attributes["w:start"];
    }
    addReferences(first, level.shown.values());
    setType(section, hasSamePaper(sections.at(-1)!, section) ? lastType : "nextPage");
  }
}

function setType(section: XmlElement, type: string): void {
  setChild(section, element("w:type", { "w:val": type }));
}

/** An empty last section would be an empty page, so the break before it ends the document. */
function endWith(paragraph: XmlElement, blanks: XmlElement[], last: XmlElement, body: XmlElement): void {
  const section = child(paragraph, "w:pPr", "w:sectPr")!;
  // A continuous section takes no page, and balances the columns before it.
  if (valueAt(last, "w:type") === "continuous") return;
  removeChildren(child(paragraph, "w:pPr")!, "w:sectPr");
  const gone = new Set(blanks);
  rewrite(body, (node) => (gone.has(node) ? elementsOf(node).filter(rangeMarkOf) : undefined));
  last.children = section.children;
}

function showsSomething(block: XmlElement): boolean {
  return SHOWN.test(block.name) || textOf(block).trim() !== "" || contains(block, ({ name }) => SHOWN.test(name));
}
