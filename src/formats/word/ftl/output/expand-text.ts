import { parseFragment } from "../../../../package/xml/parse.js";
import { child, element, isElement, type XmlElement, type XmlNode } from "../../../../package/xml/tree.js";
import { FTL_WHITESPACE } from "../../../program/marks.js";
import type { Dialect } from "../../wordml/dialect.js";
import { textElement } from "../../wordml/structure.js";
import { HAS_COMPLEX, textRuns } from "../../wordml/text-runs.js";
import { restoreWhitespace } from "./stand-ins.js";

const BREAKS = new RegExp(`([${FTL_WHITESPACE.lineBreak}${FTL_WHITESPACE.tab}])`);
const FLOWS =
  /^(w:(body|hdr|ftr|footnote|endnote|txbxContent|tbl|tr|tc|p|r|hyperlink|hlink|fldSimple)|wx:(sect|sub-section))$/;
const ELEMENTS_ONLY = /^(w:(?!(delText|instrText|delInstrText|binData|fldData)$)|Relationships$)/;

/**
 * Gives the whitespace of values its final form: breaks and tabs in a `w:t`, plain characters elsewhere. Text that
 * stands between elements counts as a `w:t`, which `mendNesting` then moves to where it belongs; among
 * properties and relationships it has no place.
 */
export function expandText(node: XmlElement, preserved = false): void {
  const keepsSpace = node.attributes["xml:space"] ? node.attributes["xml:space"] === "preserve" : preserved;
  if (node.children.every(isElement)) {
    for (const inner of node.children) expandText(inner, keepsSpace);
    return;
  }
  const isText = node.name === "w:t";
  if (isText && !keepsSpace) trimIndentation(node.children);
  const breaksLines = isText || FLOWS.test(node.name);
  const children: XmlNode[] = [];
  for (const inner of node.children) {
    if (isElement(inner)) {
      expandText(inner, keepsSpace);
      children.push(inner);
    } else if (!breaksLines) {
      if (!ELEMENTS_ONLY.test(node.name)) children.push(restoreWhitespace(inner));
    } else
      for (const piece of (isText ? inner : inner.trim()).split(BREAKS))
        if (piece) children.push(expand(piece, isText));
  }
  node.children = children;
  if ((isText || node.name === "w:instrText") && children.some((text) => !isElement(text) && /^\s|\s$/.test(text))) {
    node.attributes["xml:space"] = "preserve";
  }
}

function expand(piece: string, inText: boolean): XmlNode {
  if (piece === FTL_WHITESPACE.lineBreak) return element("w:br");
  if (piece === FTL_WHITESPACE.tab) return element("w:tab");
  return inText ? restoreWhitespace(piece) : textElement(restoreWhitespace(piece));
}

/** Word drops the line breaks and indentation around a text that is not marked to keep its spaces. */
export function trimIndentation(children: XmlNode[]): XmlNode[] {
  const [first] = children;
  if (typeof first === "string") children[0] = first.replace(/^[ \t]*\n[ \t\n]*/, "");
  const last = children.at(-1);
  if (typeof last !== "string") return children;
  let end = last.length;
  while (end > 0 && " \t\n".includes(last[end - 1]!)) end--;
  if (last.includes("\n", end)) children[children.length - 1] = last.slice(0, end);
  return children;
}

export function hasRightToLeft(text: string): boolean {
  return /[\u0590-\u08ff\ufb1d-\ufdcf\ufdf0-\ufdff\ufe70-\ufefc]/.test(text);
}

export const hasComplexScript = (text: string): boolean => hasRightToLeft(text) || HAS_COMPLEX.test(text);

/** Moves right-to-left, Indic and Thai text into runs of its own, unless the template has seen to that. */
export function markComplexScripts(parent: XmlElement, dialect: Dialect): void {
  parent.children = parent.children.flatMap((node) => {
    if (!isElement(node)) return node;
    markComplexScripts(node, dialect);
    const properties = child(node, "w:rPr");
    const needsRun = child(properties, "w:cs") ? hasRightToLeft : hasComplexScript;
    const isUnmarked = (inner: XmlNode): boolean =>
      isElement(inner) && inner.name === "w:t" && inner.children.some((text) => !isElement(text) && needsRun(text));
    if (node.name !== "w:r" || !node.children.some(isUnmarked) || child(properties, "w:rtl")) return node;
    return node.children.flatMap((inner) => {
      if (inner === properties) return [];
      if (!isUnmarked(inner)) return element("w:r", {}, properties ? [properties, inner] : [inner]);
      const runs = parseFragment(textRuns((inner as XmlElement).children.join(""), properties, dialect));
      return runs.filter((run) => child(run, "w:t")?.children.length);
    });
  });
}
