import { colorsNamed } from "culori/fn";
import { didYouMean } from "../../errors/did-you-mean.js";
import type { Problem } from "../../errors/docgate-error.js";
import { quote } from "../../fields/quote.js";
import type { Action } from "../../language/host.js";
import type { Expression, Place } from "../../language/syntax.js";
import type { XmlNode } from "../../package/xml/tree.js";
import { takeBuiltins, type Taken } from "../markers/host-builtins.js";
import { actionSlot, type Slot } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";

export type Paint = "color" | "fill";

const SAMPLES: Record<Paint, string> = { color: "#1F4E79", fill: "#DDEBF7" };
const NAMED = new Map(Object.entries(colorsNamed));

/** The `?color` and `?fill` of a marker, which stand before or behind its `?merge`. */
export function paintsOf(expression: Expression): Taken<Paint> {
  const outer = takeBuiltins(expression, "color", "fill");
  if (outer.inner.type !== "builtin" || outer.inner.name !== "merge") return outer;
  const unused = (["color", "fill"] as const).filter((name) => !outer.taken[name]);
  const { inner, taken } = takeBuiltins(outer.inner.target, ...unused);
  return { inner: { ...outer.inner, target: inner }, taken: { ...taken, ...outer.taken } };
}

/** `write` gets six hexadecimal digits, or undefined where the template's own colour stays. */
export function colourSlot(
  { paint, expression, place }: { paint: Paint; expression: Expression; place: Place },
  faults: Problem[],
  write: (colour: string | undefined, state: RenderState, body: () => string) => string,
  body?: XmlNode[],
): Slot {
  const typed = expression.type === "string" ? expression.value.trim() : "";
  if (typed && !readColour(typed))
    faults.push({ code: "BAD_MARKER", message: `${place.source}: ${noColour(typed)}`, location: place.location });
  const run: Action<RenderState>["run"] = (context, [value], render) => {
    const text = String(value).trim();
    const colour = readColour(text);
    if (text && !colour) context.report("INVALID_FORMAT", noColour(text));
    return write(colour, context.state, render);
  };
  const operands = [{ expression, use: { as: "text", sample: SAMPLES[paint] } as const }];
  return actionSlot({ name: paint, operands, run }, place, body);
}

function readColour(text: string): string | undefined {
  // Three digits need their "#", or "bad" would be a colour.
  const [, long, short] = /^(?:#?([\da-f]{6})|#([\da-f]{3}))$/i.exec(text) ?? [];
  const named = NAMED.get(text.toLowerCase())?.toString(16).padStart(6, "0");
  return (long ?? short?.replace(/./g, "$&$&") ?? named)?.toUpperCase();
}

function noColour(text: string): string {
  const hint = didYouMean(text, NAMED.keys());
  return `${quote(text)} is not a colour. Give a CSS name such as "red", or a hex colour such as "#C00000".${hint}`;
}
