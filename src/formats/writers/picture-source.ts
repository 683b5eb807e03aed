import { DocgateError } from "../../errors/docgate-error.js";
import type { Value } from "../../fields/value.js";
import type { ActionContext, Operand } from "../../language/host.js";
import { drawCode, sampleCode } from "../../pictures/draw-code.js";
import { Picture } from "../../pictures/picture.js";
import type { Marker } from "../markers/marker.js";
import type { RenderState } from "../program/render-state.js";

/** Where the picture of a marker or control comes from. */
export interface PictureSource {
  operand: Operand;
  /** True for a code, which scaling would blur. */
  isExact?: boolean;
  pick(context: ActionContext<RenderState>, value: Value): Picture | undefined;
}

export function pickPicture(_: unknown, value: Value): Picture | undefined {
  return value instanceof Picture ? value : undefined;
}

/** Drawing a code takes long, so a template with one is never quick. */
export function pictureSource({ value: expression, symbology }: Marker): PictureSource {
  if (symbology === undefined)
    return { operand: { expression, use: { as: "kind", kind: "IMAGE" } }, pick: pickPicture };
  const draw = (context: ActionContext<RenderState>, text: string): Picture | undefined =>
    drawnPicture(context, `${symbology} ${text}`, () => drawCode(symbology, text));
  return {
    operand: { expression, use: { as: "text", sample: sampleCode(symbology) } },
    isExact: true,
    pick: (context, text) => (text ? draw(context, String(text)) : undefined),
  };
}

/** A picture that takes time to make. Undefined in the run that asks for it, and when it has failed. */
export function drawnPicture(
  context: ActionContext<RenderState>,
  key: string,
  draw: () => Promise<Picture>,
): Picture | undefined {
  const drawn = context.state.draw(key, draw);
  if (!(drawn instanceof Error)) return drawn;
  if (!(drawn instanceof DocgateError) || drawn.code !== "INVALID_DATA") throw drawn;
  context.report("INVALID_PICTURE", drawn.message);
  return undefined;
}
