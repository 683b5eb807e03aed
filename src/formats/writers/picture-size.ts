import { Decimal } from "decimal.js";
import type { Action, ActionContext } from "../../language/host.js";
import type { Expression } from "../../language/syntax.js";
import type { XmlElement } from "../../package/xml/tree.js";
import type { Picture } from "../../pictures/picture.js";
import { needsScaling, scalePicture } from "../../pictures/scale-picture.js";
import type { Marker, Side } from "../markers/marker.js";
import { actionSlot } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";
import { drawnPicture } from "./picture-source.js";

/** In English Metric Units, unless it gives only proportions. */
export type Size = Record<Side, number>;

const EMU_PER_MM = 36000;
const EMU_PER_INCH = 914400;
// Word's largest page is 22 inches.
const LONGEST_MM = 558;
const DRAWING_PPI = 300;

const asked = (): { size: Partial<Size> } => ({ size: {} });

/** The writer of `?width` and `?height`. Its slots stand before the picture's, which calls `takeAskedSize`. */
export function size<Own extends Marker>(marker: Own, _: unknown, write: (marker: Own) => XmlElement[]): XmlElement[] {
  const slots = (Object.entries(marker.size!) as [Side, Expression][]).map(([side, expression]) => {
    const run: Action<RenderState>["run"] = (context, [value]) => {
      const mm = Decimal.isDecimal(value) ? value.toNumber() : NaN;
      if (mm > 0 && mm <= LONGEST_MM) context.state.recall(asked).size[side] = mm * EMU_PER_MM;
      else if (value !== "")
        context.report("OUT_OF_RANGE", `A picture's ${side} must be above 0 and at most ${LONGEST_MM} millimetres.`);
      return "";
    };
    const operands = [{ expression, use: { as: "kind", kind: "NUMBER" } as const }];
    return actionSlot({ name: side, operands, run }, marker.place);
  });
  return [...slots, ...write(marker)];
}

export function takeAskedSize(state: RenderState): Partial<Size> {
  const memory = state.recall(asked);
  const { size } = memory;
  memory.size = {};
  return size;
}

/** The largest size of these proportions within the sides that were asked for, or else within the frame. */
export function fit(proportions: Size, frame: Size, asked: Partial<Size> = {}): Size {
  const { width = Infinity, height = Infinity } = (asked.width ?? asked.height) ? asked : frame;
  const scale = Math.min(width / proportions.width, height / proportions.height);
  return {
    width: Math.max(1, Math.round(proportions.width * scale)),
    height: Math.max(1, Math.round(proportions.height * scale)),
  };
}

const numbers = new WeakMap<Picture, number>();
let lastNumber = 0;

/**
 * The picture to store for a width in English Metric Units: an SVG drawn for it, or with `picturePpi` no more pixels
 * than it needs. Undefined in the run that asks for it.
 */
export function shownPicture(
  context: ActionContext<RenderState>,
  picture: Picture,
  { width }: { width: number },
): Picture | undefined {
  const pixels = pixelsToKeep(picture, width, context.state.picturePpi);
  if (!pixels) return picture;
  if (!numbers.has(picture)) numbers.set(picture, ++lastNumber);
  return drawnPicture(context, `scaled ${numbers.get(picture)} ${pixels}`, () => scalePicture(picture, pixels));
}

/** The width in pixels that a picture is scaled to, or undefined when it is stored as it is. */
export function pixelsToKeep(picture: Picture, width: number, picturePpi: number | undefined): number | undefined {
  const ppi = picturePpi ?? (picture.drawing && DRAWING_PPI);
  if (!ppi) return undefined;
  const pixels = Math.max(1, Math.round((width * ppi) / EMU_PER_INCH));
  return needsScaling(picture, pixels) ? pixels : undefined;
}
