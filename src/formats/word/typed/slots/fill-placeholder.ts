import type { Value } from "../../../../fields/value.js";
import type { ActionContext } from "../../../../language/host.js";
import type { Place } from "../../../../language/syntax.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import type { Picture } from "../../../../pictures/picture.js";
import { actionSlot, type Slot } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { fit, shownPicture, takeAskedSize, type Size } from "../../../writers/picture-size.js";
import type { PictureSource } from "../../../writers/picture-source.js";
import { EMU_PER_INCH, EMU_PER_TWIP } from "../../wordml/inline-picture.js";
import type { Draft } from "../draft/draft.js";
import { currentPicture, frameOf, showCurrentPicture } from "../draft/placeholder.js";
import { embedder } from "./media.js";

// Word's largest page is 22 inches high.
const TALLEST = 22 * EMU_PER_INCH;

/** The placeholder's run with the new picture fitted into its frame, or nothing when there is no picture. */
export function fillPlaceholder(
  placeholder: XmlElement,
  source: PictureSource,
  place: Place,
  columnWidth: number,
  draft: Draft,
): Slot {
  const frame = frameOf(placeholder);
  const embed = embedder(draft);
  showCurrentPicture(placeholder, !draft.package);
  const run = (context: ActionContext<RenderState>, [value]: Value[], body: () => string): string => {
    const { state } = context;
    const sized = sizedPicture(context, source, value, { frame, columnWidth });
    if (!sized) return "";
    Object.assign(state.recall(currentPicture), sized.size, embed(state, sized.picture.bytes, sized.picture.format));
    return body();
  };
  return {
    ...actionSlot({ name: "picture", operands: [source.operand], run }, place, [placeholder]),
    conditional: true,
  };
}

interface Room {
  frame?: Size;
  columnWidth: number;
}

/** The picture to store for a value, and the size at which it shows. */
export function sizedPicture(
  context: ActionContext<RenderState>,
  source: PictureSource,
  value: Value,
  room: Room,
): { picture: Picture; size: Size } | undefined {
  const asked = takeAskedSize(context.state);
  const chosen = source.pick(context, value);
  if (!chosen) return undefined;
  const size = sizeIn(room, asked, chosen);
  const picture = source.isExact ? chosen : shownPicture(context, chosen, size);
  return picture && { picture, size };
}

function sizeIn({ frame, columnWidth }: Room, { width, height }: Partial<Size>, picture: Picture): Size {
  if (width || height) return fit(picture, { width: width ?? TALLEST, height: height ?? TALLEST });
  return frame ? fit(picture, frame) : withinColumn(naturalSize(picture), columnWidth);
}

function naturalSize({ width, height, dpi }: Picture): Size {
  return { width: (width * EMU_PER_INCH) / dpi, height: (height * EMU_PER_INCH) / dpi };
}

export function withinColumn(size: Size, columnWidth: number): Size {
  return fit(size, { width: Math.min(size.width, columnWidth * EMU_PER_TWIP), height: TALLEST });
}
