import { defaultTreeAdapter, parse, type DefaultTreeAdapterTypes as Html } from "parse5";
import { DocgateError } from "../../errors/docgate-error.js";
import { parseDeclarations } from "./css.js";

export interface HtmlElement {
  tag: string;
  attributes: ReadonlyMap<string, string>;
  /** The declarations of its `style` attribute, in lower case. */
  style: ReadonlyMap<string, string>;
  children: HtmlNode[];
}

export type HtmlNode = HtmlElement | string;

/** Hears of what a document cannot show as a browser would. */
export type Tell = (message: string) => void;

export const MAX_DEPTH = 256;
const MAX_ELEMENTS = 1_000_000;
const HIDING = Object.entries({ display: "none", visibility: "hidden", "mso-hide": "all" });
const EMPTY_PARAGRAPH = /<p(\s[^<>]*)?><\/p>/i;

// TinyMCE saves a page break as a comment.
const PAGE_BREAK_COMMENT = /^\s*pagebreak\s*$/i;
const PAGE_BREAK: HtmlElement = {
  tag: "br",
  attributes: new Map(),
  style: new Map([["break-before", "page"]]),
  children: [],
};

/** A fragment or a whole page, without its hidden elements. */
export function parseHtml(source: string): HtmlNode[] {
  let depth = 0;
  let count = 0;
  // Counted while parsing, because a few unclosed tags can be reopened in every paragraph that follows.
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(): void {
      if (++depth > MAX_DEPTH) throw tooDeep();
      if (++count > MAX_ELEMENTS) throw tooMuch(`has more than ${MAX_ELEMENTS} elements`);
    },
    onItemPop: (): void => void depth--,
  };
  const sourceCodeLocationInfo = EMPTY_PARAGRAPH.test(source);
  return convert(parse(source.replace(/^\ufeff/, ""), { treeAdapter, sourceCodeLocationInfo }).childNodes, 0);
}

function convert(parsed: Html.ChildNode[], depth: number): HtmlNode[] {
  if (depth > MAX_DEPTH) throw tooDeep();
  const nodes: HtmlNode[] = [];
  for (const node of parsed) {
    if (defaultTreeAdapter.isTextNode(node)) nodes.push(node.value);
    if (defaultTreeAdapter.isCommentNode(node) && PAGE_BREAK_COMMENT.test(node.data)) nodes.push(PAGE_BREAK);
    if (!defaultTreeAdapter.isElementNode(node) || isParserMade(node)) continue;
    const attributes = new Map(node.attrs.map(({ name, value }) => [name, value]));
    const style = parseDeclarations(attributes.get("style"));
    if (attributes.has("hidden") || HIDING.some(([name, value]) => style.get(name) === value)) continue;
    nodes.push({ tag: node.tagName, attributes, style, children: convert(node.childNodes, depth + 1) });
  }
  return nodes;
}

/** ProseMirror writes a blank line as `<p></p>`, but the parser also makes such paragraphs from stray tags. */
function isParserMade(node: Html.Element): boolean {
  return node.tagName === "p" && node.childNodes.length === 0 && !node.sourceCodeLocation?.endTag;
}

export function htmlElement(tag: string, children: HtmlNode[]): HtmlElement {
  return { tag, attributes: new Map(), style: new Map(), children };
}

/** The elements among and below the nodes that pass a test, in order. */
export function findElements(nodes: readonly HtmlNode[], test: (node: HtmlElement) => boolean): HtmlElement[] {
  return nodes.flatMap((node) => {
    if (typeof node === "string") return [];
    const below = findElements(node.children, test);
    return test(node) ? [node, ...below] : below;
  });
}

export function childElements(parent: HtmlElement, ...tags: string[]): HtmlElement[] {
  return parent.children.filter((node): node is HtmlElement => typeof node !== "string" && tags.includes(node.tag));
}

export function htmlText(node: HtmlNode): string {
  return typeof node === "string" ? node : node.children.map(htmlText).join("");
}

export function hasClass({ attributes }: HtmlElement, name: string): boolean {
  return attributes.get("class")?.split(/\s+/).includes(name) ?? false;
}

export function integerAttribute({ attributes }: HtmlElement, name: string): number | undefined {
  const value = parseInt(attributes.get(name) ?? "", 10);
  return value >= 0 ? value : undefined;
}

function tooDeep(): DocgateError {
  return tooMuch(`is nested more than ${MAX_DEPTH} elements deep`);
}

export function tooMuch(what: string): DocgateError {
  return new DocgateError("LIMIT_EXCEEDED", `The rich text ${what}.`);
}
