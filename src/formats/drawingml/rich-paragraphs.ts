import { statedKind, type ListKind } from "../html/lists.js";
import { htmlText, integerAttribute, type HtmlElement, type HtmlNode } from "../html/parse-html.js";
import { textFormat, type TextFormat } from "../html/text-format.js";

export interface RichParagraph {
  runs: { text: string; format: TextFormat }[];
  /** How many lists it stands in. */
  depth: number;
  /** For the first paragraph of a list item. Items with the same `start` count on from it. */
  item?: ListCount;
  align?: string;
}

interface ListCount {
  kind: ListKind | "none";
  start: number;
}

interface InheritedFormat {
  format: TextFormat;
  depth: number;
  list?: ListCount;
  align?: string;
}

const BLOCKS = new Set(
  `address article aside blockquote caption center dd details div dl dt figcaption figure footer h1 h2 h3 h4 h5 h6 header
  hr li main menu nav ol p pre section summary table tr ul`.split(/\s+/),
);
const LISTS = new Set(["ul", "ol", "menu"]);
const ALIGNMENTS = new Map(Object.entries({ left: "l", center: "ctr", right: "r", justify: "just" }));

/** HTML as far as a shape can hold it. A table's row becomes a line with tabs, and a picture its alt text. */
export class RichParagraphs {
  readonly paragraphs: RichParagraph[] = [];
  /** What a shape cannot show as it was meant. */
  readonly simplified = new Set<string>();
  #open: RichParagraph | undefined;
  #item: RichParagraph["item"];

  constructor(nodes: readonly HtmlNode[]) {
    for (const node of nodes) this.#visit(node, { format: {}, depth: 0 });
    this.#close();
  }

  #visit(node: HtmlNode, outer: InheritedFormat): void {
    if (typeof node === "string") return this.#addText(node, outer);
    const { tag } = node;
    if (tag === "br") return this.#add("\n", outer);
    if (tag === "input" && node.attributes.get("type") === "checkbox")
      return this.#add(node.attributes.has("checked") ? "☑" : "☐", outer);
    if (tag === "table") this.simplified.add("table");
    if (tag === "img") {
      this.simplified.add("picture");
      return this.#addText(node.attributes.get("alt") ?? "", outer);
    }
    const scope = scopeOf(node, outer);
    if (BLOCKS.has(tag)) this.#close();
    if (tag === "li") this.#item = itemOf(node, scope.list);
    if ((tag === "td" || tag === "th") && this.#open) this.#add("\t", outer);
    if (tag === "p" && htmlText(node) === "") this.#add("", scope);
    for (const inner of node.children) this.#visit(inner, scope);
    if (BLOCKS.has(tag)) this.#close();
    if (tag === "li") this.#item = undefined;
  }

  #addText(text: string, scope: InheritedFormat): void {
    const { preserve } = scope.format;
    if (preserve === "all") return this.#add(text, scope);
    const collapsed = text.replace(preserve ? /[ \t\f]+/g : /[ \t\r\n\f]+/g, " ");
    const followsSpace = /(^|[ \t\n])$/.test(this.#open?.runs.at(-1)?.text ?? "");
    const kept = followsSpace ? collapsed.replace(/^ /, "") : collapsed;
    if (kept) this.#add(kept, scope);
  }

  #add(text: string, { format, depth, align }: InheritedFormat): void {
    if (!this.#open) {
      this.#open = { runs: [], depth, item: this.#item, align };
      this.#item = undefined;
      this.paragraphs.push(this.#open);
    }
    this.#open.runs.push({ text, format });
  }

  #close(): void {
    const last = this.#open?.runs.at(-1);
    if (last) last.text = last.text.replace(/[ \n]$/, "");
    this.#open = undefined;
  }
}

/** An item with a number of its own starts the count anew, for those after it too. */
function itemOf(item: HtmlElement, list: ListCount = { kind: "bullet", start: 1 }): ListCount {
  list.start = integerAttribute(item, "value") ?? list.start;
  return { kind: statedKind(item) ?? list.kind, start: list.start };
}

function scopeOf(node: HtmlElement, outer: InheritedFormat): InheritedFormat {
  const scope = { ...outer, format: textFormat(node, outer.format) };
  if (/^h[1-6]$/.test(node.tag)) scope.format.bold = true;
  scope.align = ALIGNMENTS.get(node.style.get("text-align") ?? node.attributes.get("align") ?? "") ?? outer.align;
  if (LISTS.has(node.tag)) {
    scope.depth++;
    const kind = statedKind(node) ?? (node.tag === "ol" ? "decimal" : "bullet");
    scope.list = { kind, start: integerAttribute(node, "start") ?? 1 };
  }
  return scope;
}
