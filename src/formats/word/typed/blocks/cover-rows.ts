import { ancestorsOf, append, contains, replaceChild } from "../../../../package/xml/editing.js";
import { elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { group, isTag, SILENT, type TagNode } from "../../../program/nodes.js";
import { cellsOf, gridCellsOf, mergeMarkOf, rowsOf, verticalMergeOf } from "../../wordml/structure.js";
import { isBlank, remainsOf, TRANSPARENT } from "../draft/content.js";
import type { Draft } from "../draft/draft.js";
import { prefixOf, tagAt, type Plan, type WordTagSite } from "./plan-blocks.js";
import { shareParent, type Parents } from "./share-parent.js";
import type { Lifted } from "./widen-blocks.js";

type Side = "before" | "after";

/** Moves the tags of blocks that cover rows out of their cells, to stand between the rows. */
export function coverRows({ blocks, singles }: Plan, lifted: Lifted, parents: Parents, draft: Draft): void {
  const rowBlocks = blocks.filter(({ level }) => level === "rows");
  for (const { sites } of rowBlocks)
    shareParent(
      sites.map(({ row }) => row!),
      parents,
    );
  const byRow = new Map<XmlElement, WordTagSite[]>();
  for (const site of [...blocks.flatMap(({ sites }) => sites), ...singles]) {
    if (site.row && isTag(site.node)) append(byRow, site.row, site);
    else if (lifted.rowCalls.has(site.node)) refuseCall(site, draft);
  }
  // A row of comments has no tags left to move, and disappears all the same.
  for (const row of parents.keys())
    if (row.name === "w:tr" && !byRow.has(row) && contains(row, ({ name }) => name === SILENT)) byRow.set(row, []);
  const jumps = new Set(lifted.rowJumps.flat());
  for (const [row, sites] of byRow) {
    const sequence = sequenceOf(row, lifted);
    const holdsOnlyTags =
      !sequence.includes(undefined) &&
      !sites.some((site) => site.block?.open.name === "columns" && site.block.level !== "rows");
    const [before, after] = holdsOnlyTags
      ? [remainsOf(cellsOf(row)), []]
      : takeTags(sites, sequence, jumps, lifted, parents, draft);
    if (holdsOnlyTags) passMergesOn(row, parents);
    const parent = parents.get(row)!;
    replaceChild(parent, row, holdsOnlyTags ? before : [...before, row, ...after]);
    for (const node of [...before, ...after]) {
      parents.set(node, parent);
      lifted.betweenParagraphs.delete(node);
      if (isTag(node) && !holdsOnlyTags) node.row = row;
    }
  }
}

/** A vertical merge that starts in a row that disappears starts in the next one. */
function passMergesOn(row: XmlElement, parents: Parents): void {
  const table = ancestorsOf(row, parents).find(({ name }) => name === "w:tbl");
  const starts = gridCellsOf(row).filter(({ cell }) => verticalMergeOf(cell) === "restart");
  const rows = table && starts.length > 0 ? rowsOf(table) : [];
  const next = rows[rows.indexOf(row) + 1];
  for (const { cell, column } of next ? gridCellsOf(next) : []) {
    const mark = mergeMarkOf(cell);
    if (mark && starts.some((start) => start.column === column)) mark.attributes["w:val"] = "restart";
  }
}

/** The row's tags in order, with undefined wherever it has content. */
function sequenceOf(row: XmlElement, { rowCalls }: Lifted): (TagNode | undefined)[] {
  const visit = (node: XmlElement): (TagNode | undefined)[] => {
    if (isTag(node)) return isBlank(node) || rowCalls.has(node) ? [node] : [node, undefined];
    if (TRANSPARENT.has(node.name) || node.name === "w:sdtContent") return elementsOf(node).flatMap(visit);
    if (node.name === "w:sdt") return [...elementsOf(node, "w:sdtContent").flatMap(visit), undefined];
    return isBlank(node) ? [] : [undefined];
  };
  return cellsOf(row).flatMap(visit);
}

function takeTags(
  sites: WordTagSite[],
  sequence: (TagNode | undefined)[],
  jumps: Set<WordTagSite>,
  lifted: Lifted,
  parents: Parents,
  draft: Draft,
): [TagNode[], TagNode[]] {
  const position = ({ node }: WordTagSite): number => sequence.indexOf(node as TagNode);
  const ordered = sites.toSorted((left, right) => position(left) - position(right));
  const sides = new Map<WordTagSite, Side>();
  const sideByPosition = (site: WordTagSite): Side =>
    position(site) < sequence.indexOf(undefined) ? "before" : "after";
  for (const site of ordered) {
    const { role } = site.node as TagNode;
    if (lifted.rowCalls.has(site.node)) refuseCall(site, draft);
    else if (jumps.has(site)) sides.set(site, sideByPosition(site));
    else if (site.block?.level === "rows" && role !== "single") {
      const stated = prefixOf(site)?.side;
      sides.set(site, role === "open" ? "before" : role === "close" ? "after" : (stated ?? sideByPosition(site)));
      if (
        role === "branch" &&
        !stated &&
        sideByPosition(site) === "after" &&
        position(site) < sequence.lastIndexOf(undefined)
      ) {
        refuse(site, "divides a block of whole rows, so it must stand at the start or the end of a row.", draft);
      }
    }
  }
  for (const jump of lifted.rowJumps.filter(([site]) => sides.has(site!))) {
    const positions = jump.map(position);
    if (sequence.slice(Math.min(...positions), Math.max(...positions)).includes(undefined)) {
      refuse(
        jump[0]!,
        "ends a block of whole rows, so the condition around it can hold no text. Give it a condition of its own.",
        draft,
      );
    }
  }

  const lastBefore = ordered.findLast((site) => sides.get(site) === "before");
  const firstAfter = ordered.find((site) => sides.get(site) === "after");
  if (lastBefore && firstAfter && position(firstAfter) < position(lastBefore)) {
    const { source, location } = tagAt(firstAfter).place;
    refuse(
      lastBefore,
      `shares its row with ${source} at ${location}, but each covers whole rows. Give each a row of its own.`,
      draft,
    );
  }
  // An assignment keeps its order among the tags that move.
  for (const site of ordered.filter((single) => (single.node as TagNode).role === "single" && isBlank(single.node))) {
    if (site.block && site.block.level !== "rows" && site.block.sites[0]!.row === site.row) continue;
    if (lastBefore && position(site) < position(lastBefore)) sides.set(site, "before");
    else if (firstAfter && position(site) > position(firstAfter)) sides.set(site, "after");
  }

  const take = (side: Side): TagNode[] =>
    ordered
      .filter((site) => sides.get(site) === side)
      .map(({ node }) => {
        replaceChild(parents.get(node)!, node, [group([], SILENT)]);
        return node as TagNode;
      });
  return [take("before"), take("after")];
}

function refuseCall(site: WordTagSite, draft: Draft): void {
  refuse(site, "writes table rows, so it must stand in a row that holds only tags.", draft);
}

function refuse(site: WordTagSite, why: string, draft: Draft): void {
  const { source, location } = tagAt(site).place;
  draft.fault("MISPLACED_TAG", location, `${source} ${why}`);
}
