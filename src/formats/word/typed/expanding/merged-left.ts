import { elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { finishOutput } from "../../../program/keep-only-with.js";
import { isMarker, rawSlot, type MarkerNode } from "../../../program/nodes.js";
import { ONLY_IN_TABLES, refuse } from "../../../writers/node-writers.js";
import { STORIES } from "../../wordml/structure.js";
import type { Draft } from "../draft/draft.js";
import type { WordModifier } from "./word-host.js";

const MARK = "<!--left-->";
const TABLE_TAG = /<(\/?)w:(tbl|tr|tc)(?: [^>]*)?(?<!\/)>/g;
const PROPERTIES = /^(<w:tc(?: [^>]*)?>)(?:<w:tcPr\/>|<w:tcPr>(.*?)<\/w:tcPr>)?/s;
const SPAN = /<w:gridSpan w:val="(\d+)"\/>/;
const WIDTH = /<w:tcW [^>]*>/;
const MERGED_DOWN = /<w:v[mM]erge/;
/** What a cell would lose by merging, though the text is equal. */
const MORE_THAN_TEXT = /<w:(tbl|drawing|pict|object|sym|(foot|end)note\w*|commentReference)[ >/]/;
const RANGE_MARK = /<w:(bookmark|perm|commentRange)(Start|End) [^>]*>|<aml:annotation [^>]*\/>/g;

interface LeftMerging extends MarkerNode {
  isInTable?: boolean;
}

export const mergeLeft: WordModifier = (marker: LeftMerging, host, write) =>
  marker.isInTable ? [rawSlot(MARK), ...write(marker)] : refuse(marker, host, ONLY_IN_TABLES);

/** The cells of `?merge("left")` are joined in the table's output, where `<#columns>` has given them their widths. */
export function joinCells(draft: Draft): void {
  const tables = new Set<XmlElement>();
  const visit = (node: XmlElement, table: XmlElement | undefined): void => {
    if (isMarker(node) && node.mergeLeft && table) {
      tables.add(table);
      (node as LeftMerging).isInTable = true;
    }
    const around = node.name === "w:tbl" ? node : STORIES.has(node.name) ? undefined : table;
    for (const inner of elementsOf(node)) visit(inner, around);
  };
  for (const { root } of draft.stories) visit(root, undefined);
  for (const table of tables) finishOutput(table, join);
}

function join(table: string): string {
  const pieces: string[] = [];
  let left: number | undefined;
  let depth = 0;
  let done = 0;
  for (const { 0: tag, 1: closes, 2: name, index } of table.matchAll(TABLE_TAG)) {
    if (name === "tbl") depth += closes ? -1 : 1;
    if (name === "tbl" || depth > 1) continue;
    const end = closes ? index + tag.length : index;
    const piece = table.slice(done, end);
    done = end;
    if (name === "tr") left = undefined;
    if (name === "tr" || !closes) pieces.push(piece);
    else if (left !== undefined && merges(pieces[left]!, piece)) {
      pieces[left] = widened(pieces[left]!, piece);
      pieces.push(piece.match(RANGE_MARK)?.join("") ?? "");
    } else left = pieces.push(piece) - 1;
  }
  return (pieces.join("") + table.slice(done)).replaceAll(MARK, "");
}

function merges(left: string, cell: string): boolean {
  const textOf = (xml: string): string => xml.replace(/<[^>]*>/g, "");
  if (!cell.includes(MARK) || MORE_THAN_TEXT.test(cell)) return false;
  return !MERGED_DOWN.test(left + cell) && textOf(left) === textOf(cell);
}

function widened(left: string, cell: string): string {
  const [own = "", added = ""] = [left, cell].map((xml) => PROPERTIES.exec(xml)![2]);
  const span = Number(SPAN.exec(own)?.[1] ?? 1) + Number(SPAN.exec(added)?.[1] ?? 1);
  const size = `${joinedWidth(WIDTH.exec(own)?.[0], WIDTH.exec(added)?.[0])}<w:gridSpan w:val="${span}"/>`;
  const rest = own.replace(WIDTH, "").replace(SPAN, "");
  const properties = rest.replace(/^(<w:cnfStyle[^>]*>)?/, `$1${size}`);
  return left.replace(PROPERTIES, (_, start: string) => `${start}<w:tcPr>${properties}</w:tcPr>`);
}

/** Widths of different units cannot be added. The grid then decides. */
function joinedWidth(own = "", added = ""): string {
  const amount = /(?<=w:w=")[\d.]+/;
  if (own.replace(amount, "") !== added.replace(amount, "")) return "";
  return own.replace(amount, (width) => String(Number(width) + Number(amount.exec(added)![0])));
}
