import { ancestorsOf, become, parentsBelow } from "../../../../package/xml/editing.js";
import { child, descendants, elementsOf, rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import type { SourceContext } from "../../../contract/source.js";
import { LikelyMistakes } from "../../../markers/likely-mistakes.js";
import { group, SILENT, tagNodesIn, type TagNode } from "../../../program/nodes.js";
import { acceptRevisions } from "../../wordml/accept-revisions.js";
import { sectionWidth } from "../../wordml/column-width.js";
import { importBody } from "../../wordml/import/import-body.js";
import { markSections } from "../../wordml/import/imported-sections.js";
import { hasNotes, isWorthKeeping, leftBehind, NOTES_LOST, takesNotes } from "../../wordml/import/left-behind.js";
import type { WordFile } from "../../wordml/open.js";
import { isSection, sectionAround } from "../../wordml/sections.js";
import { dropRepeatedShapeTypes } from "../../wordml/shape-types.js";
import { isSeparator, STORIES } from "../../wordml/structure.js";
import { Draft, type DraftPart } from "../draft/draft.js";
import { INCLUDE } from "../draft/groups.js";
import { dropAssigningFallbacks } from "./assigning-fallbacks.js";
import { dropCopiedMarkers } from "./drop-copied-markers.js";
import { findMarkers } from "./find-markers.js";
import { locate } from "./locate.js";
import { unwrapMarkerFields } from "./merge-fields.js";
import { openIncluded, templateNamedBy } from "./open-included.js";
import { misplacedLayout, takeLayout } from "./take-layout.js";

/** Finds the markers of a file and of all that it includes. `prefix` starts the locations of an included one. */
export async function readTemplate(file: WordFile, context: SourceContext, prefix: string = ""): Promise<Draft> {
  const draft = new Draft(file, context);
  const revised = draft.stories.filter(({ root }) => acceptRevisions(root));
  for (const { kind } of revised) {
    const message = "The template has tracked changes. They count as accepted.";
    draft.warn("TRACKED_CHANGES", prefix + (kind === "main" ? "body" : kind), message);
  }
  if (revised.includes(draft.main)) dropDeletedNotes(draft);
  locate(draft, prefix);
  for (const { root } of draft.stories) unwrapMarkerFields(root);
  const mistakes = new LikelyMistakes();
  findMarkers(draft, mistakes);
  dropCopiedMarkers(draft);
  for (const { root } of draft.stories) dropAssigningFallbacks(root);
  context.warnings.push(...mistakes.warnings);
  const tagsNamed = (name: string): [DraftPart, TagNode][] =>
    draft.stories.flatMap((part) =>
      tagNodesIn(part.root).flatMap((node): [DraftPart, TagNode][] => (node.tag.name === name ? [[part, node]] : [])),
    );
  const included = new Set(tagsNamed("include").map(([, node]) => templateNamedBy(node)));
  for (const [part, node] of tagsNamed("layout")) await layout(draft, part, node, included);
  for (const [part, node] of tagsNamed("include")) await include(draft, part, node);
  return draft;
}

/** A note goes with its reference. */
function dropDeletedNotes(draft: Draft): void {
  for (const note of ["footnote", "endnote"]) {
    const ids = new Set(descendants(draft.main.root, `w:${note}Reference`).map(({ attributes }) => attributes["w:id"]));
    const isKept = (stored: XmlElement): boolean => ids.has(stored.attributes["w:id"]) || isSeparator(stored);
    for (const { root } of draft.related(`${note}s`)) root.children = elementsOf(root).filter(isKept);
  }
}

/** Only the body itself can have section breaks. */
function takesSections(root: XmlElement, node: XmlElement): boolean {
  const flow = ancestorsOf(node, parentsBelow(root)).find(({ name }) => name === "w:tc" || STORIES.has(name));
  return flow?.name === "w:body";
}

/** Opens the template that a tag names, and finds its markers. */
async function readNamed(draft: Draft, node: TagNode): Promise<Draft | undefined> {
  const opened = await openIncluded(draft, node);
  if (!opened) return undefined;
  const other = await readTemplate(opened.file, opened.context, `included "${templateNamedBy(node)}", `);
  draft.includedSettings.push(...other.includedSettings, ...opened.context.settings);
  return other;
}

async function layout(draft: Draft, part: DraftPart, node: TagNode, included: ReadonlySet<string>): Promise<void> {
  const { location, source } = node.tag.place;
  const name = templateNamedBy(node);
  const misplaced = misplacedLayout(draft, part, node);
  if (misplaced) draft.fault("BAD_INCLUDE", location, `${source} ${misplaced}.`);
  const letterhead = misplaced ? undefined : await readNamed(draft, node);
  if (letterhead) takeLayout(draft, node, letterhead.package!);
  if (letterhead && isWorthKeeping(child(letterhead.main.root, "w:body")!) && !included.has(name)) {
    const message = `${source} leaves out the body of "${name}". Add <#include "${name}"> for it, or move it into that template's header.`;
    draft.warn("CONTENT_DROPPED", location, message);
  }
  become(node, () => group([], SILENT));
}

async function include(draft: Draft, part: DraftPart, node: TagNode): Promise<void> {
  const other = await readNamed(draft, node);
  const body = group([], INCLUDE);
  if (other) {
    const room = sectionWidth(sectionAround(draft.main.root, node));
    const missed = leftBehind(other.file, { room, headers: draft.headerContents });
    const { location, source } = node.tag.place;
    if (missed) {
      const advice = `Add <#layout "${templateNamedBy(node)}"> to use its pages for this section, or end it with a section break`;
      draft.warn("CONTENT_DROPPED", location, `${source} leaves its ${missed} behind. ${advice}.`);
    }
    const losesNotes = hasNotes(other.file) && !takesNotes(draft.main.root, node);
    if (losesNotes) draft.warn("CONTENT_DROPPED", location, `${source} ${NOTES_LOST}`);
    const blocks = importBody(draft.file, other.file, {
      partName: draft.package && part.name,
      room,
      keepsNotes: !losesNotes,
    });
    body.children = blocks;
    if (!takesSections(part.root, node)) rewrite(body, (inner) => (isSection(inner) ? [] : undefined));
    else if (!opensDocument(part.root, node)) body.children = markSections(blocks, other.main.root);
  }
  become(node, () => body);
  if (other) dropRepeatedShapeTypes(part.root);
}

/** Nothing stands before such an include, whose sections, like a cover page's, are then the template's own first ones. */
function opensDocument(root: XmlElement, node: XmlElement): boolean {
  return elementsOf(descendants(root, "w:p")[0]).find(({ name }) => name !== "w:pPr") === node;
}
