import type { Value } from "../../../../fields/value.js";
import type { ActionContext } from "../../../../language/host.js";
import type { Place } from "../../../../language/syntax.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { Picture } from "../../../../pictures/picture.js";
import { actionSlot, type Slot } from "../../../shared/nodes.js";
import type { RenderState } from "../../../shared/writing/render-state.js";
import type { PictureSource } from "../../../shared/picture-source.js";
import { EMU_PER_INCH, EMU_PER_TWIP, fit, type Size } from "../../wordml/inline-picture.js";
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
    const chosen = source.pick(context, value);
    if (!chosen) return "";
    const size = frame ? fit(chosen, frame) : withinColumn(naturalSize(chosen), columnWidth);
    Object.assign(context.state.recall(currentPicture), size, embed(context.state, chosen.bytes, chosen.format));
    return body();
  };
  return {
    ...actionSlot({ name: "picture", operands: [source.operand], run }, place, [placeholder]),
    conditional: true,
  };
}

export function naturalSize({ width, height, dpi }: Picture): Size {
  return { width: (width * EMU_PER_INCH) / dpi, height: (height * EMU_PER_INCH) / dpi };
}

export function withinColumn(size: Size, columnWidth: number): Size {
  return fit(size, { width: Math.min(size.width, columnWidth * EMU_PER_TWIP), height: TALLEST });
}
