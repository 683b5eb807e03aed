import { sideOf } from "../../../html/css.js";
import { hasClass, type HtmlElement } from "../../../html/parse-html.js";

// CKEditor's and TinyMCE's classes, and WordPress's.
const SIDE_CLASS = /(?:^|\s)(?:(?:image|table)-style-(?:block-)?)?align-?(left|center|right)(?:\s|$)/;
const SIDES = new Set(["left", "center", "right"]);

/** Where a picture, table or figure stands between the margins: `left`, `center` or `right`, if it says so. */
export function placementOf(node: HtmlElement): string | undefined {
  const named = floatOf(node) ?? SIDE_CLASS.exec(node.attributes.get("class") ?? "")?.[1];
  if (named) return named;
  if (hasClass(node, "image-style-side")) return "right";
  // Margins do not move a picture that stands in a line.
  if (node.tag === "img" && node.style.get("display") !== "block") return undefined;
  const [left, right] = (["left", "right"] as const).map((side) => sideOf(node.style, "margin", side) === "auto");
  if (left) return right ? "center" : "right";
  if (right) return "left";
  return isEditorFigure(node) ? "center" : undefined;
}

/** The side that the text would flow around, or `center` for a table that is aligned in the old way. */
export function floatOf({ tag, attributes, style }: HtmlElement): string | undefined {
  const side = style.get("float") ?? attributes.get("align")?.toLowerCase() ?? "";
  // On a picture, `center` is a height in the line.
  return SIDES.has(side) && !(tag === "img" && side === "center") ? side : undefined;
}

/** The editors' style sheets centre these, and stretch the picture or table to the figure's width. */
export function isEditorFigure(node: HtmlElement): boolean {
  return node.tag === "figure" && (hasClass(node, "image") || hasClass(node, "table"));
}
