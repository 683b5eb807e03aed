import { contains } from "../../../../package/xml/editing.js";
import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { keepOnlyWith } from "../../../program/keep-only-with.js";
import { isDynamic, isTag, rawSlot, SILENT, stateSlot } from "../../../program/nodes.js";
import { walkScopes, type Scope } from "../../../program/scopes.js";
import { rangeMarkOf } from "../../wordml/ranges.js";
import { SECTION_WRAPPERS, STORIES } from "../../wordml/structure.js";
import type { TableWithColumnLoops } from "../blocks/repeat-columns.js";
import { emptyParagraphLike } from "../draft/content.js";
import type { Draft } from "../draft/draft.js";
import { INCLUDE } from "../draft/groups.js";
import { partsOf } from "../draft/placeholder.js";
import { followColumns } from "./follow-columns.js";

const NO_BLOCKS = new Set(["w:tcPr", "w:sectPr", "w:proofErr", SILENT]);
const CONTENT = ["w:r", "w:p", "w:tbl", "w:tr", "w:tc"];
const WRAPPERS = new Set(["w:sdt", "w:sdtContent", "w:customXml", ...SECTION_WRAPPERS, "wx:pBdrGroup", INCLUDE]);

/** Keeps what Word insists on, whatever the data leaves out: a row in each table, a last paragraph in each cell and story. */
export function guardStructure(draft: Draft): void {
  const scopes = new Map<XmlElement, Scope | undefined>();
  for (const { root } of draft.stories) {
    scopes.set(root, undefined);
    walkScopes(root, (node, { scope }) => void scopes.set(node, scope));
  }
  for (const node of [...scopes.keys()].reverse()) {
    const isCertain = (inner: XmlElement): boolean => scopes.get(inner) === scopes.get(node);
    if (node.name === "w:tbl") guardTable(node, isCertain);
    else if (node.name === "w:sdt") guardControl(node, isCertain);
    else if (node.name === "w:body") guardBody(node, isCertain);
    else if (node.name === "w:tc" || STORIES.has(node.name)) guardLastParagraph(node, isCertain, false);
  }
}

type IsCertain = (node: XmlElement) => boolean;

function certainlyHas(holder: XmlElement, name: string, isCertain: IsCertain): boolean {
  return elementsOf(holder).some(
    (node) =>
      isCertain(node) && (node.name === name || (WRAPPERS.has(node.name) && certainlyHas(node, name, isCertain))),
  );
}

function guardTable(table: TableWithColumnLoops, isCertain: IsCertain): void {
  const finish = table.repeatedCells ? followColumns(table, table.repeatedCells) : undefined;
  if (!finish && certainlyHas(table, "w:tr", isCertain)) return;
  keepOnlyWith(/<w:tr[ >]/, table, finish);
}

/** A content control whose content is all left out goes with it, or Word would show its prompt. */
function guardControl(control: XmlElement, isCertain: IsCertain): void {
  if (!isDynamic(control) || CONTENT.some((name) => certainlyHas(control, name, isCertain))) return;
  if (partsOf(control, "w:p").length > 0) keepOnlyWith(/<w:p[ >/]/, control);
  else if (contains(control, isTag) || child(control, "w:sdtPr", "w:picture")) keepOnlyWith(/<w:[pr][ >/]/, control);
}

function guardBody(body: XmlElement, isCertain: IsCertain): void {
  const mayBeEmpty = !certainlyHas(body, "w:p", isCertain) && !certainlyHas(body, "w:tbl", isCertain);
  const holder = elementsOf(body, "wx:sect").at(-1) ?? body;
  if (mayBeEmpty && (isDynamic(holder) || holder.children.length === 0)) guardLastParagraph(holder, isCertain, true);
}

function isBlock(node: XmlElement): boolean {
  const isSteering = isTag(node) && node.tag.name !== "call" && node.tag.name !== "nested";
  return !isSteering && !NO_BLOCKS.has(node.name) && !rangeMarkOf(node);
}

function endsInParagraph(holder: XmlElement, isCertain: IsCertain): boolean {
  const blocks = elementsOf(holder).filter(
    (node) => isBlock(node) && node.name !== "w:sdtPr" && node.name !== "w:sdtEndPr",
  );
  const last = blocks.findLastIndex(isCertain);
  const isParagraph = (node: XmlElement): boolean =>
    node.name === "w:p" || (WRAPPERS.has(node.name) && endsInParagraph(node, isCertain));
  return last >= 0 && blocks.slice(last).every(isParagraph);
}

function guardLastParagraph(holder: XmlElement, isCertain: IsCertain, mayEndInTable: boolean): void {
  if (endsInParagraph(holder, isCertain)) return;
  const filler = emptyParagraphLike(holder);
  const nodes = elementsOf(holder);
  const end = nodes.at(-1)?.name === "w:sectPr" ? nodes.length - 1 : nodes.length;
  const lastCertain = nodes.findLastIndex((node) => isCertain(node) && ["w:p", "w:tbl", "w:tcPr"].includes(node.name));
  const tail = nodes.slice(lastCertain + 1, end);
  const hasParagraph = nodes[lastCertain]?.name === "w:p";
  const complete = (xml: string): string => {
    const [paragraph, table] = [
      Math.max(xml.lastIndexOf("</w:p>"), xml.lastIndexOf("<w:p/>")),
      xml.lastIndexOf("</w:tbl>"),
    ];
    const isComplete = table < 0 ? paragraph >= 0 || hasParagraph : paragraph > table || mayEndInTable;
    return isComplete ? xml : xml + filler;
  };
  const guard = tail.length > 0 ? stateSlot("last-paragraph", (_, body) => complete(body()), tail) : rawSlot(filler);
  holder.children = nodes.toSpliced(lastCertain + 1, tail.length, guard);
}
