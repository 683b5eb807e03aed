import { escapeAttribute } from "../../../package/xml/escape.js";
import type { Size } from "../../writers/picture-size.js";
import type { Dialect } from "./dialect.js";

export const EMU_PER_INCH = 914400;
const EMU_PER_POINT = 12700;
export const EMU_PER_TWIP = 635;

export interface InlinePicture extends Size {
  id: number;
  alt: string;
  /** A relationship id, or in Word 2003 the name of a `w:binData`. */
  reference: string;
  /** In Word 2003, the `w:binData` if this is its first use. */
  data: string;
}

/** The `w:drawing`, or in Word 2003 the `w:pict`, of a picture in line with the text. */
export function inlinePicture(
  { id, alt, reference, data, width, height }: InlinePicture,
  { name, namespaces }: Dialect,
): string {
  const description = escapeAttribute(alt);
  if (name === "word2003") {
    return (
      `<w:pict xmlns:v="${namespaces.v}">${data}<v:shape id="picture${id}" type="#_x0000_t75" alt="${description}" ` +
      `style="${vmlSize({ width, height })}"><v:imagedata src="${reference}"/></v:shape></w:pict>`
    );
  }
  const extent = `cx="${width}" cy="${height}"`;
  return (
    `<w:drawing><wp:inline xmlns:wp="${namespaces.wp}" distT="0" distB="0" distL="0" distR="0"><wp:extent ${extent}/>` +
    `<wp:docPr id="${id}" name="Picture ${id}" descr="${description}"/><a:graphic xmlns:a="${namespaces.a}">` +
    `<a:graphicData uri="${namespaces.pic}"><pic:pic xmlns:pic="${namespaces.pic}">` +
    `<pic:nvPicPr><pic:cNvPr id="${id}" name="Picture ${id}"/><pic:cNvPicPr/></pic:nvPicPr>` +
    `<pic:blipFill><a:blip xmlns:r="${namespaces.r}" r:embed="${reference}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>` +
    `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${extent}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>` +
    "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing>"
  );
}

export function vmlSize({ width, height }: Size): string {
  const points = (length: number): number => Math.round((length / EMU_PER_POINT) * 100) / 100;
  return `width:${points(width)}pt;height:${points(height)}pt`;
}

const LENGTH_UNITS: Record<string, number> = {
  pt: EMU_PER_POINT,
  in: EMU_PER_INCH,
  cm: 360000,
  mm: 36000,
  pc: 152400,
  px: 9525,
  "": 9525,
};

/** The `width` or `height` in the style of a VML shape. */
export function vmlLength(style: string | undefined, side: keyof Size): number | undefined {
  const [, amount, unit] =
    new RegExp(`(?:^|;)\\s*${side}:\\s*([\\d.]+)(pt|in|cm|mm|pc|px|)\\s*(?:;|$)`).exec(style ?? "") ?? [];
  return Number(amount) * LENGTH_UNITS[unit ?? ""]! || undefined;
}
