import type { Problem } from "../../errors/docgate-error.js";
import type { Expression, Place } from "../../language/syntax.js";

/** What a marker puts into the document. A code is a QR code or a barcode. */
export type MarkerKind = "text" | "checkbox" | "link" | "picture" | "code" | "rich" | "document";

export type Side = "width" | "height";

/** What a marker can say about how its content shows. */
export interface Modifiers {
  fill: Expression;
  color: Expression;
  mergeLeft: true;
  /** With the cell above. */
  merge: true;
  /** In millimetres. */
  size: Partial<Record<Side, Expression>>;
}

/** A `${…}`, `#{…}` or `@{…}`, as every format sees it. */
export interface Marker extends Partial<Modifiers> {
  kind: MarkerKind;
  sign: "$" | "#" | "@";
  /** What was typed, less the built-ins that gave the kind and the modifiers. */
  value: Expression;
  place: Place;
  /** Of a link: the text to show in place of its address. */
  shown?: Expression;
  /** Of a checkbox: the words behind it. */
  label?: string;
  /** Of a code: `qr`, `ean13` and so on. */
  symbology?: string;
  /** Of rich text. */
  syntax?: "html" | "markdown";
}

export function isPicture({ kind }: Marker): boolean {
  return kind === "picture" || kind === "code";
}

export function writesParagraphs({ kind }: Marker): boolean {
  return kind === "rich" || kind === "document";
}

/** The same marker with each of its expressions passed through `map`, the value first. */
export function mapMarker<Own extends Marker>(marker: Own, map: (expression: Expression) => Expression): Own {
  const mapped = { ...marker, value: map(marker.value) };
  for (const key of ["shown", "color", "fill"] as const) if (marker[key]) mapped[key] = map(marker[key]);
  if (marker.size) mapped.size = Object.fromEntries(Object.entries(marker.size).map(([side, mm]) => [side, map(mm)]));
  return mapped;
}

/** `advice` goes on from the marker, as in "must stand in a table." */
export function badMarker({ source, location }: Place, advice: string): Problem {
  return { code: "BAD_MARKER", message: `${source} ${advice}`, location };
}
