import { contains, parentsBelow } from "../../../../package/xml/editing.js";
import { child, descendants, element, rewrite, type XmlElement, type XmlNode } from "../../../../package/xml/tree.js";
import { isDynamic, isMarker, isTag, SILENT, type Annotated } from "../../../program/nodes.js";
import { ensureChild } from "../../wordml/child-order.js";
import { STORIES } from "../../wordml/structure.js";
import { isBlank } from "../draft/content.js";
import type { Draft } from "../draft/draft.js";
import { fillContentControl, nameOf } from "./content-controls.js";
import { FormFields } from "./form-field.js";
import { fillLegacyFields } from "./legacy-fields.js";
import { fillMergeFields, forgetDataSource } from "./merge-fields.js";

/** Makes optional fields of the content controls, legacy form fields and merge fields that a document has. */
export function fillForms(draft: Draft): void {
  const fields = new FormFields(draft);
  for (const part of draft.stories) {
    if (isDynamic(part.root)) rewrite(part.root, dissolveTagControl);
    const parents = parentsBelow(part.root);
    const locate = (node: Annotated | undefined): string =>
      node?.location ?? (node ? locate(parents.get(node)) : part.kind);
    if (fillMergeFields(part.root, locate, fields, draft)) forgetDataSource(draft);
    fillLegacyFields(part.root, locate, fields, draft);
    const isFree = (control: XmlElement): boolean => !isMarker(parents.get(control));
    const isInParagraph = (node: XmlElement | undefined): boolean =>
      node !== undefined && !STORIES.has(node.name) && (node.name === "w:p" || isInParagraph(parents.get(node)));
    for (const control of descendants(part.root, "w:sdt").filter(isFree)) {
      if (nameOf(control, draft)) giveContent(control, isInParagraph(control));
      fillContentControl(control, locate(control), part, fields, draft);
    }
  }
}

/** A control that holds only tags would be left empty, and Word would show its prompt. */
function dissolveTagControl(node: XmlElement): XmlNode[] | undefined {
  const content = node.name === "w:sdt" ? child(node, "w:sdtContent") : undefined;
  const holdsTags = content && contains(content, (inner) => isTag(inner) || inner.name === SILENT);
  return holdsTags && content.children.every(isBlank) ? content.children : undefined;
}

/** Programs write controls with no content at all, where a value needs a place. */
function giveContent(control: XmlElement, isInParagraph: boolean): void {
  const content = ensureChild(control, "w:sdtContent");
  if (content.children.length === 0 && !isInParagraph) content.children.push(element("w:p"));
}
