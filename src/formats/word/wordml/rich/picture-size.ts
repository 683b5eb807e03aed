import type { Picture } from "../../../../pictures/picture.js";
import { parseLength, TWIPS_A_PIXEL } from "../../../html/css.js";
import type { HtmlElement } from "../../../html/parse-html.js";
import type { BlockFormat } from "./block-format.js";
import { totalIndent } from "./paragraph-properties.js";

/** The size at which an `img` shows, in CSS pixels, shrunk to the room that it has. */
export function pictureSize(
  { attributes, style }: HtmlElement,
  picture: Picture,
  block: BlockFormat,
): { width: number; height: number } {
  const room = Math.max(block.width - totalIndent(block), TWIPS_A_PIXEL) / TWIPS_A_PIXEL;
  const ratio = picture.width / picture.height;
  if (block.figure?.width) {
    const width = Math.min(block.figure.width / TWIPS_A_PIXEL, room);
    return { width, height: width / ratio };
  }
  // CKEditor resizes by style and leaves the original size in the attributes.
  const stated = style.has("width") || parseLength(style.get("height"), 0) ? style : attributes;
  const width = parseLength(stated.get("width"), room);
  const height = parseLength(style.get("height") ?? stated.get("height"), 0);
  const wanted = width ?? (height ? height * ratio : (picture.width * 96) / picture.dpi);
  const widest = Math.min(room, parseLength(style.get("max-width"), room) ?? room);
  const scale = Math.min(1, widest / wanted);
  return { width: wanted * scale, height: (height ?? wanted / ratio) * scale };
}
