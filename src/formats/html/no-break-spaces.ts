import { htmlText, type HtmlNode } from "./parse-html.js";

const PARAGRAPHS = /^(p|li|h\d|td|th|blockquote)$/;
// A gap beside a digit is no evidence, since amounts and units are bound on purpose.
const WORD_GAP = /[\p{L}\p{M}][.,;:!?]?\u00a0(?=\p{L})/gu;
// Not the indentation between tags.
const ORDINARY_SPACE = /[^ \t\r\n] +[^ \t\r\n]/;
const LAST_OF_A_GAP = /\u00a0(?!\u00a0)/g;
// A name such as "Dr. Jane Doe" may be bound on purpose too.
const FEWEST_GAPS = 3;

/**
 * Quill writes every space as `&nbsp;`, so that a line could break only inside a word. Gives ordinary spaces back to
 * a value, or else a paragraph, that has several words and no other space.
 */
export function freeSpaces(nodes: HtmlNode[]): HtmlNode[] {
  const text = nodes.map(htmlText).join("");
  if ((text.match(WORD_GAP)?.length ?? 0) < FEWEST_GAPS) return nodes;
  return ORDINARY_SPACE.test(text) ? nodes.map(freeParagraphs) : nodes.map(free);
}

function freeParagraphs(node: HtmlNode): HtmlNode {
  if (typeof node === "string") return node;
  return {
    ...node,
    children: PARAGRAPHS.test(node.tag) ? freeSpaces(node.children) : node.children.map(freeParagraphs),
  };
}

function free(node: HtmlNode): HtmlNode {
  // The others of a wide gap stay, or it would collapse.
  if (typeof node === "string") return node.replace(LAST_OF_A_GAP, " ");
  const isBlankLine = PARAGRAPHS.test(node.tag) && htmlText(node).trim() === "";
  return isBlankLine ? node : { ...node, children: node.children.map(free) };
}
