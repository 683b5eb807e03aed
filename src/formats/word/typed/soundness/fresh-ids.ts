import { become } from "../../../../package/xml/editing.js";
import { escapeAttribute } from "../../../../package/xml/escape.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { counter, setDynamicAttribute, stateSlot, type Annotated } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { walkScopes } from "../../../program/scopes.js";
import { numericIdOf } from "../../wordml/ids.js";
import { commentKeyOf, rangeMarkOf, type RangeMark } from "../../wordml/ranges.js";

// Ids that Word makes anew when they are missing. Leaving them out of a copy costs nothing per document.
const OPTIONAL_IDS = ["w14:paraId", "w14:textId", "w14:anchorId", "wp14:anchorId", "wp14:editId", "o:spid"];

/** Gives whatever a block may copy ids of its own in each copy. The first copy keeps the template's. */
export function refreshIds(root: XmlElement): void {
  const ranges = new Map<string, () => Range>();
  const repeated: [Annotated, XmlElement][] = [];
  walkScopes(root, (node, { parent, scope }) => void (scope?.repeated && repeated.push([node, parent])));
  for (const [node, parent] of repeated) {
    for (const name of OPTIONAL_IDS) delete node.attributes[name];
    const numeric = numericIdOf(node, parent);
    const mark = rangeMarkOf(node);
    if (numeric) varyByCopy(node, numeric, (state) => String(state.freshId()));
    else if (mark && mark.kind !== "comment") refreshRange(node, mark, ranges);
    else if (mark || commentKeyOf(node) || node.name === "v:shapetype") become(node, onlyOnce);
    else if (node.name.startsWith("v:") || node.name === "o:OLEObject") {
      const name = node.name === "o:OLEObject" ? "ShapeID" : "id";
      const original = escapeAttribute(node.attributes[name] ?? "");
      if (original) varyByCopy(node, name, (_, copy) => `${original}_${copy}`);
    }
  }
}

/** `later` returns escaped text. */
function varyByCopy(node: XmlElement, attribute: string, later: (state: RenderState, copy: number) => string): void {
  const original = escapeAttribute(node.attributes[attribute] ?? "");
  const copies = counter();
  const value = stateSlot("fresh-id", (state) => {
    const copy = ++state.recall(copies).count;
    return copy === 1 ? original : later(state, copy);
  });
  setDynamicAttribute(node, attribute, value);
}

function onlyOnce(node: XmlElement): XmlElement {
  const copies = counter();
  return stateSlot("first-copy", (state, body) => (state.recall(copies).count++ === 0 ? body() : ""), [node]);
}

interface Range {
  copies: number;
  /** The ids of the copies that have started and not ended. A macro that calls itself can nest them. */
  open: string[];
}

function refreshRange(node: XmlElement, { key, end, idAttribute }: RangeMark, ranges: Map<string, () => Range>): void {
  const id = escapeAttribute(node.attributes[idAttribute] ?? "");
  if (end === "start") ranges.set(key, () => ({ copies: 0, open: [] }));
  const memory = ranges.get(key);
  if (!memory) {
    // An end that has no start would repeat its id in each copy.
    become(node, onlyOnce);
    return;
  }
  const value = stateSlot(`range-${end}`, (state) => {
    const range = state.recall(memory);
    if (end === "end") return range.open.pop() ?? id;
    range.open.push(range.copies++ === 0 ? id : String(state.freshId()));
    return range.open.at(-1)!;
  });
  setDynamicAttribute(node, idAttribute, value);
}
