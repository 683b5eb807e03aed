import { replaceChild } from "../../../../package/xml/editing.js";
import { rewrite, walk, type XmlElement } from "../../../../package/xml/tree.js";
import { isTag } from "../../../program/nodes.js";
import { chainOf, walkScopes, type Scope, type ScopePosition } from "../../../program/scopes.js";
import { findFieldCodes } from "../../wordml/field-codes.js";
import { commentKeyOf, rangeMarkOf } from "../../wordml/ranges.js";
import type { Draft } from "../draft/draft.js";

/** Widens each bookmark or comment range that has one end inside a block, so that both ends are written together. */
export function keepRangesWhole(root: XmlElement): void {
  const starts = new Map<string, [XmlElement, ScopePosition]>();
  const moves: (() => void)[] = [];
  walkScopes(root, (node, position) => {
    const mark = rangeMarkOf(node);
    if (mark?.end === "start") starts.set(mark.key, [node, position]);
    const start = mark?.end === "end" && starts.get(mark.key);
    if (!start) return;
    const [from, to] = [chainOf(start[1].scope), chainOf(position.scope)];
    const shared = from.filter((scope, depth) => scope === to[depth]).length;
    const move = (moved: XmlElement, { parent }: ScopePosition, scope: Scope | undefined, isStart: boolean): void => {
      if (!scope) return;
      replaceChild(parent, moved, []);
      replaceChild(
        scope.parent,
        isStart ? scope.first : scope.last,
        isStart ? [moved, scope.first] : [scope.last, moved],
      );
    };
    moves.push(
      () => move(...start, from[shared], true),
      () => move(node, position, to[shared], false),
    );
  });
  for (const move of moves) move();
}

/** Removes the range of a comment that was attached to a paragraph that has disappeared. */
export function dropLostComments(root: XmlElement): void {
  const referenced = new Set<string | undefined>();
  walk(root, (node) => void referenced.add(commentKeyOf(node)));
  rewrite(root, (node) => {
    const mark = rangeMarkOf(node);
    return mark?.kind === "comment" && !referenced.has(mark.key) ? [] : undefined;
  });
}

/** Half a Word field would make Word repair the file. */
export function refuseCutFields(root: XmlElement, draft: Draft): void {
  const positions = new Map<XmlElement, ScopePosition>();
  walkScopes(root, (node, position) => void (node.name === "w:fldChar" && positions.set(node, position)));
  for (const { begin, separate = begin, end, instruction } of findFieldCodes(root)) {
    const [first, ...others] = [begin, separate, end].map((mark) => chainOf(positions.get(mark)!.scope));
    const other = others.find((chain) => chain.at(-1) !== first!.at(-1));
    const cutter =
      other &&
      (other.find((scope) => !first!.includes(scope)) ?? first!.find((scope) => !other.includes(scope)))!.first;
    if (!isTag(cutter)) continue;
    const name = instruction.trim().split(/\s/, 1)[0];
    const message = `${cutter.tag.place.source} covers only a part of a Word field (${name}). Put its tags both inside or both outside the field; Alt+F9 shows it.`;
    draft.fault("MISPLACED_TAG", cutter.tag.place.location, message);
  }
}
