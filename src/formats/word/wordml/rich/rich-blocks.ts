import {
  childElements,
  hasClass,
  integerAttribute,
  type HtmlElement,
  type HtmlNode,
} from "../../../html/parse-html.js";
import { readRichText } from "../../../html/read-rich-text.js";
import { textFormat, type TextFormat } from "../../../html/text-format.js";
import { blockFormat, quillIndent, type BlockFormat } from "./block-format.js";
import { BlockWriter } from "./block-writer.js";
import { LIST_LEVELS } from "./list-definition.js";
import { itemKind, pastedItem, tickOf, type PastedItem } from "./list-markers.js";
import { ListNumbers } from "./list-numbers.js";
import { totalIndent } from "./paragraph-properties.js";
import { pictureSize } from "./picture-size.js";
import { floatOf, placementOf } from "./placement.js";
import type { RichBlock, RichHost } from "./rich-host.js";
import { richTable } from "./rich-table.js";

interface List {
  node?: HtmlElement;
  level: number;
  numbers: ListNumbers;
  /** The number of its first item, until that has come. */
  start?: number;
}

interface BlockScope {
  writer: BlockWriter;
  block: BlockFormat;
  text: TextFormat;
  list?: List;
}

const BLOCKS = new Set(
  `address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure footer form h1 h2
  h3 h4 h5 h6 header hgroup hr html legend li main menu nav ol p pre section summary table tbody td tfoot th thead tr ul`.split(
    /\s+/,
  ),
);
const LISTS = new Set(["ul", "ol", "menu"]);
const PAGE_BREAKS = new Set(["always", "page", "left", "right"]);
// Deeper tables would be too narrow to read, so their cells become paragraphs.
const MAX_TABLE_DEPTH = 8;
const TOO_DEEP = `Tables can be nested ${MAX_TABLE_DEPTH} deep. The cells of deeper ones are shown as paragraphs.`;

/** HTML or Markdown as native paragraphs, lists and tables in the host's styles. */
export function richBlocks(source: string, syntax: "html" | "markdown", host: RichHost): RichBlock[] {
  const scope: BlockScope = {
    writer: new BlockWriter(host),
    block: { indent: 0, width: host.columnWidth, tables: 0 },
    text: {},
  };
  new Converter(host).visitAll(readRichText(source, syntax, host.tell), scope);
  scope.writer.endContainer(scope.block);
  return scope.writer.blocks;
}

class Converter {
  /** The latest item at each level of the lists pasted from Word, whose items are mere paragraphs. */
  readonly #pasted: PastedItem[] = [];
  readonly #pastedNumbers: ListNumbers;

  constructor(private readonly host: RichHost) {
    this.#pastedNumbers = new ListNumbers(host);
  }

  visitAll(nodes: readonly HtmlNode[], scope: BlockScope): void {
    for (const node of nodes) {
      if (typeof node === "string") scope.writer.text(node, scope.text);
      else this.#visit(node, scope);
    }
  }

  #visit(node: HtmlElement, scope: BlockScope): void {
    // What TinyMCE shows for a page break, and leaves in raw content.
    if (node.tag === "img" && hasClass(node, "mce-pagebreak")) return this.#pageBreak(scope);
    const breaksBefore = breaksPage(node, "before");
    if (breaksBefore) this.#pageBreak(scope);
    if (BLOCKS.has(node.tag)) this.#block(node, scope);
    else if (node.tag === "img") this.#picture(node, scope);
    else if (node.tag === "input") this.#checkbox(node, scope);
    else if (node.tag !== "br") this.visitAll(node.children, { ...scope, text: textFormat(node, scope.text) });
    else if (!breaksBefore) scope.writer.lineBreak(scope.text);
    if (breaksPage(node, "after")) this.#pageBreak(scope);
  }

  #block(node: HtmlElement, outer: BlockScope): void {
    const { writer } = outer;
    const { tag } = node;
    // An item that starts with a list or a table has no paragraph to carry its number.
    if (LISTS.has(tag) || tag === "table") writer.endContainer(outer.block);
    else writer.endParagraph(outer.block);
    const scope = enter(node, outer);
    if (tag === "hr") return writer.rule();
    if (tag === "table" && scope.block.tables < MAX_TABLE_DEPTH) return this.#table(node, scope);
    if (tag === "table") this.host.tell(TOO_DEEP);
    if (LISTS.has(tag)) scope.list = this.#list(outer, node);
    else if (tag === "li") this.#item(node, scope);
    else this.#pastedItem(node, scope);
    this.visitAll(node.children, scope);
    if (tag === "li") writer.endContainer(scope.block);
    else writer.endParagraph(scope.block, tag === "p" && node.children.length === 0);
  }

  #list({ list }: BlockScope, node?: HtmlElement): List {
    const start = node && integerAttribute(node, "start");
    return { node, start, level: list ? list.level + 1 : 0, numbers: new ListNumbers(this.host) };
  }

  #item(node: HtmlElement, scope: BlockScope): void {
    scope.list ??= this.#list(scope);
    const list = scope.list;
    const kind = itemKind(node, list.node);
    const level = Math.min(list.level + quillIndent(node), LIST_LEVELS - 1);
    const number = integerAttribute(node, "value") ?? list.start;
    scope.block.item = kind === "none" ? { level } : list.numbers.item(kind, level, number);
    if (kind !== "none") list.start = undefined;
    this.#checkbox(node, scope);
  }

  #pastedItem(node: HtmlElement, scope: BlockScope): void {
    const item = pastedItem(node, this.#pasted);
    if (!item) return;
    item.marker.children = [];
    this.#pasted[item.level] = item;
    scope.block.item = this.#pastedNumbers.item(item.kind, item.level, item.number);
    scope.block.indent = 0;
  }

  #checkbox(node: HtmlElement, { writer, block }: BlockScope): void {
    const ticked = tickOf(node);
    if (ticked === undefined) return;
    writer.checkbox(ticked);
    // The box stands in for the bullet.
    if (block.item) block.item.listId = undefined;
  }

  #pageBreak({ writer, block }: BlockScope): void {
    writer.endParagraph(block);
    if (block.tables === 0) writer.pageBreak();
    else this.host.tell("A page break in a table only ends its paragraph. Put it between two tables.");
  }

  #picture(node: HtmlElement, { writer, block, text }: BlockScope): void {
    const source = node.attributes.get("src")?.trim() ?? "";
    const alt = node.attributes.get("alt") ?? "";
    const picture = /^data:/i.test(source) ? this.host.loadPicture(source) : undefined;
    if (!picture) return writer.text(alt, text);
    const drawing = this.host.picture(picture, alt, pictureSize(node, picture, block));
    const align = placementOf(node);
    if (!align) return writer.run(drawing, text);
    // A floating picture does not cut its sentence in two.
    if (!floatOf(node)) writer.endParagraph(block);
    writer.runAbove(drawing, text, { ...block, align, firstLine: undefined });
  }

  #table(node: HtmlElement, scope: BlockScope): void {
    const { block } = scope;
    this.visitAll(childElements(node, "caption"), scope);
    const xml = richTable(node, { ...block, indent: totalIndent(block) }, this.host, (nodes, width) => {
      const fresh = { indent: 0, width, tables: block.tables + 1, rtl: block.rtl };
      const start: BlockScope = { writer: new BlockWriter(this.host), block: fresh, text: scope.text };
      const inside = nodes.reduce((outer, inner) => enter(inner, outer), start);
      this.visitAll(nodes[2]?.children ?? [], inside);
      return inside.writer.cellXml(inside.block);
    });
    if (xml) scope.writer.table(xml);
  }
}

function enter(node: HtmlElement, outer: BlockScope): BlockScope {
  return { ...outer, block: blockFormat(node, outer.block), text: textFormat(node, outer.text) };
}

function breaksPage({ style }: HtmlElement, side: "before" | "after"): boolean {
  return (
    style.size > 0 && [`page-break-${side}`, `break-${side}`].some((name) => PAGE_BREAKS.has(style.get(name) ?? ""))
  );
}
