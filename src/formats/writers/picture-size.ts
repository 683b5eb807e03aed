import { Decimal } from "decimal.js";
import type { Action, ActionContext } from "../../language/host.js";
import type { Expression, Place } from "../../language/syntax.js";
import type { Picture } from "../../pictures/picture.js";
import { needsScaling, scalePicture } from "../../pictures/scale-picture.js";
import { actionSlot, type Slot } from "../program/nodes.js";
import { drawnPicture } from "./picture-source.js";
import type { RenderState } from "../program/render-state.js";

type Side = "width" | "height";

const EMU_PER_MM = 36000;
const EMU_PER_INCH = 914400;
// Word's largest page is 22 inches.
const LONGEST_MM = 558;
const DRAWING_PPI = 300;

const numbers = new WeakMap<Picture, number>();
let lastNumber = 0;

/** For `?width` and `?height`: slots to stand before the picture's, and what they found, in English Metric Units. */
export function askedSize(
  sides: Partial<Record<Side, Expression>>,
  place: Place,
): { slots: Slot[]; sizeIn(state: RenderState): Partial<Record<Side, number>> } {
  const memory = (): Partial<Record<Side, number>> => ({});
  const slots = (Object.entries(sides) as [Side, Expression][]).map(([side, expression]) => {
    const run: Action<RenderState>["run"] = (context, [value]) => {
      const mm = Decimal.isDecimal(value) ? value.toNumber() : NaN;
      const fits = mm > 0 && mm <= LONGEST_MM;
      if (!fits && value !== "")
        context.report("OUT_OF_RANGE", `A picture's ${side} must be above 0 and at most ${LONGEST_MM} millimetres.`);
      context.state.recall(memory)[side] = fits ? mm * EMU_PER_MM : undefined;
      return "";
    };
    return actionSlot({ name: side, operands: [{ expression, use: { as: "kind", kind: "NUMBER" } }], run }, place);
  });
  return { slots, sizeIn: (state) => state.recall(memory) };
}

/**
 * The picture to store for a width in English Metric Units: an SVG drawn for it, or with `picturePpi` no more pixels
 * than it needs. Undefined in the run that asks for it.
 */
export function shownPicture(
  context: ActionContext<RenderState>,
  picture: Picture,
  { width }: { width: number },
): Picture | undefined {
  const ppi = context.state.picturePpi ?? (picture.drawing && DRAWING_PPI);
  if (!ppi) return picture;
  const pixels = Math.max(1, Math.round((width * ppi) / EMU_PER_INCH));
  if (!needsScaling(picture, pixels)) return picture;
  if (!numbers.has(picture)) numbers.set(picture, ++lastNumber);
  return drawnPicture(context, `scaled ${numbers.get(picture)} ${pixels}`, () => scalePicture(picture, pixels));
}
