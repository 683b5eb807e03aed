import { append, replaceChild } from "../../../../package/xml/editing.js";
import { child, element, type XmlElement } from "../../../../package/xml/tree.js";
import { isSlot, setDynamicAttribute, stateSlot } from "../../../program/nodes.js";
import { chainOf, walkScopes, type Scope } from "../../../program/scopes.js";
import { ensureChild } from "../../wordml/child-order.js";
import { Styles } from "../../wordml/styles.js";
import type { Draft } from "../draft/draft.js";
import type { Lists } from "../slots/lists.js";

interface ListItem {
  properties: XmlElement;
  level: number;
  scopes: Scope[];
}

/**
 * A numbered list inside a loop starts again in each turn. A loop that adds one item a turn is the list itself, and
 * keeps counting. So does one that goes straight on with a list from outside.
 */
export function restartLists(draft: Draft, lists: Lists): void {
  const found: [XmlElement, Scope[]][] = [];
  /** The properties of the first paragraph in each scope. */
  const openings = new Map<Scope, XmlElement | undefined>();
  for (const { root } of draft.stories) {
    walkScopes(root, (node, { scope }) => {
      const properties = child(node, "w:pPr");
      if (node.name !== "w:p" && !(properties && isSlot(node))) return;
      const scopes = chainOf(scope);
      if (properties) found.push([properties, scopes]);
      for (const around of scopes) if (!openings.has(around)) openings.set(around, properties);
    });
  }
  if (![...openings.keys()].some(({ loops }) => loops)) return;
  const styles = new Styles(draft.styles);
  const { listProperty, listId } = draft.dialect;
  const byList = new Map<string, ListItem[]>();
  for (const [properties, scopes] of found) {
    const paragraph = element("w:p", {}, [properties]);
    const id = styles.property(paragraph, listProperty, listId);
    const level = Number(styles.property(paragraph, listProperty, "w:ilvl") ?? 0);
    if (id && id !== "0") append(byList, id, { properties, level, scopes });
  }
  for (const [id, items] of byList) {
    const top = items.reduce((least, { level }) => Math.min(least, level), Infinity);
    const byOutermostLoop = new Map<Scope | undefined, ListItem[]>();
    for (const item of items)
      append(
        byOutermostLoop,
        item.scopes.find(({ loops }) => loops),
        item,
      );
    for (const own of byOutermostLoop.values()) {
      const loop = restartingLoop(
        own,
        own.filter(({ level }) => level === top),
      );
      const isWholeList = own.length === items.length;
      if (!loop || !lists.isNumbered(id, String(top))) continue;
      if (isWholeList || openings.get(loop) !== own[0]!.properties) restartIn(loop, id, own, isWholeList, lists, draft);
    }
  }
}

function restartingLoop(items: ListItem[], topItems: ListItem[]): Scope | undefined {
  const shared = items[0]!.scopes.filter((scope, depth) => items.every(({ scopes }) => scopes[depth] === scope));
  const areSeveral = topItems.some((item, index) =>
    topItems.slice(0, index).some((other) => !excludeEachOther(item, other)),
  );
  return shared.findLast(
    (scope, depth) =>
      scope.loops && (areSeveral || topItems.some(({ scopes }) => scopes.slice(depth + 1).some(({ loops }) => loops))),
  );
}

function excludeEachOther(left: ListItem, right: ListItem): boolean {
  return left.scopes.some(
    (scope, depth) => scope !== right.scopes[depth] && scope.first === right.scopes[depth]?.first,
  );
}

function restartIn(loop: Scope, id: string, items: ListItem[], isWholeList: boolean, lists: Lists, draft: Draft): void {
  const { listProperty, listId } = draft.dialect;
  const restart = lists.restarter(id, !isWholeList);
  const memory = (): { id: string | undefined; isStale: boolean } => ({ id: undefined, isStale: false });
  const nextTurn = stateSlot("list-turn", (state) => {
    state.recall(memory).isStale = true;
    return "";
  });
  replaceChild(loop.parent, loop.first, [loop.first, nextTurn]);
  for (const { properties, level } of items) {
    ensureChild(properties, listProperty, "w:ilvl").attributes["w:val"] = String(level);
    const current = stateSlot("list-id", (state) => {
      const list = state.recall(memory);
      if (list.isStale || !list.id)
        Object.assign(list, { id: list.id || !isWholeList ? restart(state) : id, isStale: false });
      return list.id!;
    });
    setDynamicAttribute(ensureChild(properties, listProperty, listId), "w:val", current);
  }
}
