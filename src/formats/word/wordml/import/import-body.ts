import { element, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { isPackage, type WordFile } from "../open.js";
import { packageDialect } from "../word-parts.js";
import { copyBody, dropUnportable } from "./copy-body.js";
import { DefinitionImporter } from "./definition-importer.js";
import { importNamespaces } from "./import-namespaces.js";
import { importNotes } from "./import-notes.js";
import { PartImporter } from "./part-importer.js";
import { placeOf, type ElementHome } from "./place.js";
import { translateDialect } from "./translate-dialect.js";
import { UniqueIds } from "./unique-ids.js";

/**
 * Copies of the source's body blocks, ready to be inserted into the target's main part or `targetPart`. What they
 * refer to is added to the target. Both files are packages, or both are Word 2003 XML.
 */
export function importBody(target: WordFile, source: WordFile, targetPart?: string): XmlElement[] {
  const packages = isPackage(target) && isPackage(source) ? ([target, source] as const) : undefined;
  if (!packages && (isPackage(target) || isPackage(source))) {
    throw new TypeError("A package and a Word 2003 file cannot be imported into each other.");
  }
  const ids = new UniqueIds(target);
  const definitions = new DefinitionImporter(target, source, rebind);
  const parts = packages && new PartImporter(...packages, rebind);
  const [ownDialect, otherDialect] = packages?.map(packageDialect) ?? [];
  const foreignDialect = ownDialect === otherDialect ? undefined : ownDialect;

  function rebind(holder: XmlElement, from: ElementHome, to: ElementHome): void {
    const scope = element("scope", { ...from.root.attributes, ...holder.attributes }, [holder]);
    dropUnportable(holder);
    if (foreignDialect) translateDialect(scope, foreignDialect);
    importNamespaces(holder, scope.attributes, to.root);
    ids.claim(holder);
    definitions.relink(holder);
    parts?.relink(holder, from.part!, to.part!);
  }

  const from = storyOf(source);
  const to = storyOf(target, targetPart);
  to.part?.edit();
  const body = copyBody(from.root, to.part === storyOf(target).part);
  rebind(body, from, to);
  if (packages) importNotes(body, ...packages, rebind);
  ids.updateReferences();
  return elementsOf(body);
}

function storyOf(file: WordFile, partName?: string): ElementHome {
  if (!isPackage(file)) return { root: file, container: file };
  return placeOf(partName === undefined ? file.main : file.part(partName)!);
}
