import type { Problem } from "../../errors/docgate-error.js";
import type { Block, MatchedBlocks } from "../../language/match-blocks.js";
import type { Place, Tag } from "../../language/syntax.js";

/** What a macro prints lands inside a paragraph, so it can hold nothing larger. */
const WITHIN_PARAGRAPH = new Set(["macro", "call"]);
const LOOPS = new Set(["list", "items"]);

export function tagsOf({ open, branches, close }: Block): Tag[] {
  return [open, ...branches, close];
}

export function misplaced({ source, location }: Place, why: string): Problem {
  return { code: "MISPLACED_TAG", message: `${source} ${why}`, location };
}

/**
 * The tags that must stand between paragraphs, rows or slides: those of the blocks that are wide, and each `<#break>`
 * or `<#continue>` of such a block with the conditions around it, since a jump would leave markup unclosed.
 */
export function wideTags(
  { blocks, enclosing }: MatchedBlocks,
  isWide: (block: Block) => boolean,
  faults: Problem[],
): Set<Tag> {
  const wide = new Set(blocks.filter(isWide).flatMap(tagsOf));
  for (const { name, role, place, isFunction } of wide) {
    if (WITHIN_PARAGRAPH.has(name) && role === "open" && !isFunction)
      faults.push(misplaced(place, "must open and close in one paragraph here."));
  }
  for (const [jump, innermost] of enclosing) {
    if (jump.name !== "break" && jump.name !== "continue") continue;
    const isTarget = ({ open }: Block): boolean =>
      LOOPS.has(open.name) || (open.name === "switch" && jump.name === "break");
    const between: Block[] = [];
    let block = innermost;
    for (; block && !isTarget(block); block = block.parent) between.push(block);
    if (!block) faults.push(misplaced(jump.place, "must stand in a <#list>. A list[] cannot be left early."));
    else if (wide.has(block.open)) for (const tag of [jump, ...between.flatMap(tagsOf)]) wide.add(tag);
  }
  return wide;
}
