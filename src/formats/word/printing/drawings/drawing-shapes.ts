// The pictures, shapes and groups of DrawingML.
import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Graphic } from "../../../../pages/flow.js";
import type { Rectangle } from "../../../../pages/frames.js";
import { inWords, lookUp, words, type Tell } from "../findings.js";
import { bySide } from "../properties/borders.js";
import { automaticOn, BLACK } from "../properties/colours.js";
import { emus, isTrue, share } from "../properties/measures.js";
import { readOutline } from "./outlines.js";
import { isFill, readFill, readLine, readPaint, themeStyle, type Painter } from "./paints.js";
import {
  boxInGroup,
  partsOf,
  readImage,
  readTextBox,
  upright,
  type Box,
  type Fill,
  type Host,
  type Picture,
  type Shape,
} from "./shape.js";

/** The group that a shape is in. */
interface Group {
  place(member: Box): Box;
  fill: Fill;
  /** True for the drawing itself, which holds one shape or group. */
  isWhole: boolean;
}

const PROPERTIES = words("a:xfrm a:prstGeom a:custGeom a:ln a:effectLst a:extLst");
/** These hold names, locks and the properties that are read with their parent. */
const NOT_MEMBERS = words("wpg:cNvPr wpg:cNvGrpSpPr wpg:grpSpPr wpg:extLst wpc:bg wpc:whole wpc:extLst");
const SHAPE_PARTS = words("wps:cNvPr wps:cNvSpPr wps:cNvCnPr wps:spPr wps:style wps:txbx wps:bodyPr wps:extLst");
const ANCHORS = { t: "top", ctr: "center", b: "bottom", just: "top", dist: "top" } as const;
const TEXT_TURNS = { horz: 0, vert: 90, vert270: -90 };
const USUAL_INSETS = { top: 3.6, right: 7.2, bottom: 3.6, left: 7.2 };

/** Draws what an `a:graphicData` holds, to fill `area`. */
export function readShapes(data: XmlElement | undefined, area: Rectangle, host: Host): Graphic["parts"] {
  const whole = { place: (own: Box): Box => ({ ...own, ...area }), fill: undefined, isWhole: true };
  return elementsOf(data).flatMap((node) => readMember(node, whole, host));
}

function readMember(node: XmlElement, group: Group, host: Host): Graphic["parts"] {
  const { tell, definitions } = host.story;
  const painter = { theme: definitions.theme, tell };
  if (node.name === "pic:pic" || node.name === "wps:wsp") return partsOf(readShape(node, group, painter, host), tell);
  if (node.name === "wpg:wgp" || node.name === "wpg:grpSp") return readGroup(node, group, painter, host);
  if (node.name === "wpc:wpc") return readCanvas(node, group, painter, host);
  if (!NOT_MEMBERS.has(node.name)) tell(node.name === "wpg:graphicFrame" ? "a chart" : inWords(node.name));
  return [];
}

function readGroup(node: XmlElement, outer: Group, painter: Painter, host: Host): Graphic["parts"] {
  const properties = child(node, "wpg:grpSpPr");
  checkEffects(properties, undefined, painter);
  const transform = child(properties, "a:xfrm");
  const own = boxOf(transform);
  const box = outer.place(own);
  const inner = child(transform, "a:chExt") ? areaOf(transform, "a:chOff", "a:chExt") : own;
  const fill = readFill(properties, undefined, painter, outer.fill);
  const group = { place: (member: Box): Box => boxInGroup(member, inner, box), fill, isWhole: false };
  return elementsOf(node).flatMap((member) => readMember(member, group, host));
}

function readCanvas(node: XmlElement, outer: Group, painter: Painter, host: Host): Graphic["parts"] {
  const box = outer.place(boxOf(undefined));
  const outline = readOutline(undefined, box.width, box.height, painter.tell);
  const fill = readFill(child(node, "wpc:bg"), undefined, painter);
  const ground = partsOf(
    { box, outline, fill, ...readLine(child(node, "wpc:whole"), undefined, painter) },
    painter.tell,
  );
  const place = (member: Box): Box => ({ ...member, x: box.x + member.x, y: box.y + member.y });
  return [
    ...ground,
    ...elementsOf(node).flatMap((member) => readMember(member, { place, fill, isWhole: false }, host)),
  ];
}

function readShape(node: XmlElement, group: Group, painter: Painter, host: Host): Shape {
  const properties = child(node, "wps:spPr") ?? child(node, "pic:spPr");
  const style = child(node, "wps:style");
  if (node.name === "wps:wsp")
    for (const { name } of elementsOf(node)) if (!SHAPE_PARTS.has(name)) painter.tell(inWords(name));
  checkEffects(properties, style, painter);
  const box = group.place(boxOf(child(properties, "a:xfrm")));
  const picture = child(node, "pic:blipFill") ?? child(properties, "a:blipFill");
  const shape: Shape = {
    box,
    outline: readOutline(properties, box.width, box.height, painter.tell),
    fill: readFill(properties, style, painter, group.fill),
    ...readLine(properties, style, painter),
    picture: picture && readPicture(picture, host),
  };
  const content = child(node, "wps:txbx", "w:txbxContent");
  if (!content) return shape;
  const automatic =
    readPaint(child(style, "a:fontRef"), painter)?.colour ?? (shape.fill ? automaticOn(shape.fill.colour) : BLACK);
  const text = {
    ...readTextLayout(child(node, "wps:bodyPr"), group.isWhole, painter.tell),
    blocks: readTextBox(content, automatic, host),
  };
  return { ...shape, text };
}

function checkEffects(properties: XmlElement | undefined, style: XmlElement | undefined, painter: Painter): void {
  const others = elementsOf(properties).filter((node) => !PROPERTIES.has(node.name) && !isFill(node) && !isFlat(node));
  const [styled] = themeStyle(child(style, "a:effectRef"), "a:effectStyleLst", painter);
  const effects = elementsOf(child(properties, "a:effectLst") ?? child(styled, "a:effectLst"));
  for (const { name } of [...others, ...effects.filter((effect) => !isFlat(effect))]) painter.tell(inWords(name));
}

/** True for an effect that is written out, but has no size. */
function isFlat(effect: XmlElement): boolean {
  const { name, attributes, children } = effect;
  if (name === "a:scene3d") return child(effect, "a:camera")?.attributes.prst === "orthographicFront";
  if (name === "a:sp3d") return children.length === 0;
  const sizes = ["rad", "blurRad", "dist", "stA"];
  return /^a:(glow|softEdge|reflection|outerShdw|blur)$/.test(name) && !sizes.some((size) => Number(attributes[size]));
}

function readPicture(fill: XmlElement, { story }: Host): Picture | undefined {
  const blip = child(fill, "a:blip");
  if (child(fill, "a:tile")) story.tell("a tiled picture");
  if (Object.values(child(fill, "a:stretch", "a:fillRect")?.attributes ?? {}).some(Number))
    story.tell("a picture that fills part of a shape");
  for (const { name, attributes } of elementsOf(blip)) {
    const isIdle = name === "a:extLst" || (name === "a:lum" && !Object.values(attributes).some(parseFloat));
    if (name !== "a:alphaModFix" && !isIdle) story.tell(inWords(name));
  }
  const image = readImage(blip?.attributes["r:embed"], story);
  const cuts = child(fill, "a:srcRect")?.attributes;
  const opacity = share(child(blip, "a:alphaModFix")?.attributes.amt, 100_000) ?? 1;
  return (
    image && {
      image,
      crop: bySide((side) => share(cuts?.[side[0]!], 100_000) ?? 0),
      opacity: opacity < 1 ? opacity : undefined,
    }
  );
}

function readTextLayout(
  body: XmlElement | undefined,
  mayGrow: boolean,
  tell: Tell,
): Omit<NonNullable<Shape["text"]>, "blocks"> {
  const attributes = body?.attributes ?? {};
  const warp = child(body, "a:prstTxWarp")?.attributes.prst ?? "textNoShape";
  if (warp !== "textNoShape") tell("WordArt");
  if (Number(attributes.numCol) > 1) tell("a text box with columns");
  const wraps = attributes.wrap !== "none";
  const fitsHeight = child(body, "a:spAutoFit") !== undefined;
  return {
    insets: bySide((side) => emus(attributes[`${side[0]}Ins`]) ?? USUAL_INSETS[side]),
    verticalAlign: lookUp(ANCHORS, attributes.anchor, "the alignment", tell) ?? "top",
    rotation: lookUp(TEXT_TURNS, attributes.vert, "the text direction", tell),
    ...(mayGrow && (fitsHeight || !wraps) && { fits: fitsHeight ? "height" : "atLeast", fitsWidth: !wraps }),
  };
}

function areaOf(transform: XmlElement | undefined, corner: string, size: string): Rectangle {
  const { x, y } = child(transform, corner)?.attributes ?? {};
  const { cx, cy } = child(transform, size)?.attributes ?? {};
  return { x: emus(x) ?? 0, y: emus(y) ?? 0, width: emus(cx) ?? 0, height: emus(cy) ?? 0 };
}

function boxOf(transform: XmlElement | undefined): Box {
  const { rot, flipH, flipV } = transform?.attributes ?? {};
  const box = upright(areaOf(transform, "a:off", "a:ext"));
  return { ...box, rotation: (Number(rot) || 0) / 60_000, flipsX: isTrue(flipH), flipsY: isTrue(flipV) };
}
