import { posix } from "node:path";
import type { Value } from "../../../fields/value.js";
import type { ActionContext } from "../../../language/host.js";
import { become } from "../../../package/xml/editing.js";
import { child, clone, descendants, element, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import { contentOf, isBlank, isTagOrComment } from "../../drawingml/find-markers.js";
import { placeholderWriters } from "../../drawingml/placeholder-writers.js";
import { FILLS } from "../../drawingml/runs.js";
import { badMarker } from "../../markers/marker.js";
import { writeMarker } from "../../markers/writers.js";
import { SLIDE_PICTURE } from "../../program/marks.js";
import {
  actionSlot,
  group,
  isMarker,
  isPictureMarker,
  isTag,
  rawSlot,
  setDynamicAttribute,
  type MarkerNode,
} from "../../program/nodes.js";
import type { RenderState } from "../../program/render-state.js";
import { fit, shownPicture, takeAskedSize } from "../../writers/picture-size.js";
import { pictureSource } from "../../writers/picture-source.js";
import { identityOf, partsOf, placeholderOf, SHAPES, type Deck } from "./deck.js";
import { centred, frameOf, type Frame } from "./frame.js";
import type { SlideShape } from "./read-markers.js";

const NO_PLACEHOLDER = "stands in the alt text of a table, chart, line or group. Use a picture or a shape.";

/** Turns each shape with a `@{…}` as its alt text or its only text into the picture, fitted inside it. */
export function fillPictures(deck: Deck): void {
  for (const { part, children } of partsOf(deck.root)) {
    for (const shape of descendants(group(children), ...SHAPES) as SlideShape[]) {
      const content = shape.picture ? [shape.picture] : pictureText(shape);
      if (!content) continue;
      const frame = frameOf(shape, part, deck.source);
      const { place } = content.find(isPictureMarker) as MarkerNode;
      if (shape.name !== "p:sp" && shape.name !== "p:pic") deck.faults.push(badMarker(place, NO_PLACEHOLDER));
      else if (!frame) deck.faults.push(badMarker(place, "stands in a shape without a size. Resize the shape once."));
      else {
        const writers = placeholderWriters((marker: MarkerNode) => picture(marker, shape, frame, deck));
        const nodes = content.flatMap((node) => (isMarker(node) ? writeMarker(writers, node, deck) : [node]));
        become(shape, () => group(nodes));
      }
    }
  }
}

/** The shape's text, if that is one picture, or one in each branch of a condition. */
function pictureText(shape: XmlElement): XmlElement[] | undefined {
  const content = elementsOf(child(shape, "p:txBody"), "a:p").flatMap(contentOf);
  const kept = content.filter((node) => isTagOrComment(node) || !isBlank(node));
  const tags = kept.filter(isTag);
  const pictures = kept.filter((node) => !isTagOrComment(node));
  const branches = 1 + tags.filter(({ role }) => role === "branch").length;
  const isAlone = pictures.length > 0 && pictures.length <= branches && pictures.every(isPictureMarker);
  return isAlone && tags.every(({ tag }) => tag.name !== "list") ? kept : undefined;
}

function picture(marker: MarkerNode, shape: XmlElement, frame: Frame, deck: Deck): XmlElement[] {
  if (marker.kind === "code") deck.isSlow = true;
  const source = pictureSource(marker);
  const folder = posix.join(posix.dirname(deck.source.main.name), "media");
  const type = `${deck.linkNamespace}/image`;
  const run = (context: ActionContext<RenderState>, [value]: Value[], render: () => string): string => {
    const { state } = context;
    const asked = takeAskedSize(state);
    const chosen = source.pick(context, value);
    if (!chosen) return "";
    const size = fit(chosen, frame, asked);
    const picture = source.isExact ? chosen : shownPicture(context, chosen, size);
    if (!picture) return "";
    const name = state.output.addPicture(`${folder}/`, picture.bytes, picture.format);
    return render()
      .replace(SLIDE_PICTURE.reference, state.relate(type, name, false))
      .replace(SLIDE_PICTURE.position, centred(size, frame));
  };
  const body = [pictureLike(shape, frame, deck)];
  return [actionSlot({ name: "picture", operands: [source.operand], run }, marker.place, body)];
}

/** It keeps the shape's id, link, rotation and effects, and a picture's outline too. */
function pictureLike(shape: XmlElement, frame: Frame, { linkNamespace }: Deck): XmlElement {
  const blip = element("a:blip", { "xmlns:r": linkNamespace });
  setDynamicAttribute(blip, "r:embed", rawSlot(SLIDE_PICTURE.reference));
  const isPicture = shape.name === "p:pic";
  const placeholder = placeholderOf(shape);
  const staysPlaceholder = placeholder && (isPicture || placeholder.attributes.type === "pic");
  const look = elementsOf(child(shape, "p:spPr")).filter(({ name }) => name !== "a:xfrm" && !FILLS.includes(name));
  const isOutline = ({ name }: XmlElement): boolean => name === "a:prstGeom" || name === "a:custGeom";
  const outline = look.find(isOutline) ?? element("a:prstGeom", { prst: "rect" }, [element("a:avLst")]);
  return element("p:pic", {}, [
    element("p:nvPicPr", {}, [
      clone(identityOf(shape)!),
      element("p:cNvPicPr", {}, [element("a:picLocks", { noChangeAspect: "1" })]),
      element("p:nvPr", {}, staysPlaceholder ? [placeholder] : []),
    ]),
    element("p:blipFill", {}, [blip, element("a:stretch", {}, [element("a:fillRect")])]),
    element("p:spPr", {}, [
      element("a:xfrm", frame.turn, [rawSlot(SLIDE_PICTURE.position)]),
      outline,
      ...look.filter((node) => !isOutline(node)),
    ]),
  ]);
}
