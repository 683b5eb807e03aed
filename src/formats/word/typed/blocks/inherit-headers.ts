import { append } from "../../../../package/xml/editing.js";
import { clone, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { isDynamic } from "../../../program/nodes.js";
import { chainOf, walkScopes, type Scope } from "../../../program/scopes.js";
import { isHeaderReference } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";

/**
 * A section that is "linked to previous" names no header or footer. Where a block may leave out the only section that
 * does, the later ones name it too.
 */
export function inheritHeaders(draft: Draft): void {
  const earlier = new Map<string, { reference: XmlElement; scope: Scope | undefined }[]>();
  walkScopes(draft.main.root, (section, { scope }) => {
    if (section.name !== "w:sectPr") return;
    for (const reference of elementsOf(section).filter(isHeaderReference))
      append(earlier, `${reference.name} ${reference.attributes["w:type"]}`, { reference, scope });
    for (const [only, ...others] of earlier.values()) {
      if (others.length > 0 || !only!.scope || chainOf(scope).includes(only!.scope)) continue;
      const part = draft.partAt(only!.reference.attributes["r:id"]);
      // Each turn of a loop fills a header of its own, which a later section cannot name.
      if (part && !(only!.scope.repeated && isDynamic(part.root))) section.children.unshift(clone(only!.reference));
    }
  });
}
