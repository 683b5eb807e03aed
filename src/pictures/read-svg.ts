import { limitExceeded, type Limits } from "../errors/limits.js";
import { drawSvg } from "./draw-svg.js";
import { inspectPicture } from "./inspect-picture.js";
import { fileBytes, invalid } from "./picture-bytes.js";
import { Picture } from "./picture.js";

const SIGNATURE = /^(\xef\xbb\xbf)?\s*(?=<).*<((\w+:)?svg|!DOCTYPE svg)[\s>/]/is;
const SIGNATURE_BYTES = 4096;
const CSS_DPI = 96;
const POINTS_AN_INCH = 72;
/** For a place that does not say how large it shows the picture. */
const DEFAULT_SIDE = 1200;
const LONGEST_SIDE = 5000;
const REFERENCE = /<(?:\w+:)?(?:image|use|feImage|include)\s[^<]*?\bhref\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

export function isSvg(bytes: Buffer): boolean {
  const start = bytes.toString("latin1", 0, SIGNATURE_BYTES);
  return SIGNATURE.test(start) && !/<html[\s>].*<svg/is.test(start);
}

/** Draws an SVG as a PNG. The renderer runs no script and, given bytes without an address, opens no file or URL. */
export async function readSvg(bytes: Buffer, limits: Limits): Promise<Picture> {
  checkReferences(bytes.toString("latin1"), limits);
  const { width, height } = await drawSvg({ svg: bytes }, limits);
  const widest = Math.min(
    (LONGEST_SIDE * width) / Math.max(width, height),
    Math.sqrt((limits.picturePixels * width) / height),
  );
  const drawing = async (wanted: number): Promise<Picture> => {
    const pixels = Math.max(1, Math.floor(Math.min(wanted, widest)));
    const size = { width: pixels, height: Math.max(1, Math.round((pixels * height) / width)) };
    const { png } = await drawSvg({ svg: bytes, size }, limits);
    return new Picture(png!, "png", size.width, size.height, (size.width * dpi) / width, drawing);
  };
  // sharp counts a length with a unit in points, and one without in pixels.
  const hasUnit = /<(\w+:)?svg\s[^>]*?(?<![\w-])width\s*=\s*["'][\d.]+\s*(mm|cm|in|pt|pc)/.test(
    bytes.toString("latin1", 0, 2 * SIGNATURE_BYTES),
  );
  const dpi = hasUnit ? POINTS_AN_INCH : CSS_DPI;
  return drawing((DEFAULT_SIDE * width) / Math.max(width, height));
}

/** What cannot be loaded would be missing without a word, and an embedded picture has its limits too. */
function checkReferences(svg: string, limits: Limits): void {
  for (const [, double, single] of svg.matchAll(REFERENCE)) {
    const address = (double ?? single)!.trim();
    if (address === "" || address.startsWith("#")) continue;
    if (!/^data:/i.test(address)) throw invalid("The SVG refers to another file, which is never loaded. Embed it.");
    const inner = fileBytes(address.replace(/&#(10|13|x[ad]);/gi, ""), "picture", limits);
    if (isSvg(inner)) checkReferences(inner.toString("latin1"), limits);
    else {
      const { width, height } = inspectPicture(inner);
      if (width * height > limits.picturePixels)
        throw limitExceeded(limits, "picturePixels", `A picture in the SVG has too many pixels (${width} × ${height})`);
    }
  }
}
