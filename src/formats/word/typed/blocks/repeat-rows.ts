import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { isTag } from "../../../program/nodes.js";
import { repeatEach, type RepeatRules } from "../../../program/repeat-each.js";
import { rangeMarkOf } from "../../wordml/ranges.js";
import { STORIES } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";

/** Built-ins that ask about the turn of a loop, so that `measures?counter` means the row's number. */
export const LOOP_BUILTINS: ReadonlySet<string> = new Set(["counter", "index", "has_next", "is_first", "is_last"]);

const RULES: RepeatRules = {
  unitOf: (node) => (isRepeatable(node) ? "row" : undefined),
  // In a paragraph's text box or note, it is the inner paragraph that repeats.
  belongsTo: (unit, inner) => outsideTables(inner) && !(unit.name === "w:p" && STORIES.has(inner.name)),
  isGap: (node) => !isTag(node) && !node.children.length && node.name !== "w:p",
};

/** Puts a loop around each row that holds a `list[]`, and around each such paragraph outside a table. */
export function repeatRows(draft: Draft): void {
  for (const { root } of draft.stories) repeatEach(root, RULES, draft.context.faults);
}

export function outsideTables({ name }: XmlElement): boolean {
  return name !== "w:tbl";
}

/**
 * A content control is copied with the one row that it holds, or with the paragraph that it fills. A repeating section
 * gets the copies of its item.
 */
function isRepeatable(node: XmlElement): boolean {
  if (node.name !== "w:sdt") return node.name === "w:tr" || node.name === "w:p";
  const [only, ...more] = elementsOf(child(node, "w:sdtContent")).filter((inner) => !rangeMarkOf(inner));
  if (!only || more.length > 0 || child(node, "w:sdtPr", "w15:repeatingSection")) return false;
  return only.name === "w:p" ? child(node, "w:sdtPr", "w:tag") !== undefined : isRepeatable(only);
}
