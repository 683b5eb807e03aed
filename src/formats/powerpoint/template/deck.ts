import type { OfficePackage } from "../../../package/office-package.js";
import type { Part } from "../../../package/part.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { serialize } from "../../../package/xml/serialize.js";
import { child, clone, descendants, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import type { SourceContext } from "../../contract/source.js";
import type { TextHost } from "../../drawingml/text-host.js";
import { group, type Annotated } from "../../program/nodes.js";
import type { GrowingShape } from "../output/growing-shape.js";

export const SLIDE = "#slide";
export const PART = "#part";
export const TEXT_BODIES = ["p:txBody", "a:txBody"];
export const SHAPES = new Set(["p:sp", "p:pic", "p:graphicFrame", "p:grpSp", "p:cxnSp"]);

/** Holds the tree of one part. */
export interface PartNode extends Annotated {
  name: typeof PART;
  /** The part's name. */
  part: string;
  location: string;
  /** The tree as it was read. A part that still reads the same keeps its bytes. */
  original: string;
}

/** Holds the parts of a slide and of its notes. */
export interface SlideNode extends XmlElement {
  name: typeof SLIDE;
  /** In the presentation's list. */
  id: string;
  growing?: GrowingShape[];
}

/** A presentation on its way to tokens. */
export interface Deck extends TextHost {
  source: OfficePackage;
  context: SourceContext;
  /** One tree for the whole program: the parts that are written once, and then the slides. */
  root: XmlElement;
}

export function readDeck(source: OfficePackage, context: SourceContext): Deck {
  const { main } = source;
  const masters = source.related(main.name, "slideMaster");
  const layouts = new Set(masters.flatMap(({ name }) => source.related(name, "slideLayout")));

  const once = [
    ...masters.map((part, index) => partNode(part, `slide master ${index + 1}`)),
    ...[...layouts].map((part, index) => partNode(part, `layout ${nameOf(part) ?? index + 1}`)),
    ...source.related(main.name, "notesMaster").map((part) => partNode(part, "notes master")),
    ...source.related(main.name, "handoutMaster").map((part) => partNode(part, "handout master")),
  ];
  const described = source
    .related("", /^(core|custom)-?properties$/i)
    .filter(({ bytes }) => bytes.length > 0)
    .map((part) => partNode(part, "document properties (File > Info > Properties)", clone(part.root)));
  const linkNamespace = source.relationshipType("").slice(0, -1);
  return {
    source,
    context,
    faults: context.faults,
    linkNamespace,
    root: group([...once, ...slidesOf(source), ...described]),
  };
}

export function slidesOf(source: OfficePackage): SlideNode[] {
  const { main } = source;
  const links = new Map(source.relationships(main.name).map((link) => [link.id, link]));
  return elementsOf(child(withPrefix(main.root, "p"), "p:sldIdLst")).flatMap(({ attributes }, index): SlideNode[] => {
    const link = links.get(attributes["r:id"] ?? "");
    const part = link && source.targetOf(main.name, link);
    if (!part) return [];
    const location = `slide ${index + 1}`;
    const notes = source.related(part.name, "notesSlide").map((own) => partNode(own, `${location}, notes`));
    return [{ name: SLIDE, attributes: {}, children: [partNode(part, location), ...notes], id: attributes.id ?? "" }];
  });
}

function partNode(part: Part, location: string, root: XmlElement = clone(withPrefix(part.root, "p"))): PartNode {
  return { name: PART, attributes: {}, children: [root], part: part.name, location, original: serialize(root) };
}

function nameOf(layout: Part): string | undefined {
  const name = elementsOf(layout.root)[0]?.attributes.name;
  return name && `"${name}"`;
}

export function partsOf(holder: XmlElement): PartNode[] {
  return descendants(holder, PART) as PartNode[];
}

/** The `p:cNvPr`, which holds a shape's id, name and alt text. */
export function identityOf(shape: XmlElement): XmlElement | undefined {
  return child(elementsOf(shape)[0], "p:cNvPr");
}

export function placeholderOf(shape: XmlElement): XmlElement | undefined {
  return child(elementsOf(shape)[0], "p:nvPr", "p:ph");
}

export function isTitle(shape: XmlElement): boolean {
  return shape.name === "p:sp" && /^(title|ctrTitle)$/.test(placeholderOf(shape)?.attributes.type ?? "");
}
