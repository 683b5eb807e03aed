import { become } from "../../../../package/xml/editing.js";
import { descendants, type XmlElement } from "../../../../package/xml/tree.js";
import { isMergeMarker, isPictureMarker, isRichMarker } from "../../../writers/marker-kinds.js";
import { group, lastBuiltin, type Marker } from "../../../program/nodes.js";
import type { PlacedRichMarker } from "../blocks/cover-paragraphs.js";
import type { Draft } from "../draft/draft.js";
import type { Lists } from "../slots/lists.js";
import { checkbox } from "./checkbox.js";
import { document } from "./document.js";
import { link } from "./link.js";
import { picture } from "./picture.js";
import { richText } from "./rich-text.js";
import { text } from "./text.js";

/** Replaces every marker with the markup and slots of its kind. */
export function expandMarkers(draft: Draft, lists: Lists): void {
  const expand = (marker: Marker): XmlElement[] => {
    if (marker.kind === "checkbox") return checkbox(marker);
    if (isPictureMarker(marker)) return picture(marker, draft);
    if (isRichMarker(marker) && lastBuiltin(marker)?.name === "document")
      return document(marker as PlacedRichMarker, draft);
    if (isRichMarker(marker)) return richText(marker as PlacedRichMarker, draft, lists);
    if (lastBuiltin(marker)?.name === "link") return link(marker, draft);
    if (!isMergeMarker(marker)) return text(marker, draft.dialect);
    const { source, location } = (marker as Marker).place;
    draft.fault("BAD_MARKER", location, `${source} merges table cells, so it must stand in a table.`);
    return [];
  };
  const markers = draft.stories.flatMap(({ root }) => descendants(root, "#marker"));
  for (const marker of markers) become(marker, (former) => group(expand(former as Marker)));
}
