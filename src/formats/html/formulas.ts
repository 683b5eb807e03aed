import { linearMath } from "./linear-math.js";
import {
  findElements,
  hasClass,
  htmlElement,
  htmlText,
  type HtmlElement,
  type HtmlNode,
  type Tell,
} from "./parse-html.js";

const SOURCE_ATTRIBUTES = ["data-latex", "data-tex", "data-formula", "data-math", "data-equation"];

/** What a formula shows, as MathML or as an editor saves it. Undefined for any other element. */
export function formulaIn(node: HtmlElement, tell: Tell): HtmlNode[] | undefined {
  if (node.tag === "img") return undefined;
  const source = sourceOf(node);
  const isDrawn = node.tag === "mjx-container" || hasClass(node, "katex");
  if (node.tag !== "math" && !isDrawn && source === undefined) return undefined;
  // KaTeX and MathJax draw a formula with styles of their own, and keep its MathML beside that.
  const [math] = findElements([node], ({ tag }) => tag === "math");
  const shown = math ? linearMath(math, tell) : [source ?? htmlText(node)];
  if (!math)
    tell(`The formula "${htmlText(shown[0]!).slice(0, 60)}" is not typeset. Send it as MathML or as a picture.`);
  const isBlock = node.tag === "div" || math?.attributes.get("display") === "block";
  return [htmlElement(isBlock ? "div" : "span", shown)];
}

/** The TeX that an editor keeps for a formula. */
function sourceOf(node: HtmlElement): string | undefined {
  const { tag, attributes } = node;
  if (hasClass(node, "ql-formula")) return attributes.get("data-value");
  if (hasClass(node, "math-tex") || (tag === "script" && attributes.get("type")?.startsWith("math/")))
    return htmlText(node);
  return SOURCE_ATTRIBUTES.map((name) => attributes.get(name)).find((value) => value && value !== "true");
}
