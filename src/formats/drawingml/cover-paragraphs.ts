import type { Problem } from "../../errors/docgate-error.js";
import { matchBlocks } from "../../language/match-blocks.js";
import { child, clone, element, elementsOf, type XmlElement } from "../../package/xml/tree.js";
import { CONTINUES, RUNS_ON } from "../program/marks.js";
import { isTag, rawSlot, stateSlot } from "../program/nodes.js";
import { contentOf, holdsOnlyTags, isBlank, isTagOrComment } from "./find-markers.js";
import { tagsOf, wideTags } from "./wide-blocks.js";

// A paragraph that something wider divides is written as fragments. Those that meet in the output are joined again.
const SEAM = new RegExp(`${RUNS_ON}</a:p><a:p>${CONTINUES}[^${CONTINUES}]*${CONTINUES}`, "g");
const MARKS = new RegExp(`[${RUNS_ON}${CONTINUES}]`, "g");

/** Moves the tags of blocks that cover several paragraphs to stand between them, and drops paragraphs of tags alone. */
export function coverParagraphs(body: XmlElement, faults: Problem[]): void {
  const sites = elementsOf(body, "a:p").flatMap((paragraph) =>
    paragraph.children.filter(isTag).map((node) => ({ node, paragraph })),
  );
  const paragraphs = new Map(sites.map(({ node, paragraph }) => [node.tag, paragraph]));
  const matched = matchBlocks([...paragraphs.keys()], faults);
  const openers = new Set(matched.blocks.map(({ open }) => open));
  for (const { node } of sites) if (openers.has(node.tag)) node.role = "open";
  const wide = wideTags(matched, (block) => new Set(tagsOf(block).map((tag) => paragraphs.get(tag))).size > 1, faults);
  const isWide = (node: XmlElement): boolean => isTag(node) && wide.has(node.tag);
  body.children = elementsOf(body).flatMap((node) => {
    if (node.name !== "a:p") return [node];
    const content = contentOf(node);
    if (holdsOnlyTags(content)) return content.filter(isTagOrComment);
    return content.some(isWide) ? splitParagraph(node, isWide) : [node];
  });
}

/** The fragments of a paragraph, and between them the nodes that divide it. */
export function splitParagraph(paragraph: XmlElement, divides: (node: XmlElement) => boolean): XmlElement[] {
  const content = contentOf(paragraph);
  const first = content.findIndex((node) => !isBlank(node));
  const last = content.findLastIndex((node) => !isBlank(node));
  const stretches: XmlElement[][] = [[]];
  for (const node of content) {
    if (divides(node)) stretches.push([node], []);
    else stretches.at(-1)!.push(node);
  }
  return stretches.flatMap((stretch, index) => {
    if (index % 2 === 1 || stretch.length === 0) return stretch;
    const from = content.indexOf(stretch[0]!);
    const to = from + stretch.length - 1;
    // Spaces count only between two pieces of text.
    if (to < first || from > last) return stretch.filter(isTagOrComment);
    return [fragment(paragraph, stretch, from > first, to < last)];
  });
}

function fragment(paragraph: XmlElement, content: XmlElement[], continues: boolean, runsOn: boolean): XmlElement {
  const properties = elementsOf(paragraph, "a:pPr").map(clone);
  const start = continues ? [rawSlot(CONTINUES), ...properties, rawSlot(CONTINUES)] : properties;
  const end = runsOn ? rawSlot(RUNS_ON) : child(paragraph, "a:endParaRPr");
  return element("a:p", {}, [...start, ...content, ...(end ? [end] : [])]);
}

/** Joins the fragments in a body's output, and leaves it the one paragraph that it must have. */
export function guardParagraphs(body: XmlElement): void {
  const nodes = elementsOf(body);
  const start = nodes.findIndex(({ name }) => name !== "a:bodyPr" && name !== "a:lstStyle");
  if (start < 0 || nodes.slice(start).every(({ name }) => name === "a:p")) return;
  const write = (xml: string): string => xml.replace(SEAM, "").replace(MARKS, "") || "<a:p/>";
  const guard = stateSlot("paragraphs", (_, render) => write(render()), nodes.slice(start));
  body.children = [...nodes.slice(0, start), guard];
}
