import type { Problem } from "../../errors/docgate-error.js";
import { become } from "../../package/xml/editing.js";
import type { XmlElement } from "../../package/xml/tree.js";
import { badMarker, type Marker } from "../markers/marker.js";
import { writeMarker, type Advice, type Writers } from "../markers/writers.js";
import { group, markersIn, type MarkerNode } from "../program/nodes.js";

/** The writers of a place whose markers become nodes. */
export type NodeWriters<Own extends Marker, Host> = Writers<Own, Host, XmlElement[]>;

export const ONLY_IN_TABLES: Advice = "merges table cells, so it must stand in a table.";
export const MERGES_ONLY_TEXT: Advice = "merges cells by their text, so it cannot be a link or a picture as well.";
export const ONLY_IN_WORD: Advice = "inserts a Word document, so it works only in the text of a Word template.";

export function refuse({ place }: Marker, { faults }: { faults: Problem[] }, advice: Advice): XmlElement[] {
  faults.push(badMarker(place, advice));
  return [];
}

/** Replaces every marker below `root` with what the place's writers make of it. */
export function expandMarkers<Host>(root: XmlElement, writers: NodeWriters<MarkerNode, Host>, host: Host): void {
  for (const marker of markersIn(root)) become(marker, () => group(writeMarker(writers, { ...marker }, host)));
}
