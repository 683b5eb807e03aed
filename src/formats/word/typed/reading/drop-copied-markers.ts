import type { Expression } from "../../../../language/syntax.js";
import { become } from "../../../../package/xml/editing.js";
import { descendants, type XmlElement } from "../../../../package/xml/tree.js";
import { someExpression } from "../../../program/expressions.js";
import { group, isMarker, tagNodesIn, type MarkerNode } from "../../../program/nodes.js";
import { elementsBetween } from "../../pdf/elements-between.js";
import { findFieldCodes } from "../../wordml/field-codes.js";
import type { Draft } from "../draft/draft.js";

const COPYING_FIELD = /^\s*(TOC|STYLEREF)\b/i;

/**
 * A table of contents, or a header that shows the current heading, holds Word's copies of headings. A marker that is
 * about a loop's item means nothing there, and would ask for a field of the variable's name. Each document's own copies are made when it is generated.
 */
export function dropCopiedMarkers(draft: Draft): void {
  const roots = draft.stories.map(({ root }) => root);
  const copied = roots.flatMap(copiedMarkersIn);
  if (copied.length === 0) return;
  const tags = roots.flatMap(tagNodesIn);
  const variables = new Set(tags.flatMap(({ tag }) => (tag.name === "list" || tag.name === "items" ? tag.binds : [])));
  const isAboutItem = (expression: Expression): boolean =>
    expression.type === "each" || (expression.type === "variable" && variables.has(expression.name));
  for (const marker of copied) if (someExpression(marker, isAboutItem)) become(marker, () => group([]));
}

function copiedMarkersIn(root: XmlElement): MarkerNode[] {
  const fields = findFieldCodes(root).filter(({ instruction }) => COPYING_FIELD.test(instruction));
  const simple = descendants(root, "w:fldSimple").filter(({ attributes }) =>
    COPYING_FIELD.test(attributes["w:instr"] ?? ""),
  );
  const between = elementsBetween(root, new Map(fields.map(({ begin, end }) => [begin, end])), "#marker");
  return [...between, ...simple.flatMap(({ children }) => children)].filter(isMarker);
}
