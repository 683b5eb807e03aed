import { escapeAttribute } from "../../../../package/xml/escape.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { counter, rawSlot, setDynamicAttribute, stateSlot, type Annotated } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { chainOf, walkScopes, type Scope } from "../../../program/scopes.js";
import { findFieldCodes, setInstruction, splitAtBookmark } from "../../wordml/field-codes.js";
import { anchorAttributeOf, LONGEST_BOOKMARK_NAME, rangeMarkOf } from "../../wordml/ranges.js";

/** Where something stands that a loop copies. */
interface Copied {
  order: number;
  loop: Scope;
}

interface Bookmark extends Copied {
  copies: () => { count: number };
  /** Escaped. */
  nameOf(state: RenderState, copy: number): string;
}

/** Names each later copy of a bookmark, and leads the links and cross-references of that copy to it. */
export function nameCopiedBookmarks(root: XmlElement): void {
  const copied = new Map<Annotated, Copied>();
  walkScopes(root, (node, { scope }) => {
    if (scope?.repeated) copied.set(node, { order: copied.size, loop: chainOf(scope).find(({ loops }) => loops)! });
  });
  const bookmarks = new Map<string, Bookmark>();
  for (const [node, place] of copied) {
    const mark = rangeMarkOf(node);
    const name = node.attributes["w:name"];
    if (mark?.kind !== "bookmark" || !name) continue;
    const bookmark = { ...place, copies: counter(), nameOf: namer(name, node.attributes[mark.idAttribute] ?? "") };
    bookmarks.set(name.toLowerCase(), bookmark);
    const next = stateSlot("bookmark", (state) => bookmark.nameOf(state, ++state.recall(bookmark.copies).count));
    setDynamicAttribute(node, "w:name", next);
  }
  if (bookmarks.size === 0) return;

  /** The nodes that write a name, between fixed texts, as the copy that holds `node` has it. */
  const follow = (node: XmlElement, [before, name, after]: string[] = []): XmlElement[] | undefined => {
    const [from, to] = [copied.get(node), bookmarks.get(name?.toLowerCase() ?? "")];
    if (!from || from.loop !== to?.loop) return undefined;
    const ahead = from.order < to.order ? 1 : 0;
    const current = stateSlot("bookmark", (state) => to.nameOf(state, state.recall(to.copies).count + ahead));
    return [rawSlot(escapeAttribute(before!)), current, rawSlot(escapeAttribute(after!))];
  };
  for (const node of copied.keys()) {
    const attribute = node.name === "w:fldSimple" ? "w:instr" : anchorAttributeOf(node);
    const value = attribute && !node.dynamicAttributes?.[attribute] && node.attributes[attribute];
    const nodes = value && follow(node, attribute === "w:instr" ? splitAtBookmark(value) : ["", value, ""]);
    if (nodes) setDynamicAttribute(node, attribute, ...nodes);
  }
  for (const field of findFieldCodes(root)) {
    const nodes = follow(field.begin, splitAtBookmark(field.instruction));
    if (nodes) setInstruction(field, nodes);
  }
}

// The id tells apart long names that start alike.
function namer(name: string, id: string): Bookmark["nameOf"] {
  return (state, copy) => {
    const suffix = copy > 1 ? `_${state.reserved.basis.word}${id}_${copy}` : "";
    return escapeAttribute(suffix ? name.slice(0, LONGEST_BOOKMARK_NAME - suffix.length) + suffix : name);
  };
}
