// How a DrawingML drawing stands in its line or on its page.
import { child, elementsOf, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Inline, Offset, Placement, Sides } from "../../../../pages/flow.js";
import { inWords, lookUp, type Tell } from "../findings.js";
import { bySide } from "../properties/borders.js";
import { clamp, emus, isFalse, isTrue, share } from "../properties/measures.js";
import { ALIGNMENTS } from "../properties/placements.js";
import type { Story } from "../story.js";
import type { SectionFormat } from "../styles/section-format.js";
import { readShapes } from "./drawing-shapes.js";
import { graphicOf, type Host } from "./shape.js";

const X_ORIGINS = {
  page: "page",
  margin: "margin",
  column: "column",
  character: "character",
  leftMargin: "leftMargin",
  rightMargin: "rightMargin",
} as const;
const Y_ORIGINS = {
  page: "page",
  margin: "margin",
  paragraph: "paragraph",
  line: "line",
  topMargin: "topMargin",
  bottomMargin: "bottomMargin",
} as const;
const WRAPPED_SIDES = { bothSides: "both", left: "left", right: "right", largest: "largest" } as const;
/** The size of a drawing in the units of its wrapping polygon. */
const POLYGON_SIZE = 21600;
/** Text flows around the bounds of a polygon. One that fills less of them than this would look different. */
const LEAST_FILLING = 0.5;
const LARGEST = 5000;

export function readDrawing(drawing: XmlElement, host: Host): Inline[] {
  return elementsOf(drawing).flatMap((node): Inline[] => {
    const { story, style } = host;
    if (node.name !== "wp:inline" && node.name !== "wp:anchor") story.tell(inWords(node.name));
    const about = child(node, "wp:docPr");
    if (isTrue(about?.attributes.hidden)) return [];
    const link = story.link(child(about, "a:hlinkClick")?.attributes["r:id"]) ?? host.link;
    const data = child(node, "a:graphic", "a:graphicData");
    const [width, height] = sizeOf(node, story.options.section);
    const effects = bySide((side) => emus(child(node, "wp:effectExtent")?.attributes[side[0]!]) ?? 0);
    if (node.name === "wp:anchor") {
      const graphic = graphicOf(width, height, readShapes(data, { x: 0, y: 0, width, height }, host), host);
      return [{ type: "float", graphic, placement: readPlacement(node, width, height, effects, story), link }];
    }
    const parts = readShapes(data, { x: effects.left, y: effects.top, width, height }, host);
    const graphic = graphicOf(width + effects.left + effects.right, height + effects.top + effects.bottom, parts, host);
    return [{ type: "graphic", graphic, style, link }];
  });
}

/** A size that is a share of the page prevails over the saved one, which can stem from another page. */
function sizeOf(node: XmlElement, { page, textWidth, textHeight }: SectionFormat): [width: number, height: number] {
  const length = (extent: string, relative: string, ofPage: number, ofText: number): number => {
    const given = child(node, relative);
    const from = given?.attributes.relativeFrom;
    const whole = from === "page" ? ofPage : from === "margin" ? ofText : 0;
    const own = whole * (share(textOf(given ?? ""), 100_000) ?? 0);
    return clamp(own || (emus(child(node, "wp:extent")?.attributes[extent]) ?? 0), 0, LARGEST);
  };
  return [length("cx", "wp14:sizeRelH", page.width, textWidth), length("cy", "wp14:sizeRelV", page.height, textHeight)];
}

function readPlacement(
  anchor: XmlElement,
  width: number,
  height: number,
  effects: Sides<number>,
  { tell, definitions }: Story,
): Placement {
  const { attributes } = anchor;
  const [across, down] = [child(anchor, "wp:positionH"), child(anchor, "wp:positionV")];
  const wrapping = elementsOf(anchor).find(({ name }) => name.startsWith("wp:wrap"));
  const polygon = child(wrapping, "wp:wrapPolygon");
  const reach = polygon ? polygonReach(polygon, width, height, tell) : effects;
  const corner = isTrue(attributes.simplePos) && child(anchor, "wp:simplePos")?.attributes;
  const wrap = wrapOf(wrapping, tell);
  return {
    x: offsetOf(across, tell),
    xFrom: lookUp(X_ORIGINS, across?.attributes.relativeFrom, "a drawing placed from the", tell) ?? "column",
    y: offsetOf(down, tell),
    yFrom: lookUp(Y_ORIGINS, down?.attributes.relativeFrom, "a drawing placed from the", tell) ?? "paragraph",
    ...(corner && { x: emus(corner.x) ?? 0, xFrom: "page", y: emus(corner.y) ?? 0, yFrom: "page" }),
    wrap,
    distance: bySide((side) => (emus(attributes[`dist${side[0]!.toUpperCase()}`]) ?? 0) + reach[side]),
    // From Word 2013 on, a drawing that text flows around is never behind it.
    isBehindText: isTrue(attributes.behindDoc) && (wrap === "none" || !definitions.settings.habits.isWord2013),
    order: Number(attributes.relativeHeight) || 0,
    staysInCell: !isFalse(attributes.layoutInCell),
  };
}

function offsetOf(position: XmlElement | undefined, tell: Tell): Offset {
  const [given] = elementsOf(position);
  if (!given) return 0;
  if (given.name === "wp:align") return lookUp(ALIGNMENTS, textOf(given).trim(), "the alignment", tell) ?? 0;
  if (given.name !== "wp:posOffset") tell(inWords(given.name));
  return emus(textOf(given)) ?? 0;
}

function wrapOf(wrapping: XmlElement | undefined, tell: Tell): Placement["wrap"] {
  if (!wrapping || wrapping.name === "wp:wrapNone") return "none";
  if (wrapping.name === "wp:wrapTopAndBottom") return "neither";
  return lookUp(WRAPPED_SIDES, wrapping.attributes.wrapText, "the wrapping", tell) ?? "both";
}

/** How far the bounds of a wrapping polygon reach beyond its drawing. */
function polygonReach(polygon: XmlElement, width: number, height: number, tell: Tell): Sides<number> {
  const corners = elementsOf(polygon).map(({ attributes: { x, y } }) => ({
    x: (Number(x) || 0) / POLYGON_SIZE,
    y: (Number(y) || 0) / POLYGON_SIZE,
  }));
  if (corners.length < 3) return bySide(() => 0);
  const bounds = { top: Infinity, right: -Infinity, bottom: -Infinity, left: Infinity };
  let area = 0;
  corners.forEach(({ x, y }, index) => {
    const before = corners.at(index - 1)!;
    area += (before.x * y - x * before.y) / 2;
    bounds.top = Math.min(bounds.top, y);
    bounds.right = Math.max(bounds.right, x);
    bounds.bottom = Math.max(bounds.bottom, y);
    bounds.left = Math.min(bounds.left, x);
  });
  const { top, right, bottom, left } = bounds;
  if (Math.abs(area) < LEAST_FILLING * (right - left) * (bottom - top))
    tell("text that follows the outline of a picture");
  return { top: -top * height, right: (right - 1) * width, bottom: (bottom - 1) * height, left: -left * width };
}
