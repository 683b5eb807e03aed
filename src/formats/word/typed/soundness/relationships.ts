import type { OfficePackage } from "../../../../package/office-package.js";
import { partCopier, type Sharing } from "../../../../package/part-copier.js";
import type { Part } from "../../../../package/part.js";
import { kindOf, type Relationship } from "../../../../package/relationships.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { counter, isTag, setDynamicAttribute, stateSlot, type Annotated } from "../../../program/nodes.js";
import { chainOf, walkScopes } from "../../../program/scopes.js";
import { isInlinedStory, type InlinedStory } from "../blocks/inline-stories.js";
import type { Draft } from "../draft/draft.js";

/** Kinds of part that any number of places can share. A chart or an embedded object belongs to one. */
const SHAREABLE = new Set(["image", "hdphoto", "hyperlink", "header", "footer", "printerSettings"]);
/** Kinds of relationship that only markup refers to, so that one it no longer mentions can go. */
const DISPOSABLE = new Set(["image", "hdphoto", "hyperlink"]);

/**
 * Relationships that cannot stay as they are become ones that each document makes: those in a macro or a copied
 * header, which land in another part, and those to a chart that a loop copies. Ones that nothing uses are removed.
 */
export function settleRelationships(draft: Draft, wordPackage: OfficePackage): void {
  const used = new Map<string, Set<string>>();
  const dynamicTargets = new Set<Part>();
  for (const part of draft.stories) {
    const stories = new Map<XmlElement, InlinedStory | undefined>();
    walkScopes(part.root, (node: Annotated, { parent, scope }) => {
      const story = isInlinedStory(node) ? node : stories.get(parent);
      if (story) stories.set(node, story);
      const owner = story?.part ?? part.name;
      for (const [name, id] of Object.entries(node.attributes)) {
        if (!(name.startsWith("r:") || name === "o:relid") || node.dynamicAttributes?.[name]) continue;
        const link = wordPackage.relationships(owner).find((relationship) => relationship.id === id);
        const target = link && wordPackage.targetOf(owner, link);
        const travels =
          story?.isCopied ||
          chainOf(scope).some(({ first }) => isTag(first) && ["macro", "call"].includes(first.tag.name));
        const isCopied = Boolean(target && scope?.repeated && !SHAREABLE.has(kindOf(link)));
        if (link && (travels || isCopied))
          setDynamicAttribute(node, name, relater(link, target, isCopied, wordPackage));
        else used.set(owner, (used.get(owner) ?? new Set()).add(id));
        if (target && travels) dynamicTargets.add(target);
      }
    });
  }
  removeUnused(draft, wordPackage, used, dynamicTargets);
}

function relater(
  link: Relationship,
  target: Part | undefined,
  isCopied: boolean,
  wordPackage: OfficePackage,
): XmlElement {
  const copies = counter();
  const sharing: Sharing = (kind) => (SHAREABLE.has(kind) ? "template" : "own");
  const copy = target && isCopied ? partCopier(wordPackage, target, sharing) : undefined;
  const name = target?.name ?? link.target;
  return stateSlot("relationship", (state) =>
    state.relate(link.type, copy && state.recall(copies).count++ > 0 ? copy(state.output) : name, link.external),
  );
}

function removeUnused(
  draft: Draft,
  wordPackage: OfficePackage,
  used: ReadonlyMap<string, Set<string>>,
  dynamicTargets: ReadonlySet<Part>,
): void {
  let hasRemoved = draft.removeRetired();
  for (const part of draft.stories.filter((story) => draft.isChanged(story))) {
    const links = wordPackage.relationships(part.name);
    const kept = links.filter((link) => !DISPOSABLE.has(kindOf(link)) || used.get(part.name)?.has(link.id));
    if (kept.length < links.length) wordPackage.setRelationships(part.name, kept);
    hasRemoved ||= kept.length < links.length;
  }
  if (!hasRemoved) return;
  const sources = ["", ...wordPackage.parts.map(({ name }) => name)];
  const reached = new Set(sources.flatMap((source) => wordPackage.related(source)));
  for (const part of wordPackage.parts) {
    if (part.contentType.startsWith("image/") && !reached.has(part) && !dynamicTargets.has(part))
      wordPackage.remove(part.name);
  }
}
