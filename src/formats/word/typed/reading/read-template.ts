import { ancestorsOf, become, parentsBelow } from "../../../../package/xml/editing.js";
import { parseXml } from "../../../../package/xml/parse.js";
import { descendants, elementsOf, rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import type { Inclusion, SourceContext } from "../../../contract/source.js";
import { LikelyMistakes } from "../../../markers/likely-mistakes.js";
import { group, tagNodesIn, type TagNode } from "../../../program/nodes.js";
import { acceptRevisions } from "../../wordml/accept-revisions.js";
import { importBody } from "../../wordml/import/import-body.js";
import { isHandEdited } from "../../wordml/is-hand-edited.js";
import { isPackage, openBytes, openXml, type WordFile } from "../../wordml/open.js";
import { isSeparator, STORIES } from "../../wordml/structure.js";
import { word2003ToPackage } from "../../wordml/word2003/to-package.js";
import { Draft, type DraftPart } from "../draft/draft.js";
import { INCLUDE } from "../draft/groups.js";
import { dropAssigningFallbacks } from "./assigning-fallbacks.js";
import { dropCopiedMarkers } from "./drop-copied-markers.js";
import { findMarkers } from "./find-markers.js";
import { locate } from "./locate.js";
import { unwrapMarkerFields } from "./merge-fields.js";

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
  for (const part of draft.stories)
    for (const node of tagNodesIn(part.root)) if (node.tag.name === "include") await include(draft, part, node);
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

async function include(draft: Draft, part: DraftPart, node: TagNode): Promise<void> {
  const { expressions, place } = node.tag;
  const name = expressions[0]?.type === "string" ? expressions[0].value : "";
  const inclusion = await draft.context.include(name, place.location);
  const file =
    inclusion &&
    (await openIncluded(draft, inclusion, (why) =>
      draft.fault("BAD_INCLUDE", place.location, `${place.source}: "${name}" ${why}`),
    ));
  const body = group([], INCLUDE);
  if (file) {
    const { includedSettings } = await readTemplate(file, inclusion.context, `included "${name}", `);
    body.children = importBody(draft.file, file, draft.package && part.name);
    draft.includedSettings.push(...includedSettings, ...inclusion.context.settings);
    if (!takesSections(part.root, node)) rewrite(body, ({ name: inner }) => (inner === "w:sectPr" ? [] : undefined));
  }
  become(node, () => body);
}

async function openIncluded(
  draft: Draft,
  { template, context }: Inclusion,
  refuse: (why: string) => void,
): Promise<WordFile | void> {
  const { limits } = context;
  const opened = await openBytes(Buffer.from(template.bytes), limits);
  if (typeof opened === "string" && isHandEdited(opened))
    return refuse("is a hand-edited .ftl, which only another .ftl can include.");
  const file = typeof opened === "string" ? openXml(parseXml(opened, "the file", limits), limits) : opened;
  if (draft.package && !isPackage(file)) {
    const { wordPackage, warnings } = word2003ToPackage(file, limits);
    context.warnings.push(...warnings);
    return wordPackage;
  }
  if (draft.package) return file;
  return isPackage(file)
    ? refuse("is no Word 2003 XML file, but this template is. Save both in the same format.")
    : file;
}
