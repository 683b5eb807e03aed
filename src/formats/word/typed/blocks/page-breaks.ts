import { child, element, elementsOf, rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import { keepOnlyWith } from "../../../program/keep-only-with.js";
import { GROUP, isTag } from "../../../program/nodes.js";
import { isBlank } from "../draft/content.js";
import { PAGE_BREAK } from "../draft/groups.js";

const NO_ROOM = { "w:before": "0", "w:after": "0", "w:line": "1", "w:lineRule": "exact" };

/**
 * A paragraph that holds only a page break may not fit on a full page, and then leaves the next one empty. So the
 * paragraph itself starts the new page, and takes no room there.
 */
export function breakBeforeParagraphs(root: XmlElement): void {
  for (const paragraph of elementsOf(child(root, "w:body"), "w:p")) {
    const content = elementsOf(paragraph).filter(({ name }) => name !== "w:pPr");
    const shown = content.filter((node) => !isBlank(node));
    if (shown.length !== 1 || shown[0]!.name !== PAGE_BREAK || child(paragraph, "w:pPr", "w:sectPr")) continue;
    const properties = element("w:pPr", {}, [element("w:pageBreakBefore"), element("w:spacing", NO_ROOM)]);
    paragraph.children = [properties, ...content];
    rewrite(paragraph, ({ name }) => (name === "w:lastRenderedPageBreak" ? [] : undefined));
    // An empty run is left to tell whether a condition around the break held.
    shown[0]!.children = [element("w:r", {}, [element("w:lastRenderedPageBreak")])];
    if (content.some(isTag)) keepOnlyWith(/<w:lastRenderedPageBreak/, paragraph);
    shown[0]!.name = GROUP;
  }
}
