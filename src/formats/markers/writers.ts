import type { Marker, MarkerKind, Modifiers } from "./marker.js";

/** Why a place cannot hold something, and what to do instead. It goes on from the marker: "must stand in a table." */
export type Advice = string;

export type KindWriter<Own, Host, Out> = (marker: Own, host: Host) => Out;

/** `write` writes the marker with its remaining modifiers. */
export type ModifierWriter<Own, Host, Out> = (marker: Own, host: Host, write: (marker: Own) => Out) => Out;

/**
 * One place's answer to every kind of marker and every modifier. `Own` is the marker with what the format knows about
 * it, and `Host` is what the writers need of the file.
 */
export type Writers<Own extends Marker, Host, Out> = Record<MarkerKind, KindWriter<Own, Host, Out> | Advice> &
  Record<keyof Modifiers, ModifierWriter<Own, Host, Out> | Advice> & {
    /** Records the fault, and returns what stands in the marker's place. */
    refuse(marker: Own, host: Host, advice: Advice): Out;
  };

// Each writes around those after it. Their names are keys, so that the compiler misses none.
const MODIFIERS = Object.keys({
  fill: true,
  color: true,
  mergeLeft: true,
  merge: true,
  size: true,
} satisfies Record<keyof Modifiers, true>) as (keyof Modifiers)[];

export function hasModifier(marker: Marker): boolean {
  return MODIFIERS.some((name) => marker[name]);
}

/** Looks up the writers of a marker's kind and modifiers, and runs them. */
export function writeMarker<Own extends Marker, Host, Out>(
  writers: Writers<Own, Host, Out>,
  marker: Own,
  host: Host,
): Out {
  const writeKind = writers[marker.kind];
  if (typeof writeKind === "string") return writers.refuse(marker, host, writeKind);
  const modifier = MODIFIERS.find((name) => marker[name]);
  if (!modifier) return writeKind(marker, host);
  const writeModifier = writers[modifier];
  if (typeof writeModifier === "string") return writers.refuse(marker, host, writeModifier);
  return writeModifier(marker, host, (inner) => writeMarker(writers, { ...inner, [modifier]: undefined }, host));
}
