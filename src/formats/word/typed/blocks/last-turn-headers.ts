import type { Expression } from "../../../../language/syntax.js";
import { become, replaceChild } from "../../../../package/xml/editing.js";
import { descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { someExpression } from "../../../program/expressions.js";
import { group, isTag, markersIn, stateSlot, type MarkerNode, type TagNode } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { chainOf, variablesOf, walkScopes, type Scope } from "../../../program/scopes.js";
import { isHeaderReference } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";
import { isInlinedStory } from "./inline-stories.js";

// With a section break between the turns of a loop, the last turn has no break of its own: it ends with the section
// that follows the loop. That section must then show the last turn's header and footer.

interface Section {
  node: XmlElement;
  scope: Scope | undefined;
}

const keyOf = ({ name, attributes }: XmlElement): string => `${name} ${attributes["w:type"] ?? "default"}`;

/** Each repeated section with the one that follows its loop. */
function sectionPairs(root: XmlElement): [Section, Section][] {
  const sections: Section[] = [];
  walkScopes(root, (node, { scope }) => void (node.name === "w:sectPr" && sections.push({ node, scope })));
  return sections.flatMap((section, index) => {
    const loop = chainOf(section.scope).find(({ loops }) => loops);
    const next = loop && sections.slice(index + 1).find(({ scope }) => !scope?.repeated);
    return next ? [[section, next]] : [];
  });
}

/** Some programs name a header in every section where Word would link to the previous one. Runs before inlining. */
export function linkToLoopHeaders(draft: Draft): void {
  const markersOf = (reference: XmlElement): MarkerNode[] =>
    markersIn(draft.partAt(reference.attributes["r:id"])?.root ?? group([]));
  const typed = (reference: XmlElement): string =>
    markersOf(reference)
      .map(({ place }) => place.source)
      .join();
  for (const [repeated, next] of sectionPairs(draft.main.root)) {
    // A stored version that has a field of the variable's name goes on taking it.
    const own = variablesOf(repeated.scope).filter(
      (name) => !draft.context.storedFields?.some(({ path }) => path === name),
    );
    const isOwn = (expression: Expression): boolean => expression.type === "variable" && own.includes(expression.name);
    const originals = elementsOf(repeated.node).filter(isHeaderReference);
    for (const reference of elementsOf(next.node).filter(isHeaderReference)) {
      const original = originals.find(
        (other) => keyOf(other) === keyOf(reference) && typed(other) === typed(reference),
      );
      if (!original || !someExpression(group(markersOf(reference)), isOwn)) continue;
      replaceChild(next.node, reference, []);
      const part = draft.partAt(reference.attributes["r:id"])!;
      const isNamed = descendants(draft.main.root, reference.name).some(
        (other) => draft.partAt(other.attributes["r:id"]) === part,
      );
      if (!isNamed) draft.retire(part);
    }
  }
}

/** Writes each turn's headers before its separator, so that the last turn has them too. Runs after inlining. */
export function carryLastHeaders(draft: Draft): void {
  for (const [{ node, scope }, next] of sectionPairs(draft.main.root)) {
    const separator = scope && separatorOf(scope, node);
    if (!separator) continue;
    const named = new Set(elementsOf(next.node).filter(isHeaderReference).map(keyOf));
    for (const story of elementsOf(node).filter(isInlinedStory)) {
      if (named.has(keyOf(story.reference!))) continue;
      const latest = (): { xml: string } => ({ xml: "" });
      const remember = (state: RenderState, write: () => string): string => {
        state.recall(latest).xml = write();
        return "";
      };
      const keep = stateSlot("header", remember, [{ ...story }]);
      const name = (): XmlElement => stateSlot("header", (state) => state.recall(latest).xml);
      replaceChild(scope.parent, separator, [keep, separator]);
      become(story, name);
      next.node.children.unshift(name());
    }
  }
}

/** The `<#sep>`, or the `<#if x?has_next>`, that the section break stands behind. */
function separatorOf({ parent, first }: Scope, section: XmlElement): TagNode | undefined {
  const blocks = elementsOf(parent);
  const end = blocks.findIndex((block) => descendants(block, "w:sectPr").includes(section));
  const tag = blocks
    .slice(blocks.indexOf(first), end)
    .filter(isTag)
    .findLast(({ tag }) => tag.name === "sep" || /has_next|is_last/.test(tag.place.source));
  return tag?.role === "close" ? undefined : tag;
}
