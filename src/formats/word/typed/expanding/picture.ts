import type { Value } from "../../../../fields/value.js";
import type { ActionContext } from "../../../../language/host.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { pathOf, subjectOf } from "../../../program/expressions.js";
import { actionSlot, type MarkerNode } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { pictureSource } from "../../../writers/picture-source.js";
import { inlinePicture } from "../../wordml/inline-picture.js";
import { runStart } from "../../wordml/text-runs.js";
import { boundTo, propertiesOf } from "../draft/marker.js";
import { fillPlaceholder, sizedPicture } from "../slots/fill-placeholder.js";
import { embedder } from "../slots/media.js";
import type { WordHost } from "./word-host.js";

/** `@{photo}`, `@{text?qr}` and `@{text?barcode(kind)}`. */
export function picture(marker: MarkerNode, { draft }: WordHost): XmlElement[] {
  if (marker.kind === "code") draft.quick = false;
  const source = pictureSource(marker);
  const placeholder = boundTo(marker);
  if (placeholder) return [fillPlaceholder(placeholder, source, marker.place, marker.columnWidth, draft)];

  const { dialect } = draft;
  const embed = embedder(draft);
  const start = runStart(propertiesOf(marker));
  const { columnWidth } = marker;
  const alt = pathOf(subjectOf(marker.value))?.at(-1)?.replaceAll("[]", "") ?? "";
  const run = (context: ActionContext<RenderState>, [value]: Value[]): string => {
    const { state } = context;
    const sized = sizedPicture(context, source, value, { columnWidth });
    if (!sized) return "";
    const { picture: chosen, size } = sized;
    return `${start}${inlinePicture({ ...embed(state, chosen.bytes, chosen.format), ...size, id: state.freshId(), alt }, dialect)}</w:r>`;
  };
  return [actionSlot({ name: "picture", operands: [source.operand], run }, marker.place)];
}
