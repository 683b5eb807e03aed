import type { Action, ActionContext, Operand, Writer } from "../../language/host.js";
import type { Marker } from "../markers/marker.js";
import { BAD_LINK, safeUrl, SAMPLE_URL } from "../markers/safe-url.js";
import { actionSlot, tokenSlot, type Slot } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";

export function printSlot({ value, place }: Marker, write: Writer<RenderState>): Slot {
  return tokenSlot({ type: "print", expression: value, place, write });
}

/** Writes one of two markups by the state of a `#{…}`. */
export function checkboxSlot({ value, label, place }: Marker, ticked = "☑", empty = "☐"): Slot {
  const operands = [{ expression: value, use: { as: "tick" as const, label } }];
  return actionSlot({ name: "checkbox", operands, run: (_, [isTicked]) => (isTicked ? ticked : empty) }, place);
}

/** `${url?link(text)}`. `write` gets no URL when the data has none. */
export function linkSlot(
  { value, shown, place }: Marker,
  write: (text: string, url: string | undefined, state: RenderState) => string,
): Slot {
  const operands: Operand[] = [{ expression: value, use: { as: "text", sample: SAMPLE_URL } }];
  if (shown) operands.push({ expression: shown, use: { as: "text" } });
  const run: Action<RenderState>["run"] = (context, [address, text]) => {
    const url = address ? safeUrl(String(address)) : undefined;
    if (address && !url) context.report("INVALID_FORMAT", BAD_LINK);
    return write(String(text || address || ""), url, context.state);
  };
  return actionSlot({ name: "link", operands, run }, place);
}

/** `${notes?rich}` and `${notes?markdown}`. `write` gets the source text. */
export function richSlot(
  { value, syntax, place }: Marker,
  write: (source: string, context: ActionContext<RenderState>) => string,
): Slot {
  const operands: Operand[] = [{ expression: value, use: { as: "kind", kind: "RICH_TEXT" } }];
  const run: Action<RenderState>["run"] = (context, [source]) =>
    write(typeof source === "string" ? source : context.format(source), context);
  return actionSlot({ name: syntax === "html" ? "rich" : "markdown", operands, run }, place);
}
