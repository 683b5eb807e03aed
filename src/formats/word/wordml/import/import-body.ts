import { clone, element, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { sectionWidth } from "../column-width.js";
import { isPackage, type WordFile } from "../open.js";
import { lastSection } from "../sections.js";
import { packageDialect } from "../word-parts.js";
import { copyBody, dropUnportable } from "./copy-body.js";
import { DefinitionImporter } from "./definition-importer.js";
import { fitToColumn } from "./fit-to-column.js";
import { importNamespaces } from "./import-namespaces.js";
import { importNotes } from "./import-notes.js";
import { numberedStyles, spellOutNumbers } from "./own-numbers.js";
import { PartImporter } from "./part-importer.js";
import { placeOf, type ElementHome } from "./place.js";
import { translateDialect } from "./translate-dialect.js";
import { UniqueIds } from "./unique-ids.js";

/** Where a body goes. */
export interface Placement {
  /** The main part, unless this names another. */
  partName?: string;
  /** The width of the column there, in twentieths of a point. */
  room?: number;
  /** False in a text box, or in Word 2003 XML's headers and notes, which are in the main part. */
  keepsNotes?: boolean;
  /** True for a document of its own, whose lists do not go on from the target's. Only its headings may. */
  standsAlone?: boolean;
}

/**
 * Copies of the source's body blocks, ready to be inserted into the target. What they refer to is added to the target.
 * Both files are packages, or both are Word 2003 XML.
 */
export function importBody(target: WordFile, source: WordFile, placement: Placement = {}): XmlElement[] {
  const { root } = storyOf(source);
  const isInMainPart = storyOf(target, placement.partName).part === storyOf(target).part;
  const body = copyBody(root, isInMainPart && placement.keepsNotes !== false);
  fitToColumn(elementsOf(body), sectionWidth(lastSection(root)), placement.room ?? Infinity);
  return elementsOf(bringOver(body, target, source, placement));
}

/** A holder of the source's last `w:sectPr` and its `w:background`. Its headers and footers are added to the target. */
export function importPages(target: WordFile, source: WordFile): XmlElement {
  const { root } = storyOf(source);
  const pages = element("pages", {}, [lastSection(root), ...elementsOf(root, "w:background").map(clone)]);
  return bringOver(pages, target, source, {});
}

function bringOver(copy: XmlElement, target: WordFile, source: WordFile, placement: Placement): XmlElement {
  const packages = isPackage(target) && isPackage(source) ? ([target, source] as const) : undefined;
  if (!packages && (isPackage(target) || isPackage(source))) {
    throw new TypeError("A package and a Word 2003 file cannot be imported into each other.");
  }
  const ids = new UniqueIds(target);
  const definitions = new DefinitionImporter(target, source, rebind);
  const parts = packages && new PartImporter(...packages, rebind);
  const [ownDialect, otherDialect] = packages?.map(packageDialect) ?? [];
  const foreignDialect = ownDialect === otherDialect ? undefined : ownDialect;
  const numbered = numberedStyles(target);
  const goesOn = (style: string): boolean =>
    numbered.has(style) && (!placement.standsAlone || style.startsWith("heading "));

  function rebind(holder: XmlElement, from: ElementHome, to: ElementHome): void {
    const scope = element("scope", { ...from.root.attributes, ...holder.attributes }, [holder]);
    dropUnportable(holder);
    spellOutNumbers(holder, source, goesOn);
    if (foreignDialect) translateDialect(scope, foreignDialect);
    importNamespaces(holder, scope.attributes, to.root);
    ids.claim(holder);
    definitions.relink(holder);
    parts?.relink(holder, from.part!, to.part!);
  }

  const to = storyOf(target, placement.partName);
  to.part?.edit();
  rebind(copy, storyOf(source), to);
  if (packages) importNotes(copy, ...packages, rebind);
  ids.updateReferences();
  return copy;
}

function storyOf(file: WordFile, partName?: string): ElementHome {
  if (!isPackage(file)) return { root: file, container: file };
  return placeOf(partName === undefined ? file.main : file.part(partName)!);
}
