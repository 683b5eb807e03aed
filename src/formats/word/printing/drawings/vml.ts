// How a VML drawing stands in its line or on its page.
import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Inline, Offset, Placement } from "../../../../pages/flow.js";
import { inWords, lookUp, type Tell } from "../findings.js";
import { bySide } from "../properties/borders.js";
import { isFalse, isTrue } from "../properties/measures.js";
import { ALIGNMENTS } from "../properties/placements.js";
import { linkTo } from "../story.js";
import { readDrawing } from "./drawing.js";
import { graphicOf, type Box, type Host } from "./shape.js";
import { readVmlShape, VML_IDLE, VML_SHAPES, vmlBox } from "./vml-shapes.js";
import { cssLength, cssOf } from "./vml-values.js";

const X_ORIGINS = {
  page: "page",
  margin: "margin",
  text: "column",
  char: "character",
  "left-margin-area": "leftMargin",
  "right-margin-area": "rightMargin",
} as const;
const Y_ORIGINS = {
  page: "page",
  margin: "margin",
  text: "paragraph",
  line: "line",
  "top-margin-area": "topMargin",
  "bottom-margin-area": "bottomMargin",
} as const;
const SIDES = { both: "both", left: "left", right: "right", largest: "largest" } as const;
const USUAL_SIDE_DISTANCE = 9;

/** Reads a `w:pict`, or the picture that Word saves for a `w:object`. */
export function readVml(holder: XmlElement, host: Host): Inline[] {
  const { story, style } = host;
  const drawing = child(holder, "w:drawing");
  if (drawing) return readDrawing(drawing, host);
  return elementsOf(holder).flatMap((node): Inline[] => {
    if (!VML_SHAPES.has(node.name)) {
      if (!VML_IDLE.has(node.name)) story.tell(inWords(node.name));
      return [];
    }
    const css = cssOf(node);
    if (css.visibility === "hidden") return [];
    const box = vmlBox(node, cssLength);
    if (isTrue(node.attributes["o:hr"])) box.width = ruleWidth(node, box, host);
    const parts = readVmlShape(node, { ...box, x: 0, y: 0 }, host, true);
    const graphic = graphicOf(box.width, box.height, parts, host);
    const link = linkTo(node.attributes.href, undefined) ?? host.link;
    if (css.position !== "absolute") return [{ type: "graphic", graphic, style, link }];
    return [{ type: "float", graphic, placement: readPlacement(node, box, story.tell), link }];
  });
}

/** A horizontal line takes a share of the text's width, which only in the body is known here. */
function ruleWidth({ attributes }: XmlElement, { width }: Box, { story, place }: Host): number {
  const share = Number(attributes["o:hrpct"] ?? 1000) / 1000;
  if (share && (place.isCell || story.options.kind === "textBox"))
    story.tell("a horizontal line in a table or text box");
  return share ? share * story.options.section.page.columns[0]!.width : width;
}

function readPlacement(node: XmlElement, box: Box, tell: Tell): Placement {
  const css = cssOf(node);
  const { type = "none", side, anchorx, anchory } = child(node, "w10:wrap")?.attributes ?? {};
  const offset = (alignment: string | undefined, distance: number): Offset =>
    alignment === "absolute" ? distance : (lookUp(ALIGNMENTS, alignment, "the alignment", tell) ?? distance);
  const order = parseInt(css["z-index"] ?? "") || 0;
  return {
    x: offset(css["mso-position-horizontal"], box.x),
    xFrom:
      lookUp(X_ORIGINS, css["mso-position-horizontal-relative"] ?? anchorx, "a drawing placed from the", tell) ??
      "column",
    y: offset(css["mso-position-vertical"], box.y),
    yFrom:
      lookUp(Y_ORIGINS, css["mso-position-vertical-relative"] ?? anchory, "a drawing placed from the", tell) ??
      "paragraph",
    wrap:
      type === "none"
        ? "none"
        : type === "topAndBottom"
          ? "neither"
          : (lookUp(SIDES, side, "the wrapping", tell) ?? "both"),
    distance: bySide(
      (at) => cssLength(css[`mso-wrap-distance-${at}`]) ?? (at === "left" || at === "right" ? USUAL_SIDE_DISTANCE : 0),
    ),
    isBehindText: order < 0,
    order,
    staysInCell: !isFalse(node.attributes["o:allowincell"]),
  };
}
