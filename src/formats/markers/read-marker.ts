import { didYouMean } from "../../errors/did-you-mean.js";
import type { Problem } from "../../errors/docgate-error.js";
import { ungroup } from "../../language/map-expression.js";
import type { Span } from "../../language/marker-scanner.js";
import type { Expression } from "../../language/syntax.js";
import { CODE_KINDS } from "../../pictures/draw-code.js";
import { notAColour, readColour } from "./colour.js";
import { badMarker, writesParagraphs, type Marker } from "./marker.js";

type Builtin = Extract<Expression, { type: "builtin" }>;
export type TypedMarker = Pick<Exclude<Span, { type: "tag" }>, "type" | "expression" | "place">;

const PLAIN_MARKERS = {
  print: { kind: "text", sign: "$" },
  checkbox: { kind: "checkbox", sign: "#" },
  picture: { kind: "picture", sign: "@" },
} as const;

/**
 * Says what a typed marker means, and checks its arguments. A built-in that is left in the value because it does not
 * belong there, as in `@{photo?color("red")}`, is refused by the language.
 *
 * `sideFaults` hears of a `?merge` with an unknown side, which merges downwards where that is only a warning.
 */
export function readMarker(typed: TypedMarker, faults: Problem[], sideFaults: Problem[] = faults): Marker {
  const marker: Marker = { ...PLAIN_MARKERS[typed.type], value: typed.expression, place: typed.place };
  if (marker.kind === "checkbox") return marker;

  let last = ungroup(marker.value);
  while (last.type === "builtin" && takeModifier(last, marker, sideFaults)) {
    marker.value = last.target;
    last = ungroup(last.target);
  }
  if (last.type === "builtin" && takeKind(last, marker))
    marker.value = last.name === "epc_qr" ? { ...last, name: "epc_text" } : last.target;

  for (const advice of mistakesIn(marker)) faults.push(badMarker(marker.place, advice));
  return marker;
}

/** Modifiers chain in any order, each at most once. */
function takeModifier({ name, args: [argument] }: Builtin, marker: Marker, sideFaults: Problem[]): boolean {
  if (name === "width" || name === "height") {
    if (marker.size?.[name]) return false;
    marker.size = { [name]: argument, ...marker.size };
    return true;
  }
  if (marker.sign !== "$") return false;
  if (name === "color" || name === "fill") {
    if (marker[name]) return false;
    marker[name] = argument;
    return true;
  }
  const side = argument?.type === "string" && argument.value === "left" ? "mergeLeft" : "merge";
  if (name !== "merge" || marker[side]) return false;
  if (argument && side === "merge")
    sideFaults.push(badMarker(marker.place, 'names no side. Type ?merge for the cell above, or ?merge("left").'));
  marker[side] = true;
  return true;
}

function takeKind({ name, args: [argument] }: Builtin, marker: Marker): boolean {
  const kind = kindOf(name, argument);
  if (!kind || (marker.sign === "@" && kind.kind !== "code")) return false;
  Object.assign(marker, kind);
  return true;
}

function kindOf(builtin: string, argument: Expression | undefined): Partial<Marker> | undefined {
  switch (builtin) {
    case "link":
      return { kind: "link", shown: argument };
    case "rich":
      return { kind: "rich", syntax: "html" };
    case "markdown":
      return { kind: "rich", syntax: "markdown" };
    case "document":
      return { kind: "document" };
    case "qr":
      return { kind: "code", symbology: "qr" };
    case "epc_qr":
      return { kind: "code", symbology: "epc" };
    case "barcode":
      if (!argument) return { kind: "code", symbology: "code128" };
      return { kind: "code", symbology: argument.type === "string" ? argument.value.toLowerCase() : "" };
    default:
      return undefined;
  }
}

function* mistakesIn(marker: Marker): Generator<string> {
  const { kind, symbology, color, fill, merge, mergeLeft, size } = marker;
  if (symbology !== undefined && !CODE_KINDS.includes(symbology))
    yield `names no barcode. Type one of these in quotes: ${CODE_KINDS.join(", ")}.${didYouMean(symbology, CODE_KINDS)}`;
  for (const colour of [color, fill]) {
    const typed = colour?.type === "string" ? colour.value.trim() : "";
    if (typed && !readColour(typed)) yield `cannot be filled: ${notAColour(typed)}`;
  }
  if (writesParagraphs(marker) && (color || fill || merge || mergeLeft))
    yield "writes whole paragraphs, but ?color, ?fill and ?merge work on plain text only.";
  if (size && kind !== "picture" && kind !== "code")
    yield "is no picture. ?width and ?height belong in a marker such as @{photo?width(40)}.";
}
