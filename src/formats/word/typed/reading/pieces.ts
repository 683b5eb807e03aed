import { child, clone, elementsOf, textOf, walk, type XmlElement } from "../../../../package/xml/tree.js";
import { isMarker, isSlot } from "../../../program/nodes.js";
import { cutPieces, type RunPiece } from "../../../program/split-runs.js";
import { runOf, textElement } from "../../wordml/structure.js";
import { explodeRuns } from "../../wordml/text-runs.js";
import { isBoxControl, isLegacyBox } from "../draft/boxes.js";
import { partsOf } from "../draft/placeholder.js";

/** What stands for a picture or symbol in a paragraph's text. */
export const OBJECT = "\ufffc";

const CHARACTERS: Record<string, string> = {
  "w:tab": "\t",
  "w:ptab": "\t",
  "w:br": "\n",
  "w:cr": "\n",
  "w:noBreakHyphen": "-",
  "w:sym": OBJECT,
  "w:drawing": OBJECT,
  "w:pict": OBJECT,
  "w:object": OBJECT,
  "mc:AlternateContent": OBJECT,
};

function ownText(node: XmlElement): string {
  if (node.name === "w:t") return textOf(node);
  // Word's AutoCorrect makes this arrow of the "-->" that ends a comment.
  if (node.name === "w:sym" && node.attributes["w:font"] === "Wingdings" && node.attributes["w:char"] === "F0E0")
    return "→";
  if (node.name === "mc:AlternateContent" && child(node, "mc:Fallback", "w:t"))
    return textOf(child(node, "mc:Fallback")!);
  // The anchor of a floating shape is invisible, so an author may type around it.
  if (partsOf(node, "wp:anchor").length > 0 && partsOf(node, "a:blip").length === 0) return "";
  return isLegacyBox(node) ? OBJECT : (CHARACTERS[node.name] ?? "");
}

/** The runs of a paragraph that show anything, looking through hyperlinks, content controls and the like. */
export function piecesOf(paragraph: XmlElement): RunPiece[] {
  const pieces: RunPiece[] = [];
  let start = 0;
  walk(paragraph, (node) => {
    const isWhole = isBoxControl(node) || isSlot(node) || isMarker(node);
    if (node.name !== "w:r" && !isWhole) return node.name !== "w:pPr";
    const text = isWhole ? OBJECT : elementsOf(node).map(ownText).join("");
    if (text) pieces.push({ node, start, text });
    start += text.length;
    return false;
  });
  return pieces;
}

/** Splits runs so that each has one child and none spans one of the offsets. It leaves groups for `dissolveGroups`. */
export function cutParagraph(paragraph: XmlElement, offsets: readonly number[]): RunPiece[] {
  const own = new Set(piecesOf(paragraph).map(({ node }) => node));
  explodeRuns(paragraph, (run) => own.has(run));
  cutPieces(piecesOf(paragraph), offsets, (run, text) => {
    const properties = child(run, "w:rPr");
    return runOf(properties && clone(properties), textElement(text));
  });
  return piecesOf(paragraph);
}
