import { serialize, XML_DECLARATION } from "../../../package/xml/serialize.js";
import { child, clone, element, elementsOf, localName, rewrite, type XmlElement } from "../../../package/xml/tree.js";
import { append } from "../../../package/xml/editing.js";
import type { SlidePlan, WrittenSlide } from "./written-deck.js";

const FIRST_SLIDE_ID = 256;

export interface ListedSlide {
  slide: WrittenSlide;
  /** Of the presentation's relationship to it. */
  linkId: string;
}

/** The presentation with the document's slides in its list, its sections and its custom shows. */
export function presentationXml(
  template: XmlElement,
  plans: ReadonlyMap<string, SlidePlan>,
  listed: readonly ListedSlide[],
): string {
  const root = clone(template);
  const entries = withIds(listed, new Set([...plans.values()].map(({ id }) => id)));
  const copies = new Map<SlidePlan, NumberedSlide[]>();
  for (const entry of entries) append(copies, entry.slide.plan, entry);
  const sections = sectionsOf(root, entries);
  rewrite(root, (node, parent) => {
    if (node.name === "p:sldIdLst") {
      node.children = entries.map(({ id, linkId }) => element("p:sldId", { id, "r:id": linkId }));
      return entries.length > 0 ? undefined : [];
    }
    if (node.name === "p:sldLst") node.children = shownSlides(node, plans, copies, entries);
    if (sections.has(node)) return filledSection(node, sections.get(node)!);
    const isEmptied = localName(node.name) === "sectionLst" || (node.name === "p:ext" && parent.name === "p:extLst");
    return isEmptied && node.children.length === 0 ? [] : undefined;
  });
  return XML_DECLARATION + serialize(root);
}

interface NumberedSlide extends ListedSlide {
  id: string;
}

/** A slide's first copy keeps its id. */
function withIds(listed: readonly ListedSlide[], taken: ReadonlySet<string>): NumberedSlide[] {
  let id = FIRST_SLIDE_ID - 1;
  return listed.map((entry) => {
    const { name, plan } = entry.slide;
    if (name === plan.part) return { ...entry, id: plan.id };
    do id++;
    while (taken.has(String(id)));
    return { ...entry, id: String(id) };
  });
}

/** Sections follow each other, so the later turns of a loop over several stay in the last of them. */
function sectionsOf(root: XmlElement, entries: readonly NumberedSlide[]): Map<XmlElement, string[]> {
  const lists = elementsOf(child(root, "p:extLst")).flatMap((extension) => elementsOf(extension));
  const sections = elementsOf(lists.find(({ name }) => localName(name) === "sectionLst"));
  const positions = new Map(
    sections.flatMap((section, index) =>
      elementsOf(elementsOf(section)[0]).map(({ attributes }) => [attributes.id, index]),
    ),
  );
  const members = sections.map((): string[] => []);
  let current = 0;
  for (const { slide, id } of entries) {
    current = Math.max(current, positions.get(slide.plan.id) ?? 0);
    members[current]?.push(id);
  }
  return new Map(sections.map((section, index) => [section, members[index]!]));
}

/** A section that has lost all its slides goes too, since its name would tell of them. */
function filledSection(section: XmlElement, ids: readonly string[]): XmlElement[] {
  const [list] = elementsOf(section);
  if (!list) return [section];
  if (ids.length === 0 && list.children.length > 0) return [];
  list.children = ids.map((id) => element(list.name.replace(/Lst$/, ""), { id }));
  return [section];
}

/** Slides that follow each other in a custom show and in the deck keep the deck's order, turn by turn. */
function shownSlides(
  show: XmlElement,
  plans: ReadonlyMap<string, SlidePlan>,
  copies: ReadonlyMap<SlidePlan, NumberedSlide[]>,
  entries: readonly NumberedSlide[],
): XmlElement[] {
  const shown = elementsOf(show).flatMap(({ attributes }) => plans.get(attributes["r:id"] ?? "") ?? []);
  const deck = [...plans.values()];
  const isInOrder = shown.every((plan, index) => index === 0 || deck.indexOf(shown[index - 1]!) < deck.indexOf(plan));
  const own = isInOrder
    ? entries.filter(({ slide }) => shown.includes(slide.plan))
    : shown.flatMap((plan) => copies.get(plan) ?? []);
  return own.map(({ linkId }) => element("p:sld", { "r:id": linkId }));
}
