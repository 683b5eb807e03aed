import type { Problem } from "../errors/docgate-error.js";
import { unclosed } from "./parse/read-marker.js";
import type { Tag } from "./syntax.js";

export interface Block {
  open: Tag;
  branches: Tag[];
  close: Tag;
  parent?: Block;
}

export interface MatchedBlocks {
  /** In order of opening. A block that is never closed is a fault, and is left out. */
  blocks: Block[];
  /** The innermost block that each single tag stands in. */
  enclosing: Map<Tag, Block | undefined>;
}

/** While its closing tag is awaited, a block's `close` is its opening tag. */
const isClosed = (block: Block): boolean => block.close !== block.open;

const CODE = "UNBALANCED_BLOCK";
const BLOCKS_OF_BRANCH: Record<string, string[]> = {
  else: ["if", "list"],
  elseif: ["if"],
  case: ["switch"],
  recover: ["attempt"],
  default: ["switch"],
  sep: ["list", "items", "columns"],
};
// Keeps the search for a closing tag's partner, or for the loop of a <#sep>, short on any input.
const FARTHEST_PARTNER = 500;

/** Pairs opening and closing tags, and gives each block its branches. */
export function matchBlocks(tags: readonly Tag[], faults: Problem[]): MatchedBlocks {
  const closedSeps = findClosedSeps(tags);
  const opened: Block[] = [];
  const stack: Block[] = [];
  const enclosing = new Map<Tag, Block | undefined>();
  const report = (tag: Tag, predicate: string): void => {
    const { source, location } = tag.place;
    if (!tag.broken) faults.push({ code: CODE, message: `${source} ${predicate}`, location });
  };
  const abandoned: { open: Tag; fault: Problem; by?: Tag }[] = [];
  const abandon = (blocks: Block[], by?: Tag): void => {
    for (const { open } of blocks.filter(({ open }) => !open.broken)) {
      const fault = unclosed(open.place, closingTagOf(open), CODE);
      faults.push(fault);
      abandoned.push({ open, fault, by });
    }
  };
  /** A closing tag without a partner may belong to a block that an outer one has cut short. */
  const reportStray = (close: Tag): void => {
    const crossed = abandoned.slice(-FARTHEST_PARTNER).findLast(({ open, by }) => by && closes(close, open));
    if (!crossed)
      return report(close, `closes nothing; remove it or add ${close.place.source.replace("/", "")} before it`);
    const { source, location } = crossed.by!.place;
    crossed.fault.message = `${crossed.open.place.source} crosses ${source} at ${location}; move ${close.place.source} before that`;
    crossed.by = undefined;
  };

  for (const tag of tags) {
    if (tag.role === "open" || closedSeps.has(tag)) {
      const block: Block = { open: tag, branches: [], close: tag, parent: stack.at(-1) };
      opened.push(block);
      stack.push(block);
    } else if (tag.role === "single") {
      enclosing.set(tag, stack.at(-1));
    } else if (tag.role === "branch") {
      const objection = objectToBranch(tag, stack.slice(-FARTHEST_PARTNER));
      if (objection) report(tag, objection);
      else stack.at(-1)!.branches.push(tag);
    } else {
      const near = stack.slice(-FARTHEST_PARTNER).reverse();
      const inner = near.findIndex(({ open }) => closes(tag, open));
      if (inner < 0) reportStray(tag);
      else {
        abandon(stack.splice(stack.length - inner), tag);
        stack.pop()!.close = tag;
      }
    }
  }
  abandon(stack);

  // A parent opens before its children, so its own parent is settled by the time they ask for it.
  const closedFrom = (block?: Block): Block | undefined => (block && !isClosed(block) ? block.parent : block);
  for (const block of opened) block.parent = closedFrom(block.parent);
  for (const [tag, block] of enclosing) enclosing.set(tag, closedFrom(block));
  return { blocks: opened.filter(isClosed), enclosing };
}

/** The `<#sep>` tags that have a `</#sep>`. */
function findClosedSeps(tags: readonly Tag[]): Set<Tag> {
  const closed = new Set<Tag>();
  const lastAtDepth: (Tag | undefined)[] = [undefined];
  for (const tag of tags) {
    if (tag.name === "sep") {
      const last = lastAtDepth.pop();
      if (tag.role === "close" && last) closed.add(last);
      lastAtDepth.push(tag.role === "close" ? undefined : tag);
    } else if (tag.role === "open") lastAtDepth.push(undefined);
    else if (tag.role === "close" && lastAtDepth.length > 1) lastAtDepth.pop();
  }
  return closed;
}

function objectToBranch({ name }: Tag, stack: Block[]): string | undefined {
  const allowed = BLOCKS_OF_BRANCH[name]!;
  const block = stack.at(-1);
  const candidates = name === "sep" ? stack : stack.slice(-1);
  if (!block || !candidates.some(({ open }) => allowed.includes(open.name))) {
    const homes = allowed.map((home) => `<#${home}>`).join(" or ");
    return block ? `belongs in ${homes}, but stands in ${block.open.place.source}` : `stands outside any ${homes}`;
  }
  if (name === "sep" || name === "case") return undefined;
  const last = block.branches.findLast((branch) => branch.name !== "sep" && branch.name !== "case");
  return last && last.name !== "elseif" ? `cannot follow ${last.place.source}` : undefined;
}

function closes(close: Tag, open: Tag): boolean {
  return close.name === open.name && (close.macro === undefined || open.broken || close.macro === open.macro);
}

function closingTagOf({ name, macro, place, isFunction }: Tag): string {
  const [left, right] = place.source.startsWith("[") ? "[]" : "<>";
  return name === "call"
    ? `${left}/@${macro}${right}, or end it with /${right}`
    : `${left}/#${isFunction ? "function" : name}${right}`;
}
