import { once } from "../../../../collections/once.js";
import type { Expression } from "../../../../language/syntax.js";
import { child, descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { pathOf, someExpression } from "../../../program/expressions.js";
import { keepOnlyWith } from "../../../program/keep-only-with.js";
import { isMarker, isPictureMarker, isTag, tagNodesIn } from "../../../program/nodes.js";
import { Styles } from "../../wordml/styles.js";
import { isBlank } from "../draft/content.js";
import type { Draft } from "../draft/draft.js";
import { PAGE_BREAK } from "../draft/groups.js";

const PICTURE_OR_BREAK = /<w:(br|drawing|pict)\b/;
const ANY_CONTENT = /<w:t\b[^>]*>\s*[^<\s]|<w:(br|drawing|pict|object|sym|fldChar|fldSimple|\w+Reference)\b|<m:oMath/;

/**
 * A paragraph that holds just pictures or page breaks disappears when the data leaves them all out. So does an item
 * of a list that the data empties, or its number would stand alone.
 */
export function dropEmptiedParagraphs(draft: Draft): void {
  const styles = once(() => new Styles(draft.styles));
  const { listProperty, listId } = draft.dialect;
  const isListItem = (paragraph: XmlElement): boolean =>
    (styles().property(paragraph, listProperty, listId) ?? "0") !== "0";
  for (const paragraph of draft.stories.flatMap(({ root }) => descendants(root, "w:p"))) {
    const content = elementsOf(paragraph);
    const shown = content.filter((node) => !isBlank(node));
    if (shown.length === 0) continue;
    if (shown.every((node) => isPictureMarker(node) || node.name === PAGE_BREAK)) {
      if (content.some(mayLeaveOut)) keepOnlyWith(PICTURE_OR_BREAK, paragraph);
    } else if (mayBeEmptied(content) && isListItem(paragraph) && !child(paragraph, "w:pPr", "w:pageBreakBefore")) {
      keepOnlyWith(ANY_CONTENT, paragraph);
    }
  }
}

function mayLeaveOut(node: XmlElement): boolean {
  return isTag(node) || (isMarker(node) && (node.kind === "code" || !pathOf(node.value)));
}

/** True when all that shows stands inside a block, or is a marker that may print nothing. */
function mayBeEmptied(content: readonly XmlElement[]): boolean {
  let depth = 0;
  for (const node of content) {
    if (isTag(node) && node.role === "open") depth++;
    if (isTag(node) && node.role === "close") depth--;
    const isUncertain = tagNodesIn(node).length > 0 || (isMarker(node) && someExpression(node, mayBeNothing));
    if (depth === 0 && !isTag(node) && !isBlank(node) && !isUncertain) return false;
  }
  return true;
}

function mayBeNothing(expression: Expression): boolean {
  if (expression.type !== "builtin") return expression.type === "default" || expression.type === "call";
  const { name, args } = expression;
  return name === "then" || name === "join" || (name === "string" && args.length === 2);
}
