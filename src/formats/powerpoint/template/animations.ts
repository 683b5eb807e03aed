import { become, contains } from "../../../package/xml/editing.js";
import { serialize } from "../../../package/xml/serialize.js";
import {
  child,
  clone,
  descendants,
  elementsOf,
  findAll,
  isElement,
  rewrite,
  type XmlElement,
} from "../../../package/xml/tree.js";
import { SLIDE_ANIMATIONS } from "../../program/marks.js";
import { group, rawSlot, stateSlot } from "../../program/nodes.js";

const SHAPE_ID = /<p:cNvPr\b[^>]*?\sid="(\d+)"/g;
const TIME_NODES = /^p:(par|seq|excl|anim\w*|cmd|set|audio|video)$/;
const STAND_IN = new RegExp(SLIDE_ANIMATIONS.join("(\\d+)"), "g");

/** Leaves a slide the animations of only those shapes that a document keeps, or PowerPoint would repair it. */
export function guardAnimations(content: XmlElement[]): XmlElement[] {
  const holders = descendants(group(content), "p:timing").filter((timing) => targetsOf(timing).length > 0);
  if (holders.length === 0) return content;
  const timings = holders.map((holder, index) => {
    const timing = { ...holder };
    become(holder, () => rawSlot(SLIDE_ANIMATIONS.join(String(index))));
    return { timing, whole: serialize(timing), targets: targetsOf(timing) };
  });
  const write = (xml: string): string => {
    const shapes = new Set([...xml.matchAll(SHAPE_ID)].map(([, id]) => id!));
    return xml.replace(STAND_IN, (_, index: string) => {
      const { timing, whole, targets } = timings[Number(index)]!;
      return targets.every((id) => shapes.has(id)) ? whole : pruned(clone(timing), shapes);
    });
  };
  return [stateSlot("animations", (_, render) => write(render()), content)];
}

function targetsOf(timing: XmlElement): string[] {
  return findAll(timing, isElement).flatMap(({ attributes }) => attributes.spid || []);
}

/** An effect goes with its shape, and a step or sequence with its last effect or its trigger. */
function pruned(timing: XmlElement, shapes: ReadonlySet<string>): string {
  const isLost = ({ attributes: { spid } }: XmlElement): boolean => spid !== undefined && !shapes.has(spid);
  rewrite(timing, (node, parent) => {
    if (parent.name === "p:bldLst") return isLost(node) ? [] : undefined;
    if (node.name === "p:bldLst" || node.name === "p:subTnLst") return node.children.length === 0 ? [] : undefined;
    if (!TIME_NODES.test(node.name)) return undefined;
    return contains(node, isLost) || child(node, "p:cTn", "p:childTnLst")?.children.length === 0 ? [] : undefined;
  });
  const ids = new Set(descendants(timing, "p:cTn").map(({ attributes }) => attributes.id));
  // What waited for a lost effect waits no more.
  rewrite(timing, ({ name, attributes }) => (name === "p:tn" && !ids.has(attributes.val) ? [] : undefined));
  return elementsOf(child(timing, "p:tnLst")).length > 0 ? serialize(timing) : "";
}
