import { cellsOf } from "../../formats/word/wordml/structure.js";
import type { XmlElement } from "../../package/xml/tree.js";
import { enclosing, type Step } from "../model.js";

function refuse(step: Step, reason: string): void {
  step.statement = { type: "refused", reason };
}

/** Pairs opening and closing tags, and says where those of a block that covers whole elements go. */
export function arrangeBlocks(steps: readonly Step[]): void {
  const open: Step[] = [];
  const unpaired = (step: Step, reason: string): void => {
    refuse(step, reason);
    step.role = undefined;
  };
  const branches = new Map<Step, Step>();
  for (const step of steps) {
    const innermost = open.at(-1);
    if (step.role === "open") open.push(step);
    else if (!step.role) continue;
    else if (!innermost) unpaired(step, "no tag opens its block");
    else if (step.role === "branch") branches.set(step, innermost);
    else if (!agree(innermost, step)) unpaired(step, `${innermost.tag.source.trim()} must be closed first`);
    else {
      open.pop();
      innermost.partner = step;
      if (innermost.covers === "cells") coverCells(innermost, step);
      else if (innermost.covers) coverElements(innermost, step, innermost.covers);
    }
  }
  for (const step of open) unpaired(step, "no tag closes its block");
  for (const [step, opener] of branches) if (!opener.partner) unpaired(step, "no tag closes its block");
}

function agree(opener: Step, closer: Step): boolean {
  const [first, last] = [opener, closer].map(({ label }) => label?.replace(/\s/g, ""));
  return !first || !last || first === last || first.startsWith(`${last}|`);
}

export function coverElements(opener: Step, closer: Step, name: string): void {
  const [first, last] = [enclosing(opener.tag, name), enclosing(closer.tag, name)];
  if (!first || !last) return refuse(opener, "it repeats a row or table, and stands in none");
  opener.position ??= { node: first, side: "before" };
  closer.position ??= { node: last, side: "after" };
}

/** The tags stand in the cell that repeats, or in the cells on either side of it, which go. */
function coverCells(opener: Step, closer: Step): void {
  if (opener.position) return;
  const row = enclosing(opener.tag, "w:tr");
  const cells = row ? cellsOf(row) : [];
  const [first, last] = [opener, closer].map(({ tag }) => cells.indexOf(enclosing(tag, "w:tc") as XmlElement)) as [
    number,
    number,
  ];
  if (first >= 0 && first === last) return;
  if (first < 0 || last !== first + 2)
    return refuse(opener, "<#columns> repeats one cell. Type it in each cell of the column");
  opener.position = { node: cells[first + 1]!, side: "first" };
  closer.position = { node: cells[first + 1]!, side: "last" };
  opener.removes = [cells[first]!, cells[last]!];
}
