import type { Value } from "../../../../fields/value.js";
import type { ActionContext } from "../../../../language/host.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { pathOf, subjectOf } from "../../../program/expressions.js";
import { takeBuiltins } from "../../../markers/host-builtins.js";
import { isCodeMarker } from "../../../writers/marker-kinds.js";
import { actionSlot, type Marker } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { askedSize } from "../../../writers/picture-size.js";
import { codeSource, pickPicture } from "../../../writers/picture-source.js";
import { inlinePicture } from "../../wordml/inline-picture.js";
import { runStart } from "../../wordml/text-runs.js";
import type { Draft } from "../draft/draft.js";
import { boundTo, propertiesOf } from "../draft/marker.js";
import { fillPlaceholder, sizedPicture } from "../slots/fill-placeholder.js";
import { embedder } from "../slots/media.js";

/** `@{photo}`, `@{text?qr}` and `@{text?barcode(kind)}`, each perhaps with `?width` and `?height`. */
export function picture(typed: Marker, draft: Draft): XmlElement[] {
  const { inner, taken } = takeBuiltins(typed.expression, "width", "height");
  const marker = { ...typed, expression: inner };
  const { slots, sizeIn } = askedSize(taken, marker.place);
  if (isCodeMarker(marker)) draft.quick = false;
  const source = isCodeMarker(marker)
    ? codeSource(marker, draft.context.faults)
    : { operand: { expression: marker.expression, use: { as: "kind", kind: "IMAGE" } as const }, pick: pickPicture };
  const placeholder = boundTo(marker);
  if (placeholder)
    return [...slots, fillPlaceholder(placeholder, source, marker.place, marker.columnWidth, draft, sizeIn)];

  const { dialect } = draft;
  const embed = embedder(draft);
  const start = runStart(propertiesOf(marker));
  const { columnWidth } = marker;
  const alt = pathOf(subjectOf(marker.expression))?.at(-1)?.replaceAll("[]", "") ?? "";
  const run = (context: ActionContext<RenderState>, [value]: Value[]): string => {
    const { state } = context;
    const sized = sizedPicture(context, source, value, { asked: sizeIn(state), columnWidth });
    if (!sized) return "";
    const { picture: chosen, size } = sized;
    return `${start}${inlinePicture({ ...embed(state, chosen.bytes, chosen.format), ...size, id: state.freshId(), alt }, dialect)}</w:r>`;
  };
  return [...slots, actionSlot({ name: "picture", operands: [source.operand], run }, marker.place)];
}
