import type { Action } from "../../language/host.js";
import { serialize } from "../../package/xml/serialize.js";
import type { XmlElement, XmlNode } from "../../package/xml/tree.js";
import { notAColour, readColour } from "../markers/colour.js";
import type { Marker } from "../markers/marker.js";
import { actionSlot, stateSlot, type Slot } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";

const SAMPLES = { color: "#1F4E79", fill: "#DDEBF7" };

/** Gets six hexadecimal digits, or undefined where the template's own colour stays. */
type ColourWriter = (colour: string | undefined, state: RenderState, body: () => string) => string;

/** The slot that works out a marker's `?color` or `?fill`. */
export function colourSlot(marker: Marker, paint: "color" | "fill", write: ColourWriter, body?: XmlNode[]): Slot {
  const run: Action<RenderState>["run"] = (context, [value], render) => {
    const text = String(value).trim();
    const colour = readColour(text);
    if (text && !colour) context.report("INVALID_FORMAT", notAColour(text));
    return write(colour, context.state, render);
  };
  const operands = [{ expression: marker[paint]!, use: { as: "text", sample: SAMPLES[paint] } as const }];
  return actionSlot({ name: paint, operands, run }, marker.place, body);
}

/** Stands in the properties of a cell, paragraph or shape until its text has told its fill. Text cannot hold a "<". */
export const OPEN_FILL = "<fill?/>";

const currentFill = (): { colour?: string } => ({});

/** Tells the `filledSlot` around it the colour of a `?fill`. */
export const noteFill: ColourWriter = (colour, state, body) => {
  if (colour) state.recall(currentFill).colour = colour;
  return body();
};

/** Replaces the `OPEN_FILL` in the content with the markup of the colour that it has noted, or else with `own`. */
export function filledSlot(content: XmlNode[], own: XmlElement | undefined, markup: (colour: string) => string): Slot {
  const kept = own ? serialize(own) : "";
  const write = (state: RenderState, body: () => string): string => {
    const fill = state.recall(currentFill);
    const outer = fill.colour;
    fill.colour = undefined;
    const xml = body();
    const chosen = fill.colour ? markup(fill.colour) : kept;
    fill.colour = outer;
    return xml.replace(OPEN_FILL, () => chosen);
  };
  return stateSlot("filled", write, content);
}
