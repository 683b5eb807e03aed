import { escapeAttribute } from "../../../../package/xml/escape.js";
import { child, elementsOf, findAll, removeChildren, type XmlElement } from "../../../../package/xml/tree.js";
import { setDynamicAttribute, stateSlot, type Slot } from "../../../program/nodes.js";
import type { Size } from "../../../writers/picture-size.js";
import { vmlLength, vmlSize, type InlinePicture } from "../../wordml/inline-picture.js";

export const ALT_TEXT_ATTRIBUTES: Record<string, string[]> = {
  "wp:docPr": ["descr", "title"],
  "pic:cNvPr": ["descr", "title"],
  "v:shape": ["alt", "title"],
};

const PICTURE_HOLDERS = new Set(["w:drawing", "w:pict", "mc:AlternateContent"]);

// A watermark's washout and other recolouring belong to the place, not to the old picture.
const KEPT_ON_IMAGE = /^(xmlns|(gain|blacklevel|gamma|grayscale|bilevel)$)/;

type Shown = Omit<InlinePicture, "id" | "alt">;

/** The picture that is being written into a placeholder. */
export const currentPicture = (): Shown => ({ reference: "", data: "", width: 0, height: 0 });

/** The elements of a drawing that have one of the names, apart from what its text boxes hold. */
export function partsOf(drawing: XmlElement, ...names: string[]): XmlElement[] {
  const isOwn = ({ name }: XmlElement): boolean => name !== "w:txbxContent";
  return findAll(drawing, ({ name }) => names.includes(name), isOwn);
}

/** True for a run that shows one picture, which may be grouped with shapes and a caption. */
export function isPlaceholder(run: XmlElement): boolean {
  if (run.name !== "w:r" || !elementsOf(run).some(({ name }) => PICTURE_HOLDERS.has(name))) return false;
  const count = (name: string): number => partsOf(run, name).length;
  // A chart or ink has a picture only as its fallback.
  const pictures = count("a:blip") || (count("w:drawing") > 0 ? 0 : count("v:imagedata"));
  return pictures === 1 && count("w:drawing") < 2 && (isGrouped(run) || count("w:txbxContent") === 0);
}

function isGrouped(run: XmlElement): boolean {
  return partsOf(run, "a:chExt", "v:group").length > 0;
}

/** The elements that give the picture's size. Those of a group and of its other members stay as they are. */
function extentsOf(run: XmlElement): XmlElement[] {
  const shapes = partsOf(run, "pic:pic", "wps:wsp").filter((shape) => partsOf(shape, "a:blip").length > 0);
  const own = shapes.flatMap((shape) => partsOf(shape, "a:xfrm")).flatMap((xfrm) => elementsOf(xfrm, "a:ext"));
  return isGrouped(run) ? own : [...partsOf(run, "wp:extent"), ...own];
}

function vmlShapes(run: XmlElement): XmlElement[] {
  return partsOf(run, "v:shape", "v:rect", "v:image").filter((shape) => child(shape, "v:imagedata"));
}

function vmlFrame(shape: XmlElement | undefined): Size | undefined {
  const [width, height] = (["width", "height"] as const).map((side) => vmlLength(shape?.attributes["style"], side));
  return width && height ? { width, height } : undefined;
}

export function frameOf(run: XmlElement): Size | undefined {
  const { cx, cy } = extentsOf(run)[0]?.attributes ?? {};
  return Number(cx) && Number(cy) ? { width: Number(cx), height: Number(cy) } : vmlFrame(vmlShapes(run)[0]);
}

/** Makes the placeholder show `currentPicture`, uncropped, and keeps its position, wrapping and effects. */
export function showCurrentPicture(run: XmlElement, isWord2003: boolean): void {
  const dynamic = (write: (picture: Shown) => string | number): Slot =>
    stateSlot("picture-detail", (state) => String(write(state.recall(currentPicture))));
  const setDynamic = (node: XmlElement, attribute: string, write: (picture: Shown) => string | number): void =>
    setDynamicAttribute(node, attribute, dynamic(write));

  for (const shape of vmlShapes(run)) {
    const size = vmlSizer(shape, run);
    const rest = (shape.attributes["style"] ?? "").split(";").filter((rule) => !/^\s*(width|height):|^\s*$/.test(rule));
    const others = escapeAttribute(rest.map((rule) => `;${rule}`).join(""));
    setDynamic(shape, "style", (picture) => size(picture) + others);
  }
  // A copy of the old picture's drawing, which Word would prefer.
  for (const shape of [...vmlShapes(run), ...partsOf(run, "v:group")]) delete shape.attributes["o:gfxdata"];
  for (const extent of extentsOf(run)) {
    setDynamic(extent, "cx", ({ width }) => width);
    setDynamic(extent, "cy", ({ height }) => height);
  }
  for (const fill of partsOf(run, "pic:blipFill", "a:blipFill")) removeChildren(fill, "a:srcRect");
  // A size that is a share of the page would overrule the extent.
  for (const anchor of isGrouped(run) ? [] : partsOf(run, "wp:anchor"))
    removeChildren(anchor, "wp14:sizeRelH", "wp14:sizeRelV");
  for (const image of partsOf(run, "a:blip", "v:imagedata")) {
    // The extensions of a picture hold its SVG original and other things that belong to the old one.
    removeChildren(image, "a:extLst");
    image.attributes = Object.fromEntries(Object.entries(image.attributes).filter(([key]) => KEPT_ON_IMAGE.test(key)));
    setDynamic(image, image.name === "a:blip" ? "r:embed" : isWord2003 ? "src" : "r:id", ({ reference }) => reference);
  }
  if (isWord2003) child(run, "w:pict")?.children.unshift(dynamic(({ data }) => data));
}

/** A member of a VML group is measured in the group's own coordinates, which have no unit. */
function vmlSizer(shape: XmlElement, run: XmlElement): (size: Size) => string {
  const frame = frameOf(run);
  if (!frame || !isGrouped(run)) return vmlSize;
  const scaled = (side: keyof Size): ((size: Size) => string) => {
    const own = Number(new RegExp(`(?:^|;)\\s*${side}:\\s*([\\d.]+)`).exec(shape.attributes["style"] ?? "")?.[1] ?? 0);
    return (size) => `${side}:${Math.round((own * size[side]) / frame[side])}`;
  };
  const [width, height] = [scaled("width"), scaled("height")];
  return (size) => `${width(size)};${height(size)}`;
}
