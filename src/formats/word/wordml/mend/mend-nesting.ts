import {
  child,
  clone,
  descendants,
  element,
  isElement,
  type XmlElement,
  type XmlNode,
} from "../../../../package/xml/tree.js";
import { CHILD_ORDER, ensureChild, insertInOrder, SIDE_HOLDERS } from "../child-order.js";
import { SECTION_WRAPPERS } from "../structure.js";
import { FORMATTING, mendProperties } from "./mend-properties.js";

const names = (list: string): Set<string> => new Set(list.split(/\s+/).map((name) => `w:${name}`));

const STORIES = names("body hdr ftr footnote endnote comment txbxContent tc");
const TEXTS = names("t delText instrText delInstrText");
const RUN_CONTENT = names(`t delText instrText delInstrText br cr tab sym pict drawing object fldChar noBreakHyphen
  softHyphen footnoteReference endnoteReference commentReference footnoteRef endnoteRef annotationRef separator
  continuationSeparator pgNum ruby footnote endnote`);
const NEED_CONTENT = new Set([...STORIES, ...names("tbl tr")]);
const RUN_GROUPS = names("hyperlink hlink fldSimple");
const RANGE_MARKS = names("bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd permStart permEnd proofErr");
const REVISIONS = names("ins del");
const BLOCKS = names("p tbl");
const ABOVE_PARAGRAPHS = names("p tbl tr tc sectPr");

/** The properties that open an element, in order. */
const LEADING = new Map([...names("p r tc tr tbl")].map((name) => [name, CHILD_ORDER[name]!.map((own) => `w:${own}`)]));
const PROPERTIES = new Set([...LEADING.values()].flat());
const INNER_PROPERTIES = new Set([...SIDE_HOLDERS, "w:numPr"]);
const NOTE_SETTINGS = names("footnotePr endnotePr");

const nameOf = (node: XmlNode): string => (isElement(node) ? node.name : "");
const isBlank = (node: XmlNode): boolean => !isElement(node) && !/[^ \t\r\n]/.test(node);
const isBlock = (node: XmlNode): boolean => BLOCKS.has(nameOf(node));
const isOuter = (node: XmlNode): boolean => ABOVE_PARAGRAPHS.has(nameOf(node));
const isLoose = (node: XmlNode): boolean => !isElement(node) || RUN_CONTENT.has(node.name);
const isInline = (node: XmlNode): boolean => isLoose(node) || nameOf(node) === "w:r" || RUN_GROUPS.has(nameOf(node));

/**
 * Puts each element at a level where OOXML allows it, in either dialect. Word 2003 forgives a break inside a text, a
 * paragraph inside a run, a cell without a paragraph and a table without rows, and templates rely on that.
 */
export function mendNesting(root: XmlElement): void {
  root.children = mendChildren(root);
  if (STORIES.has(root.name)) mendStory(root);
}

/** Most elements are sound, so their lists of children are kept and not copied. */
function mendChildren({ children }: XmlElement): XmlNode[] {
  let mended: XmlNode[] | undefined;
  for (let index = 0; index < children.length; index++) {
    const node = children[index]!;
    if (
      !isElement(node) ||
      NOTE_SETTINGS.has(node.name) ||
      (node.children.length === 0 && !NEED_CONTENT.has(node.name))
    ) {
      mended?.push(node);
      continue;
    }
    const pieces = mend(node);
    if (pieces.length !== 1 || pieces[0] !== node) mended ??= children.slice(0, index);
    if (mended) for (const piece of pieces) mended.push(piece);
  }
  return mended ?? children;
}

function mend(node: XmlElement): XmlNode[] {
  const { name } = node;
  if (node.children.length > 0) node.children = mendChildren(node);
  if (TEXTS.has(name)) return split(node, [], isElement);
  if (name === "w:r") return mendRun(node);
  if (name === "w:p" || RUN_GROUPS.has(name)) return mendParagraph(node);
  if (name === "w:tbl") return mendRows(node, "w:tr");
  if (name === "w:tr") return mendRows(node, "w:tc");
  if (REVISIONS.has(name) && node.children.some(isBlock)) return name === "w:ins" ? node.children : [];
  if (STORIES.has(name)) mendStory(node);
  else if (SECTION_WRAPPERS.has(name)) node.children = inParagraphs(node.children.filter((inner) => !isBlank(inner)));
  else if (PROPERTIES.has(name) || INNER_PROPERTIES.has(name)) return mendPropertySet(node);
  return [node];
}

/** Content that stands among properties follows them. */
function mendPropertySet(properties: XmlElement): XmlNode[] {
  const isContent = (node: XmlNode): boolean =>
    isElement(node) && node.name !== "w:sectPr" && (isInline(node) || isOuter(node));
  const content = properties.children.filter(isContent);
  if (content.length > 0) properties.children = properties.children.filter((node) => !isContent(node));
  mendProperties(properties);
  return [properties, ...content];
}

/** Takes out the properties, and returns the element's own: merged where they are given twice, and in order. */
function takeProperties(node: XmlElement): XmlElement[] {
  const found: XmlElement[] = [];
  const others: XmlNode[] = [];
  for (const inner of node.children) {
    if (isElement(inner) && PROPERTIES.has(inner.name)) found.push(inner);
    else if (!isBlank(inner) && !FORMATTING.has(nameOf(inner))) others.push(inner);
  }
  node.children = others;
  return (LEADING.get(node.name) ?? []).flatMap((name) => {
    const [first, ...later] = found.filter((properties) => properties.name === name);
    return first ? later.reduce(mergeProperties, first) : [];
  });
}

function mergeProperties(first: XmlElement, later: XmlElement): XmlElement {
  if (later.name !== "w:tblGrid")
    mendProperties(Object.assign(first, { children: [...first.children, ...later.children] }));
  return first;
}

/** Cuts an element in pieces around the children that cannot stand in it. Each piece keeps the properties. */
function split(node: XmlElement, properties: XmlElement[], escapes: (inner: XmlNode) => boolean): XmlNode[] {
  const content = node.children;
  if (!content.some(escapes)) return [Object.assign(node, { children: (properties as XmlNode[]).concat(content) })];
  const pieces: XmlNode[] = [];
  let piece: XmlElement | undefined;
  for (const inner of content) {
    if (escapes(inner)) {
      pieces.push(inner);
      piece = undefined;
      continue;
    }
    if (!piece) {
      piece = element(node.name, { ...node.attributes }, properties.map(clone));
      pieces.push(piece);
    }
    piece.children.push(inner);
  }
  return pieces;
}

/** Gathers each stretch of matching nodes into what `wrap` makes of it. */
function gather(
  nodes: XmlNode[],
  matches: (node: XmlNode) => boolean,
  wrap: (stretch: XmlNode[]) => XmlNode[],
): XmlNode[] {
  if (!nodes.some(matches)) return nodes;
  const stretches: XmlNode[][] = [];
  for (const node of nodes) {
    const last = stretches.at(-1);
    if (last && matches(node) && matches(last[0]!)) last.push(node);
    else stretches.push([node]);
  }
  return stretches.flatMap((stretch) => (matches(stretch[0]!) ? wrap(stretch) : stretch));
}

function mendRun(run: XmlElement): XmlNode[] {
  const properties = takeProperties(run);
  run.children = gather(
    run.children,
    (node) => !isElement(node),
    (texts) => [element("w:t", { "xml:space": "preserve" }, [texts.join("").trim()])],
  );
  const escapes = (node: XmlNode): boolean =>
    isOuter(node) || RANGE_MARKS.has(nameOf(node)) || REVISIONS.has(nameOf(node)) || (isInline(node) && !isLoose(node));
  return split(run, properties, escapes);
}

function mendParagraph(paragraph: XmlElement): XmlNode[] {
  const properties = takeProperties(paragraph);
  paragraph.children = gather(paragraph.children, isLoose, (loose) => mendRun(element("w:r", {}, loose)));
  const pieces = split(paragraph, properties, isOuter);
  if (paragraph.name !== "w:p" || !paragraph.children.some(isBlock)) return pieces;
  // An empty paragraph inside another one is written to end the line.
  const kept = pieces.filter((piece) => !isElement(piece) || piece.name !== "w:p" || piece.children.length > 0);
  return kept.length > 0 ? kept : [{ ...paragraph, children: properties }];
}

/** A table keeps only rows and a row only cells. Either goes when it has none, and other content follows the table. */
function mendRows(node: XmlElement, itemName: "w:tr" | "w:tc"): XmlNode[] {
  const properties = takeProperties(node);
  const isStray = (inner: XmlNode): boolean =>
    isInline(inner) || (isOuter(inner) && nameOf(inner) !== itemName && nameOf(inner) !== "w:tc");
  const strays = node.children.filter(isStray).filter(hasContent);
  let items = node.children.filter((inner) => !isStray(inner));
  if (itemName === "w:tr")
    items = gather(
      items,
      (item) => nameOf(item) === "w:tc",
      (cells) => [element("w:tr", {}, cells)],
    );
  node.children = items;
  if (!items.some((item) => nameOf(item) === itemName) && descendants(node, itemName).length === 0) return strays;
  const required = itemName === "w:tr" ? LEADING.get("w:tbl")! : [];
  const leading = required.map((name) => properties.find((given) => given.name === name) ?? element(name));
  node.children = [...(leading.length > 0 ? leading : properties), ...items];
  return [node, ...strays];
}

function hasContent(node: XmlNode): boolean {
  return !isElement(node) || node.name !== "w:p" || node.children.some((inner) => nameOf(inner) !== "w:pPr");
}

function inParagraphs(nodes: XmlNode[]): XmlNode[] {
  return gather(nodes, isInline, (inline) => mendParagraph(element("w:p", {}, inline)));
}

function mendStory(story: XmlElement): void {
  // Word takes a section break from paragraph properties that stand without their paragraph.
  story.children = story.children.map(
    (node) => (nameOf(node) === "w:pPr" && child(node as XmlElement, "w:sectPr")) || node,
  );
  const properties = takeProperties(story);
  let blocks = inParagraphs(story.children);
  blocks = gather(
    blocks,
    (node) => nameOf(node) === "w:tr" || nameOf(node) === "w:tc",
    (rows) => mendRows(element("w:tbl", {}, rows), "w:tr"),
  );
  // Only the last section's properties stand in the body. Those of the others belong to a paragraph.
  const last = story.name === "w:body" ? blocks.findLast((node) => nameOf(node) === "w:sectPr") : undefined;
  story.children = properties;
  for (const node of blocks) {
    if (nameOf(node) !== "w:sectPr") story.children.push(node);
    else if (node !== last && story.name === "w:body") endSection(story.children, node as XmlElement);
  }
  const end = lastBlock(story);
  if (!end || (end.name === "w:tbl" && story.name !== "w:body")) story.children.push(element("w:p"));
  if (last) story.children.push(last);
}

function endSection(blocks: XmlNode[], section: XmlElement): void {
  let paragraph = blocks.at(-1);
  if (!isElement(paragraph) || paragraph.name !== "w:p" || child(paragraph, "w:pPr", "w:sectPr")) {
    paragraph = element("w:p");
    blocks.push(paragraph);
  }
  insertInOrder(ensureChild(paragraph, "w:pPr"), section);
}

/** The last paragraph or table, also within content controls and other wrappers. */
function lastBlock(parent: XmlElement): XmlElement | undefined {
  for (const node of parent.children.toReversed()) {
    const found = isElement(node) && (isBlock(node) ? node : lastBlock(node));
    if (found) return found;
  }
  return undefined;
}
