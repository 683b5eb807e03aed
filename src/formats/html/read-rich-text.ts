import { knownNodes } from "./known-elements.js";
import { tellOfStyleSheets } from "./known-styles.js";
import { markdownToHtml } from "./markdown.js";
import { freeSpaces } from "./no-break-spaces.js";
import { parseHtml, type HtmlNode, type Tell } from "./parse-html.js";

/** HTML or Markdown as a tree of only the elements that the formats can write. `tell` hears of all that was lost. */
export function readRichText(source: string, syntax: "html" | "markdown", tell: Tell): HtmlNode[] {
  const parsed = parseHtml(syntax === "markdown" ? markdownToHtml(source) : source);
  if (/<style/i.test(source)) tellOfStyleSheets(parsed, tell);
  const known = knownNodes(parsed, tell);
  return syntax === "html" ? freeSpaces(known) : known;
}
