// The pictures, shapes and groups of VML.
import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Graphic } from "../../../../pages/flow.js";
import type { Rectangle } from "../../../../pages/frames.js";
import { inWords, lookUp, words, type Tell } from "../findings.js";
import { bySide } from "../properties/borders.js";
import { automaticOn, BLACK } from "../properties/colours.js";
import { emus, isFalse, isTrue } from "../properties/measures.js";
import type { Arrowhead } from "./arrowheads.js";
import { diagonal, ellipse, rectangle, rounded } from "./outlines.js";
import { COMPOUNDS, DASHES, strokeOf } from "./paints.js";
import {
  boxInGroup,
  partsOf,
  readImage,
  readTextBox,
  type Box,
  type Fill,
  type Host,
  type Outline,
  type Picture,
  type Shape,
} from "./shape.js";
import { cssLength, cssOf, fraction, pair, pathSteps, vmlColour } from "./vml-values.js";
import { wordArt } from "./word-art.js";

export const VML_SHAPES = words("v:shape v:rect v:roundrect v:oval v:line v:image v:group");
/** These draw nothing by themselves. */
export const VML_IDLE = words(`v:shapetype v:path v:formulas v:handles o:lock o:callout o:signatureline w10:wrap
  w10:anchorlock w10:bordertop w10:borderleft w10:borderbottom w10:borderright o:OLEObject w:control w:objectEmbed w:objectLink`);
const SHAPE_PARTS = words("v:fill v:stroke v:imagedata v:textbox v:textpath");

/** By the numbers of Word's shape types. Each is defined once in a file, and then only named. */
const [RECTANGLE, LINE, CONNECTOR, PICTURE, PROCESS, PLAIN_WORD_ART, CONTROL, TEXT_BOX] = [
  1, 20, 32, 75, 109, 136, 201, 202,
];
/** How Word saves plain WordArt that has been through LibreOffice. */
const BETWEEN_LEVEL_LINES = "m,l21600,em,21600r21600,e";
const VML_DASHES = {
  solid: undefined,
  shortdot: DASHES.sysDot,
  shortdash: DASHES.sysDash,
  dot: DASHES.dot,
  dash: DASHES.dash,
  longdash: DASHES.lgDash,
  dashdot: DASHES.dashDot,
  longdashdot: DASHES.lgDashDot,
  "1 1": DASHES.sysDot,
  "3 1": DASHES.sysDash,
};
const LINE_STYLES = {
  single: undefined,
  thinThin: COMPOUNDS.dbl,
  thinThick: COMPOUNDS.thinThick,
  thickThin: COMPOUNDS.thickThin,
  thickBetweenThin: COMPOUNDS.tri,
};
const HEADS = { none: undefined, block: "filled", classic: "filled", open: "open" } as const;
const USUAL_INSETS = [7.2, 3.6, 7.2, 3.6];
/** Word's "washout" of a watermark looks like a picture that is this opaque. */
const WASHED_OUT = 0.3;

/** `length` reads a measure: on the page, or in a group's coordinates. */
export function vmlBox(node: XmlElement, length: (value: string | undefined) => number | undefined): Box {
  const css = cssOf(node);
  const flips = { flipsX: css.flip?.includes("x") ?? false, flipsY: css.flip?.includes("y") ?? false };
  const rotation = fraction(css.rotation) ?? 0;
  if (node.name === "v:line") {
    const [[x1, y1], [x2, y2]] = [pair(node.attributes.from, length), pair(node.attributes.to, length)];
    const area = { x: Math.min(x1, x2), y: Math.min(y1, y2), width: Math.abs(x2 - x1), height: Math.abs(y2 - y1) };
    return { ...area, rotation, flipsX: flips.flipsX !== x2 < x1, flipsY: flips.flipsY !== y2 < y1 };
  }
  const measure = (name: string): number => length(css[name]) ?? 0;
  const [x, y] = [measure("left") + measure("margin-left"), measure("top") + measure("margin-top")];
  return { x, y, width: Math.max(0, measure("width")), height: Math.max(0, measure("height")), rotation, ...flips };
}

export function readVmlShape(node: XmlElement, box: Box, host: Host, isWhole: boolean): Graphic["parts"] {
  const { tell } = host.story;
  if (cssOf(node).visibility === "hidden") return [];
  for (const { name, attributes } of elementsOf(node)) {
    const isKnown = VML_IDLE.has(name) || SHAPE_PARTS.has(name) || (node.name === "v:group" && VML_SHAPES.has(name));
    const isOff = (name === "v:shadow" || name === "o:extrusion") && !isTrue(attributes.on);
    if (!isKnown && !isOff) tell(inWords(name));
  }
  if (node.name === "v:group") return readGroup(node, box, host);

  const type = Number(node.attributes["o:spt"] ?? /_t(\d+)$/.exec(node.attributes.type ?? "")?.[1] ?? 0);
  const data = node.name === "v:image" ? node : child(node, "v:imagedata");
  const hasPicture = data?.attributes["r:id"] !== undefined || data?.attributes.src !== undefined;
  const isBare = type === PICTURE || type === CONTROL || node.name === "v:image" || (hasPicture && !type);
  const fill = readFill(node, !isBare, tell);
  const art = child(node, "v:textpath");
  if (art?.attributes.string !== undefined) {
    if (type !== PLAIN_WORD_ART && node.attributes.path !== BETWEEN_LEVEL_LINES) tell("WordArt");
    return wordArt(art, box, fill, host.story);
  }
  const shape: Shape = {
    box,
    outline: outlineOf(node, isBare ? RECTANGLE : type, box, tell),
    fill,
    ...readStroke(node, !isBare, tell),
    picture: hasPicture ? readPicture(data!, host) : undefined,
    text: readText(node, fill, isWhole, host),
  };
  return partsOf(shape, tell);
}

function readGroup(group: XmlElement, box: Box, host: Host): Graphic["parts"] {
  const inner = coordinatesOf(group);
  const number = (value: string | undefined): number => parseFloat(value ?? "") || 0;
  return elementsOf(group)
    .filter(({ name }) => VML_SHAPES.has(name))
    .flatMap((member) => readVmlShape(member, boxInGroup(vmlBox(member, number), inner, box), host, false));
}

function coordinatesOf({ attributes }: XmlElement): Rectangle {
  const [[x, y], [width, height]] = [pair(attributes.coordorigin), pair(attributes.coordsize ?? "1000,1000")];
  return { x, y, width, height };
}

function outlineOf(node: XmlElement, type: number, { width, height }: Box, tell: Tell): Outline {
  const { name, attributes } = node;
  if (name === "v:oval") return ellipse(width, height);
  if (name === "v:roundrect")
    return rounded(width, height, Math.min(width, height) * Math.min(0.5, fraction(attributes.arcsize) ?? 0.2));
  if (name === "v:line" || type === LINE || type === CONNECTOR) return diagonal(width, height);
  const isBox = name === "v:rect" || [RECTANGLE, PROCESS, TEXT_BOX].includes(type);
  if (isBox || (!attributes.path && !attributes.type)) return rectangle(width, height);
  const inner = coordinatesOf(node);
  const place = (x: number, y: number): [number, number] => [
    ((x - inner.x) * width) / (inner.width || 1),
    ((y - inner.y) * height) / (inner.height || 1),
  ];
  const steps = attributes.path ? pathSteps(attributes.path, place) : undefined;
  if (!steps) tell("a shape of Word 2007 or earlier that is no box, ellipse or line");
  return { steps: steps ?? [] };
}

function isSwitchedOn(value: string | undefined, usual: boolean): boolean {
  return usual ? !isFalse(value) : isTrue(value);
}

function paintOf(colour: string, opacity: string | undefined, tell: Tell): Fill {
  const share = fraction(opacity) ?? 1;
  return share > 0 ? { colour: vmlColour(colour, tell), opacity: share < 1 ? share : undefined } : undefined;
}

function readFill(node: XmlElement, isUsual: boolean, tell: Tell): Fill {
  const {
    on = node.attributes.filled,
    color = node.attributes.fillcolor,
    opacity,
    type = "solid",
  } = child(node, "v:fill")?.attributes ?? {};
  if (!isSwitchedOn(on, isUsual)) return undefined;
  if (type !== "solid") tell(type.startsWith("gradient") ? "a gradient" : "a pattern");
  return paintOf(color ?? "white", opacity, tell);
}

function readStroke(node: XmlElement, isUsual: boolean, tell: Tell): Pick<Shape, "stroke" | "stripes" | "ends"> {
  const { stroked, strokecolor, strokeweight } = node.attributes;
  const own = child(node, "v:stroke")?.attributes ?? {};
  const paint =
    isSwitchedOn(own.on ?? stroked, isUsual) && paintOf(own.color ?? strokecolor ?? "black", own.opacity, tell);
  if (!paint) return {};
  const head = (name: string | undefined): Arrowhead | undefined => {
    const kind = lookUp(HEADS, name, "the arrowhead", tell);
    return kind && { kind, length: 3, width: 3 };
  };
  return {
    stroke: strokeOf(
      paint,
      emus(own.weight ?? strokeweight),
      lookUp(VML_DASHES, own.dashstyle?.toLowerCase(), "the dashes", tell),
    ),
    stripes: lookUp(LINE_STYLES, own.linestyle, "the line style", tell),
    ends: [head(own.startarrow), head(own.endarrow)],
  };
}

function readPicture({ attributes }: XmlElement, { story }: Host): Picture | undefined {
  const [gain, black] = [fraction(attributes.gain) ?? 1, fraction(attributes.blacklevel) ?? 0];
  const isWashedOut = Math.abs(gain - 0.3) < 0.01 && Math.abs(black - 0.35) < 0.01;
  const isRecoloured = !isWashedOut && (gain !== 1 || black !== 0);
  if (isRecoloured || isTrue(attributes.grayscale) || isTrue(attributes.bilevel) || attributes.chromakey)
    story.tell("a recoloured picture");
  const image = readImage(attributes["r:id"], story);
  return (
    image && {
      image,
      crop: bySide((side) => fraction(attributes[`crop${side}`]) ?? 0),
      opacity: isWashedOut ? WASHED_OUT : undefined,
    }
  );
}

function readText(node: XmlElement, fill: Fill, mayGrow: boolean, host: Host): Shape["text"] {
  const holder = child(node, "v:textbox");
  const content = child(holder, "w:txbxContent");
  if (!content) return undefined;
  const css = { ...cssOf(node), ...cssOf(holder) };
  const given = holder!.attributes.inset?.split(",") ?? [];
  const [left, top, right, bottom] = USUAL_INSETS.map((usual, at) => cssLength(given[at]) ?? usual) as [
    number,
    number,
    number,
    number,
  ];
  const anchor = css["v-text-anchor"] ?? "";
  const flow = css["layout-flow"] ?? "horizontal";
  const turn = lookUp({ horizontal: 0, vertical: 90 }, flow, "the text direction", host.story.tell);
  const fitsHeight = mayGrow && isTrue(css["mso-fit-shape-to-text"]);
  return {
    blocks: readTextBox(content, fill ? automaticOn(fill.colour) : BLACK, host),
    insets: { top, right, bottom, left },
    verticalAlign: anchor.startsWith("middle") ? "center" : anchor.startsWith("bottom") ? "bottom" : "top",
    rotation: turn && (css["mso-layout-flow-alt"] === "bottom-to-top" ? -turn : turn),
    ...(fitsHeight && { fits: "height", fitsWidth: css["mso-wrap-style"] === "none" }),
  };
}
