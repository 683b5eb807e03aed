import { safeUrl } from "../markers/safe-url.js";
import { formulaIn } from "./formulas.js";
import { tellOfStyles } from "./known-styles.js";
import { numberItems } from "./lists.js";
import {
  childElements,
  findElements,
  hasClass,
  htmlElement,
  htmlText,
  type HtmlElement,
  type HtmlNode,
  type Tell,
} from "./parse-html.js";

type Reader = (node: HtmlElement, tell: Tell) => HtmlNode[];

const each = (tags: string, read: Reader): [string, Reader][] => tags.split(/\s+/).map((tag) => [tag, read]);

/** All the elements that are understood. */
const READERS = new Map<string, Reader>([
  ...each(
    `address article aside blockquote body br caption center col colgroup dd details div dl dt fieldset figcaption figure
    footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li main menu nav p pre section summary table tbody td tfoot
    th thead tr ul abbr acronym b bdi big button cite code data del dfn em font i ins kbd label mark nobr output picture rb
    rtc ruby s samp small span strike strong sub sup time tt u var wbr`,
    kept,
  ),
  // A browser shows nothing of these either.
  ...each(
    "area base datalist link map meta noembed noframes noscript param rp script source style template title track xml",
    () => [],
  ),
  ...each("audio canvas embed iframe object oembed svg video", embedded),
  ["a", link],
  ["img", picture],
  ["input", input],
  ["ol", (node, tell) => kept(numberItems(node, tell), tell)],
  ["q", (node, tell) => ["“", ...kept(node, tell), "”"]],
  ["rt", (node, tell) => (htmlText(node).trim() ? ["(", ...kept(node, tell), ")"] : [])],
  ["select", (node) => [chosenOptions(node).map(htmlText).join(", ")]],
  ["textarea", (node) => [{ ...node, style: new Map([["white-space", "pre-line"]]) }]],
]);

/** What Word wraps around the text that is copied from it. */
const FROM_WORD = /^(o:p|w:sdt\w*|st\d:\w+)$/;
const BLOCK_DISPLAY = /^(block|flex|grid|list-item|table|table-row)$/;
const MAY_STAND_FOR_CONTENT = /^(span|div|figure|i)$/;
/** Editors keep their own books in these. */
const BOOKKEEPING = /^data-(mce|cke|pm|slate|lexical|offset|block|editor|ccp|contrast|start|end|list|testid)/;
const ICON_CLASS = /(^|\s)(fa|bi|mdi|glyphicon|icon)-/;
const ONLY_EMOJI = /^[\p{Extended_Pictographic}\p{Emoji_Component}]+$/u;

/** Keeps the elements that are understood, rewrites those that a page shows otherwise, and tells of the rest. */
export function knownNodes(nodes: readonly HtmlNode[], tell: Tell): HtmlNode[] {
  return nodes.flatMap((node) => {
    if (typeof node === "string") return node;
    const read = READERS.get(node.tag) ?? (FROM_WORD.test(node.tag) ? kept : unknown);
    return formulaIn(node, tell) ?? read(node, tell);
  });
}

function kept(node: HtmlElement, tell: Tell): HtmlNode[] {
  tellOfStyles(node, tell);
  const children = knownNodes(node.children, tell);
  if (node.children.length === 0 && MAY_STAND_FOR_CONTENT.test(node.tag)) tellOfEmpty(node, tell);
  const isBlock = node.tag === "span" && BLOCK_DISPLAY.test(node.style.get("display") ?? "");
  return [{ ...node, tag: isBlock ? "div" : node.tag, children }];
}

function unknown(node: HtmlElement, tell: Tell): HtmlNode[] {
  tell(
    `<${node.tag}> is not understood, so only the text inside it is shown. Send ordinary HTML in its place, or &lt; for a "<" that is text.`,
  );
  return kept(node, tell);
}

/** A script or a style sheet fills such an element in the browser. */
function tellOfEmpty({ tag, attributes }: HtmlElement, tell: Tell): void {
  const data = [...attributes].find(([name, value]) => value && name.startsWith("data-") && !BOOKKEEPING.test(name));
  const [name, value] = data ?? ["class", attributes.get("class") ?? ""];
  if (data || ICON_CLASS.test(value))
    tell(`<${tag} ${name}="${value.slice(0, 40)}"> holds no text, so it shows nothing. Put its text inside it.`);
}

function embedded(node: HtmlElement, tell: Tell): HtmlNode[] {
  const given = [node, ...childElements(node, "source")].flatMap(({ attributes }) =>
    ["src", "url", "data"].flatMap((name) => attributes.get(name) ?? []),
  );
  const url = given.map(safeUrl).find(Boolean);
  const outcome = url ? "its address stands in its place" : "it is left out";
  tell(`A page cannot show <${node.tag}>, so ${outcome}. Send a link, or an <img> with a data: address.`);
  return url ? [" ", { ...htmlElement("a", [url]), attributes: new Map([["href", url]]) }, " "] : [];
}

function link(node: HtmlElement, tell: Tell): HtmlNode[] {
  const address = node.attributes.get("href")?.trim();
  if (address && !address.startsWith("#") && !safeUrl(address))
    tell(
      `The link to "${address.slice(0, 60)}" is only text. Give an address that starts with http, https, mailto or tel.`,
    );
  return kept(node, tell);
}

function picture(node: HtmlElement, tell: Tell): HtmlNode[] {
  const source = node.attributes.get("src")?.trim() ?? "";
  const isShown = /^data:/i.test(source) || ONLY_EMOJI.test(node.attributes.get("alt") ?? "");
  if (!isShown && !hasClass(node, "mce-pagebreak"))
    tell(
      `The picture "${source.slice(0, 60)}" is not fetched, so only its alt text is shown. Send it as a data: address.`,
    );
  return [node];
}

function input(node: HtmlElement, tell: Tell): HtmlNode[] {
  const type = node.attributes.get("type")?.toLowerCase() ?? "text";
  if (type === "hidden") return [];
  if (type === "checkbox" || type === "radio")
    return [{ ...node, attributes: new Map([...node.attributes, ["type", "checkbox"]]) }];
  if (/^(text|search|email|tel|url|number|date|time|button|submit|reset)$/.test(type))
    return [node.attributes.get("value") ?? ""];
  tell(`<input type="${type}"> is left out. Send its value as text.`);
  return [];
}

function chosenOptions(select: HtmlElement): HtmlElement[] {
  const options = findElements(select.children, ({ tag }) => tag === "option");
  const chosen = options.filter(({ attributes }) => attributes.has("selected"));
  return chosen.length > 0 || select.attributes.has("multiple") ? chosen : options.slice(0, 1);
}
