import { DocgateError } from "../../../../errors/docgate-error.js";
import type { ActionContext } from "../../../../language/host.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { readPicture } from "../../../../pictures/read-picture.js";
import { safeUrl } from "../../../markers/safe-url.js";
import type { RenderState } from "../../../program/render-state.js";
import { shownPicture } from "../../../writers/picture-size.js";
import { drawnPicture } from "../../../writers/picture-source.js";
import { richSlot } from "../../../writers/text-slots.js";
import { EMU_PER_INCH, inlinePicture } from "../../wordml/inline-picture.js";
import { richBlocks } from "../../wordml/rich/rich-blocks.js";
import type { RichBlock, RichHost } from "../../wordml/rich/rich-host.js";
import { ensureRichStyles } from "../../wordml/rich/rich-styles.js";
import { textRuns } from "../../wordml/text-runs.js";
import type { PlacedRichMarker } from "../blocks/cover-paragraphs.js";
import type { Draft } from "../draft/draft.js";
import { propertiesOf } from "../draft/marker.js";
import { withinColumn } from "../slots/fill-placeholder.js";
import { hyperlink } from "../slots/hyperlink.js";
import type { Lists } from "../slots/lists.js";
import { embedder } from "../slots/media.js";

const EMU_PER_CSS_PIXEL = EMU_PER_INCH / 96;

/** `${notes?rich}` and `${notes?markdown}`: native paragraphs, lists and tables. */
export function richText(marker: PlacedRichMarker, draft: Draft, lists: Lists): XmlElement[] {
  draft.quick = false;
  const hostFor = hostMaker(marker, draft, lists);
  const write = (text: string, context: ActionContext<RenderState>): string => {
    try {
      return place(richBlocks(text, marker.syntax!, hostFor(context)), marker, context.state);
    } catch (error) {
      if (!(error instanceof DocgateError)) throw error;
      if (error.code !== "INVALID_DATA")
        throw new DocgateError(error.code, `${marker.place.location}: ${marker.place.source}: ${error.message}`);
      context.report("INVALID_FORMAT", error.message);
      return "";
    }
  };
  return [richSlot(marker, write)];
}

/** A plain first paragraph joins the text before the marker, and a plain last one the text after it. */
function place(
  blocks: RichBlock[],
  { paragraph, fragment, mayPrecedeTable }: PlacedRichMarker,
  state: RenderState,
): string {
  let output = "";
  blocks.forEach((block, index) => {
    const joins = block.type === "paragraph" && block.plain;
    if (index > 0 || !joins) output += paragraph.close(state);
    if (block.type === "table") output += block.xml;
    else output += paragraph.enter(state, fragment, () => block.properties) + block.runs;
    if (!joins) output += paragraph.close(state);
  });
  // A table that followed directly would fuse with this one, so a paragraph is left open for what comes next.
  return mayPrecedeTable && blocks.at(-1)?.type === "table"
    ? output + paragraph.enter(state, fragment, () => "")
    : output;
}

function hostMaker(
  marker: PlacedRichMarker,
  draft: Draft,
  lists: Lists,
): (context: ActionContext<RenderState>) => RichHost {
  const { dialect } = draft;
  const { limits } = draft.context;
  const styles = draft.ensure("styles", "w:styles");
  const { paragraphProperties, columnWidth } = marker;
  const fixed = {
    dialect,
    paragraphProperties,
    runProperties: propertiesOf(marker),
    columnWidth,
    styleId: ensureRichStyles(styles, dialect),
  };
  const startList = lists.starter();
  const embed = embedder(draft);
  return (context) => ({
    ...fixed,
    tell: (message) => context.warn("RICH_TEXT_SIMPLIFIED", message),
    startList: (kind, level, start) => startList(context.state, kind, level, start),
    runs: (text, properties) => textRuns(text, properties, dialect),
    link: (address, runs) => {
      const url = safeUrl(address);
      return url ? hyperlink(context.state, url, runs, dialect) : runs;
    },
    loadPicture: (uri) => drawnPicture(context, uri, async () => readPicture(uri, limits)),
    picture: (picture, alt, { width, height }) => {
      const size = withinColumn({ width: width * EMU_PER_CSS_PIXEL, height: height * EMU_PER_CSS_PIXEL }, columnWidth);
      const shown = shownPicture(context, picture, size);
      if (!shown) return "";
      return inlinePicture(
        { ...embed(context.state, shown.bytes, shown.format), ...size, id: context.state.freshId(), alt },
        dialect,
      );
    },
  });
}
