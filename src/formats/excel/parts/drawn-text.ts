import { serialize } from "../../../package/xml/serialize.js";
import { child, clone, descendants, elementsOf, type XmlElement } from "../../../package/xml/tree.js";
import { claimFills, openFill } from "../../drawingml/colours.js";
import { coverParagraphs } from "../../drawingml/cover-paragraphs.js";
import { expandText } from "../../drawingml/expand-text.js";
import { findMarkers } from "../../drawingml/find-markers.js";
import type { TextHost, TextWriters } from "../../drawingml/text-host.js";
import { CHART_WRITERS, SHAPE_WRITERS } from "../../drawingml/text-writers.js";
import { misplaced } from "../../drawingml/wide-blocks.js";
import { tokensOfNodes } from "../../program/flatten.js";
import { group, isDynamic, isTag, markersIn, setDynamicAttribute } from "../../program/nodes.js";
import { addressSlot, decodeMarkers } from "../../writers/address-slot.js";
import { MARKER_START } from "../../writers/plain-template.js";
import { attachTokens, type Attachment, type TextSite } from "../template/attach.js";
import { labelIfRead } from "../template/find-markers.js";
import type { Writer } from "./xml-writer.js";

const PLAIN_TAGS = /^(if|elseif|else|list|items|sep|switch|case|default|comment|noparse)$/;
const ONLY_IN_CELLS = "merges cells, so it must stand in a cell.";
const TEXT_BOX_WRITERS: TextWriters = { ...SHAPE_WRITERS, mergeLeft: ONLY_IN_CELLS, merge: ONLY_IN_CELLS };

// A part's relationships are made only when it is written. Until then a link's id holds its address, behind a sign that
// no real id has.
const ADDRESS = ":";
const RELATIONSHIP_ID = /(?<=<[^<>]* r:\w+=")[^"]+/g;
const linkId = (url: string): string => ADDRESS + encodeURIComponent(url);

/**
 * Writes the content of a chart's text, or all of a shape that follows its name, since a `?fill` reaches the shape's
 * properties. Undefined when the text has no markers.
 */
export function drawnText(
  content: XmlElement[],
  site: TextSite,
  note: (attachment: Attachment) => void,
  links: ReadonlyMap<string, { address: string }> = new Map(),
): Writer | undefined {
  const { draft, location } = site;
  const { faults } = draft.context;
  const holder = group(content.map(clone));
  const body = child(holder, "xdr:txBody") ?? holder;
  findMarkers(body, location, draft.context, draft.mistakes);
  if (!elementsOf(body).some(isDynamic)) return undefined;
  for (const link of descendants(holder, "a:hlinkClick")) {
    const address = decodeMarkers(links.get(link.attributes["r:id"] ?? "")?.address ?? "");
    const isFilled = MARKER_START.test(address) && draft.context.readings.allows("links-in-workbook-text");
    const slot = isFilled && addressSlot(address, `${location}, link`, faults, linkId);
    if (slot) setDynamicAttribute(link, "r:id", slot);
  }
  for (const marker of markersIn(body)) marker.label = labelIfRead(marker.label, draft.context);
  for (const { tag } of descendants(body, "#tag").filter(isTag))
    if (!PLAIN_TAGS.test(tag.name)) faults.push(misplaced(tag.place, "works only in a cell."));

  coverParagraphs(body, faults);
  const properties = child(holder, "xdr:spPr");
  const isFilled = properties && claimFills(body, false);
  const host: TextHost = { faults, linkId, linkNamespace: draft.package.relationshipType("").slice(0, -1) };
  expandText(body, body === holder ? CHART_WRITERS : TEXT_BOX_WRITERS, host);
  if (isFilled) openFill(holder, properties);
  if (host.isSlow) draft.quick = false;

  const attachment = attachTokens(tokensOfNodes([holder]), site);
  note(attachment);
  // What a text on the blank row of an empty list shows.
  const blank = content
    .map(serialize)
    .join("")
    .replace(/<a:p[ >].*<\/a:p>/s, "<a:p/>");
  return (job) =>
    String(job.sheet!.attached(attachment, job.rowTurn) ?? blank).replace(RELATIONSHIP_ID, (id) =>
      id.startsWith(ADDRESS)
        ? job.part.relate("hyperlink", decodeURIComponent(id.slice(1)), true)
        : job.part.follow(id, job),
    );
}
