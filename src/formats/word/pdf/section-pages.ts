import type { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { child, clone, descendants, element, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import { expandSimpleFields, findFieldCodes, setInstruction } from "../wordml/field-codes.js";
import { isHeaderReference } from "../wordml/structure.js";

const SECTION_PAGES = /^\s*SECTIONPAGES\b/i;
const FIRST_BOOKMARK_ID = 1_900_000_000;

/**
 * LibreOffice has no SECTIONPAGES. In a section whose pages count from 1, it is the number of the last page, so each
 * such section gets a bookmark at its end and its own copies of the headers that count.
 */
export function countSectionPages(wordPackage: OfficePackage): void {
  const { main } = wordPackage;
  const counts = ({ bytes }: Part): boolean => /SECTIONPAGES/i.test(bytes.toString("latin1"));
  const counting = ["header", "footer"].flatMap((kind) => wordPackage.related(main.name, kind)).filter(counts);
  if (counting.length === 0) return;
  const links = [...wordPackage.relationships(main.name)];
  const linksById = new Map(links.map((link) => [link.id, link]));
  const shown = new Map<string, XmlElement>();
  sectionsOf(main.edit()).forEach(({ section, lastParagraph }, index) => {
    for (const node of elementsOf(section).filter(isHeaderReference))
      shown.set(`${node.name} ${node.attributes["w:type"]}`, clone(node));
    const [bookmark, id] = [`_SectionEnd${index}`, String(FIRST_BOOKMARK_ID + index)];
    lastParagraph.children.push(
      element("w:bookmarkStart", { "w:id": id, "w:name": bookmark }),
      element("w:bookmarkEnd", { "w:id": id }),
    );
    const references = [...shown.values()].map((reference) => {
      const link = linksById.get(reference.attributes["r:id"] ?? "");
      const part = link && wordPackage.targetOf(main.name, link);
      if (!part || !counting.includes(part)) return clone(reference);
      const renamed = (name: string): string => name.replace(/(\.\w+)?$/, `${bookmark}$1`);
      const copy = wordPackage.add(renamed(part.name), part.contentType, pointAt(bookmark, clone(part.root)));
      if (wordPackage.relationships(part.name).length > 0)
        wordPackage.setRelationships(copy.name, wordPackage.relationships(part.name));
      if (links.at(-1)!.id !== link.id + bookmark)
        links.push({ ...link, id: link.id + bookmark, target: renamed(link.target) });
      return element(reference.name, { ...reference.attributes, "r:id": link.id + bookmark });
    });
    section.children = [...references, ...elementsOf(section).filter((node) => !isHeaderReference(node))];
  });
  wordPackage.setRelationships(main.name, links);
}

function sectionsOf(root: XmlElement): { section: XmlElement; lastParagraph: XmlElement }[] {
  const body = child(root, "w:body")!;
  const paragraphs = descendants(body, "w:p");
  const sections = paragraphs.flatMap((paragraph, index) => {
    const section = child(paragraph, "w:pPr", "w:sectPr");
    // LibreOffice drops a paragraph that holds nothing but a break.
    return section
      ? { section, lastParagraph: child(paragraph, "w:r") ? paragraph : (paragraphs[index - 1] ?? paragraph) }
      : [];
  });
  const final = child(body, "w:sectPr");
  return final && paragraphs.length > 0
    ? [...sections, { section: final, lastParagraph: paragraphs.at(-1)! }]
    : sections;
}

function pointAt(bookmark: string, root: XmlElement): XmlElement {
  expandSimpleFields(root, (instruction) => SECTION_PAGES.test(instruction));
  for (const field of findFieldCodes(root).filter(({ instruction }) => SECTION_PAGES.test(instruction)))
    setInstruction(field, [` PAGEREF ${bookmark} `]);
  return root;
}
