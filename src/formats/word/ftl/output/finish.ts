import type { Limits } from "../../../../errors/limits.js";
import { flatPart, writeFlatOpc } from "../../../../package/flat-opc.js";
import type { Part } from "../../../../package/part.js";
import { parentsBelow } from "../../../../package/xml/editing.js";
import { serialize, WORD_XML_PROLOG } from "../../../../package/xml/serialize.js";
import { descendants, rewrite, type XmlElement } from "../../../../package/xml/tree.js";
import { writeZippedPackage } from "../../../../package/zipped-package.js";
import { sectionWidth } from "../../wordml/column-width.js";
import { WORD_2003 } from "../../wordml/dialect.js";
import { allFieldsIn } from "../../wordml/field-codes.js";
import { importBody } from "../../wordml/import/import-body.js";
import { markSections, settleSections } from "../../wordml/import/imported-sections.js";
import { takesNotes } from "../../wordml/import/left-behind.js";
import { limitLists } from "../../wordml/list-limit.js";
import { mendIds } from "../../wordml/mend/mend-ids.js";
import { mendNesting } from "../../wordml/mend/mend-nesting.js";
import { mendPackage } from "../../wordml/mend/mend-package.js";
import { mendRelationships } from "../../wordml/mend/mend-relationships.js";
import { isPackage, openXml, type WordFile } from "../../wordml/open.js";
import { packageDialect, storyParts } from "../../wordml/word-parts.js";
import { word2003ToPackage } from "../../wordml/word2003/to-package.js";
import { expandText, hasComplexScript, markComplexScripts } from "./expand-text.js";
import { placeFlatOpcParts } from "./flat-opc-parts.js";
import { INCLUSION_SLOT, type FtlState } from "./ftl-state.js";
import { parseOutput, type Locator } from "./parse-output.js";
import { loadPictures } from "./picture-slots.js";
import { placeWord2003Pictures } from "./word2003-pictures.js";

export interface Finishing {
  format: string;
  locate: Locator;
  limits: Limits;
  otherParts: readonly Part[];
}

/** Turns the output of an .ftl into a file that Word opens without repair. */
export async function finish(
  output: string,
  state: FtlState,
  { format, locate, limits, otherParts }: Finishing,
): Promise<Buffer> {
  const root = parseOutput(output, locate, limits);
  expandText(root);
  (root.name === "pkg:package" ? placeFlatOpcParts : placeWord2003Pictures)(root, await loadPictures(state, limits));
  const file = openXml(root, limits, otherParts);
  if (isPackage(file)) mendRelationships(file);
  if (state.inclusions.length > 0) {
    await placeInclusions(file, state);
    // Those outside any story have no place for a body.
    rewrite(root, ({ name }) => (name === INCLUSION_SLOT ? [] : undefined));
  }
  if (hasComplexScript(output)) {
    for (const { story } of storiesOf(file)) {
      mendNesting(story);
      markComplexScripts(story, isPackage(file) ? packageDialect(file) : WORD_2003);
    }
  }
  if (isPackage(file)) {
    mendPackage(file);
    if (state.inclusions.length > 0) {
      settleSections(file);
      limitLists(file);
    }
    if (format === "DOCX") return writeZippedPackage(file);
    return writeFlatOpc(file.parts.map(({ name, contentType, bytes }) => flatPart(name, contentType, bytes)));
  }
  // First, since the conversion passes over content that stands in the wrong place.
  mendNesting(file);
  if (state.inclusions.length > 0) settleSections(file);
  if (format === "DOCX") return writeZippedPackage(word2003ToPackage(file, limits).wordPackage);
  mendIds([file]);
  return Buffer.from(WORD_XML_PROLOG + serialize(file));
}

function hasPageReference(block: XmlElement): boolean {
  return allFieldsIn(block).some(({ instruction }) => /^\s*PAGEREF\b/i.test(instruction));
}

function storiesOf(file: WordFile): { story: XmlElement; partName?: string }[] {
  return isPackage(file)
    ? storyParts(file).map((part) => ({ story: part.edit(), partName: part.name }))
    : [{ story: file }];
}

async function placeInclusions(file: WordFile, state: FtlState): Promise<void> {
  // The widest, since a slot may still stand anywhere.
  const sections = descendants(isPackage(file) ? file.main.root : file, "w:sectPr");
  const room = sections.reduce((widest, section) => Math.max(widest, sectionWidth(section)), sectionWidth(sections[0]));
  for (const { story, partName } of storiesOf(file)) {
    const bodies = new Map<XmlElement, XmlElement[]>();
    const parents = parentsBelow(story);
    for (const slot of descendants(story, INCLUSION_SLOT)) {
      const keepsNotes = takesNotes(story, slot, parents);
      const included = await state.inclusions[Number(slot.attributes.index)]?.(keepsNotes);
      const blocks = included ? importBody(file, included, { partName, room, keepsNotes }) : [];
      state.includesPageNumbers ||= blocks.some(hasPageReference);
      bodies.set(slot, included ? markSections(blocks, isPackage(included) ? included.main.root : included) : []);
    }
    rewrite(story, (node) => bodies.get(node));
  }
}
