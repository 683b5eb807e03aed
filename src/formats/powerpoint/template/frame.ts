import type { OfficePackage } from "../../../package/office-package.js";
import { withPrefix } from "../../../package/xml/prefixes.js";
import { child, descendants, type XmlElement } from "../../../package/xml/tree.js";
import type { Size } from "../../writers/picture-size.js";
import { placeholderOf } from "./deck.js";

/** Where a shape lies, in EMU. */
export interface Frame extends Size {
  x: number;
  y: number;
  /** The attributes that rotate and flip it. */
  turn: Record<string, string>;
}

/** A placeholder that was never moved takes its frame from the layout, and that from the master. */
export function frameOf(shape: XmlElement, part: string, source: OfficePackage): Frame | undefined {
  const own = child(shape, "p:spPr", "a:xfrm") ?? child(shape, "p:xfrm") ?? child(shape, "p:grpSpPr", "a:xfrm");
  const offset = child(own, "a:off")?.attributes;
  const size = child(own, "a:ext")?.attributes;
  if (own && size) {
    const [x = 0, y = 0, width = 0, height = 0] = [offset?.x, offset?.y, size.cx, size.cy].map(
      (emu) => Number(emu) || 0,
    );
    return { x, y, width, height, turn: own.attributes };
  }
  const inherited = inheritedShape(shape, part, source);
  return inherited && frameOf(inherited.shape, inherited.part, source);
}

/** The placeholder of the layout, or of the master, from which a placeholder takes what it does not set. */
export function inheritedShape(
  shape: XmlElement,
  part: string,
  source: OfficePackage,
): { shape: XmlElement; part: string } | undefined {
  const placeholder = placeholderOf(shape);
  const isLayout = source.related(part, "slideMaster").length > 0;
  const [parent] = source.related(part, isLayout ? "slideMaster" : "slideLayout");
  if (!placeholder || !parent || /slideMaster/.test(source.part(part)!.contentType)) return undefined;
  const keyOf = ({ attributes: { type = "", idx = "0" } }: XmlElement): string =>
    isLayout
      ? /title$/i.test(type) && type !== "subTitle"
        ? "title"
        : /^(dt|ftr|sldNum)$/.test(type)
          ? type
          : "body"
      : idx;
  const inherited = descendants(withPrefix(parent.root, "p"), "p:sp", "p:pic").find((other) => {
    const its = placeholderOf(other);
    return its && keyOf(its) === keyOf(placeholder);
  });
  return inherited && { shape: inherited, part: parent.name };
}

/** The content of an `a:xfrm`. */
export function centred({ width, height }: Size, frame: Frame): string {
  const x = Math.round(frame.x + (frame.width - width) / 2);
  const y = Math.round(frame.y + (frame.height - height) / 2);
  return `<a:off x="${x}" y="${y}"/><a:ext cx="${width}" cy="${height}"/>`;
}
