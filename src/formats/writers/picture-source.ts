import { didYouMean } from "../../errors/did-you-mean.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { Value } from "../../fields/value.js";
import type { ActionContext, Operand } from "../../language/host.js";
import { CODE_KINDS, drawCode, sampleCode } from "../../pictures/draw-code.js";
import { Picture } from "../../pictures/picture.js";
import { lastBuiltin, type Marker } from "../program/nodes.js";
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
export function codeSource(marker: Marker, faults: Problem[]): PictureSource {
  const { name, target, args } = lastBuiltin(marker)!;
  const [argument] = args;
  const kind =
    name === "qr" ? "qr" : !argument ? "code128" : argument.type === "string" ? argument.value.toLowerCase() : "";
  if (!CODE_KINDS.includes(kind) || args.length > (name === "qr" ? 0 : 1)) {
    const advice =
      name === "qr"
        ? "?qr takes no argument."
        : `?barcode takes one of these in quotes: ${CODE_KINDS.join(", ")}.${didYouMean(kind, CODE_KINDS)}`;
    faults.push({ code: "BAD_MARKER", message: `${marker.place.source}: ${advice}`, location: marker.place.location });
  }
  return {
    operand: { expression: target, use: { as: "text", sample: sampleCode(kind) } },
    isExact: true,
    pick: (context, text) =>
      text ? drawnPicture(context, `${kind} ${String(text)}`, () => drawCode(kind, String(text))) : undefined,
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
