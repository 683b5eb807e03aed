import { descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { pathOf } from "../../../program/expressions.js";
import { keepOnlyWith } from "../../../program/keep-only-with.js";
import { isMarker, isPictureMarker, isTag } from "../../../program/nodes.js";
import { isBlank } from "../draft/content.js";
import type { Draft } from "../draft/draft.js";
import { PAGE_BREAK } from "../draft/groups.js";

/** A paragraph that holds just pictures or page breaks disappears when the data leaves them all out. */
export function dropEmptiedParagraphs(draft: Draft): void {
  const mayLeaveOut = (node: XmlElement): boolean =>
    isTag(node) || (isMarker(node) && (node.kind === "code" || !pathOf(node.value)));
  for (const paragraph of draft.stories.flatMap(({ root }) => descendants(root, "w:p"))) {
    const content = elementsOf(paragraph);
    const shown = content.filter((node) => !isBlank(node));
    if (
      shown.length > 0 &&
      shown.every((node) => isPictureMarker(node) || node.name === PAGE_BREAK) &&
      content.some(mayLeaveOut)
    )
      keepOnlyWith(/<w:(br|drawing|pict)\b/, paragraph);
  }
}
