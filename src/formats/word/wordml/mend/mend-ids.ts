import { isElement, type XmlElement } from "../../../../package/xml/tree.js";
import { idsOf } from "../ids.js";
import { commentKeyOf, rangeMarkOf, type RangeMark } from "../ranges.js";
import { dropRepeatedShapeTypes } from "../shape-types.js";

/** One set of ids. It keeps the first use of each and finds an unused one for every other. */
class Ids {
  readonly #uses: { owner: XmlElement; attribute: string }[] = [];

  constructor(private readonly spell: (number: number) => string = String) {}

  add(owner: XmlElement, attribute: string): void {
    if (attribute in owner.attributes) this.#uses.push({ owner, attribute });
  }

  makeUnique(): void {
    const taken = new Set(this.#uses.map(({ owner, attribute }) => owner.attributes[attribute]));
    const seen = new Set<string>();
    let number = 0;
    for (const { owner, attribute } of this.#uses) {
      if (seen.has(owner.attributes[attribute]!)) {
        while (taken.has(this.spell(++number)));
        owner.attributes[attribute] = this.spell(number);
      }
      seen.add(owner.attributes[attribute]!);
    }
  }
}

const REVISIONS = /^w:(ins|del|moveFrom|moveTo|\w+Change)$/;

/**
 * Makes unique, across the stories of one document in either dialect, what a loop has copied. The first copy keeps a
 * bookmark's name and a comment, and a range that has lost one of its ends goes.
 */
export function mendIds(roots: readonly XmlElement[]): void {
  const revisions = new Ids();
  const bookmarks = new Ids();
  const byAttribute: Record<string, Ids> = {
    "drawing id": new Ids(),
    "control w:val": new Ids(),
    "paragraph w14:paraId": new Ids((number) => number.toString(16).toUpperCase().padStart(8, "0")),
    "shape id": new Ids((number) => `_x0000_s${1024 + number}`),
    "shape o:spid": new Ids((number) => `_x0000_s${100_000 + number}`),
  };
  const seen = new Set<string>();
  const isNew = (key: string): boolean => !seen.has(key) && Boolean(seen.add(key));
  const open = new Map<string, XmlElement>();
  const pairs: [start: XmlElement, end: XmlElement][] = [];
  const unwanted = new Map<XmlElement, XmlElement>();

  const visitMark = (node: XmlElement, parent: XmlElement, { kind, end, key }: RangeMark): void => {
    const start = open.get(key);
    unwanted.set(node, parent);
    if (end === "start") {
      if (!start && isNew(kind === "bookmark" ? `name ${node.attributes["w:name"]}` : key)) open.set(key, node);
    } else if (start) {
      open.delete(key);
      for (const mark of [start, node]) unwanted.delete(mark);
      if (kind === "bookmark") pairs.push([start, node]);
    }
  };

  const visit = (node: XmlElement, parent: XmlElement, inFallback: boolean): void => {
    const { name } = node;
    const mark = rangeMarkOf(node);
    const comment = commentKeyOf(node);
    // A fallback repeats the bookmarks of its choice, and a reader sees only one of the two.
    if (mark && !inFallback) visitMark(node, parent, mark);
    else if (comment && !inFallback && !isNew(`reference to ${comment}`)) unwanted.set(node, parent);
    else if (REVISIONS.test(name)) revisions.add(node, "w:id");
    else for (const [kind, attribute] of idsOf(node, parent)) byAttribute[`${kind} ${attribute}`]!.add(node, attribute);
    for (const inner of node.children) if (isElement(inner)) visit(inner, node, inFallback || name === "mc:Fallback");
  };

  for (const root of roots) {
    dropRepeatedShapeTypes(root);
    visit(root, root, false);
    open.clear();
  }
  for (const [start] of pairs) bookmarks.add(start, idAttribute(start));
  for (const ids of [revisions, bookmarks, ...Object.values(byAttribute)]) ids.makeUnique();
  for (const [start, end] of pairs) end.attributes[idAttribute(end)] = start.attributes[idAttribute(start)] ?? "0";
  for (const parent of new Set(unwanted.values())) {
    parent.children = parent.children.filter((node) => !isElement(node) || !unwanted.has(node));
  }
}

function idAttribute(mark: XmlElement): string {
  return rangeMarkOf(mark)!.idAttribute;
}
