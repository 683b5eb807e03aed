import type { Expression, Token } from "../../../language/syntax.js";
import { element } from "../../../package/xml/tree.js";
import type { Picture } from "../../../pictures/picture.js";
import type { Marker } from "../../program/nodes.js";
import { codeSource, pickPicture, type PictureSource } from "../../writers/picture-source.js";
import type { RenderState } from "../../program/render-state.js";
import { withValues } from "./actions.js";
import type { Draft, Item } from "./draft.js";
import type { Recording } from "./recording.js";

export type MarkerItem = Extract<Item, { expression: Expression }>;

/** `@{logo}`, `${url?qr}` or `${code?barcode}`. */
export function isPicture(item: Item): boolean {
  if (item.type === "picture") return true;
  return (
    item.type === "print" && item.expression.type === "builtin" && ["qr", "barcode"].includes(item.expression.name)
  );
}

export function pictureToken(
  { type, expression, place }: MarkerItem,
  draft: Draft,
  take: (recording: Recording, picture: Picture | undefined) => void,
): Token<RenderState> {
  const marker = { ...element("#marker"), kind: type, expression, place } as Marker;
  const source: PictureSource =
    type === "picture"
      ? { operand: { expression, use: { as: "kind", kind: "IMAGE" } }, pick: pickPicture }
      : codeSource(marker, draft.context.faults);
  draft.quick = false;
  return withValues(draft, "picture", place, [source.operand], (recording, [value], context) =>
    take(recording, source.pick(context, value)),
  );
}
