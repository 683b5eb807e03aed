import { limitExceeded, type Limits } from "../errors/limits.js";
import { damaged, FORMAT_NAMES, inspectPicture, type PictureFacts } from "./inspect-picture.js";
import { fileBytes, invalid } from "./picture-bytes.js";
import { Picture } from "./picture.js";
import { isSvg, readSvg } from "./read-svg.js";
import { resample } from "./scale-picture.js";

// Outside this range the figure is a placeholder, such as one pixel a millimetre.
const LOWEST_DPI = 50;
const HIGHEST_DPI = 2400;
const JPEG_QUALITY = 90;
const FIRST_SIDEWAYS = 5;

/**
 * Checks a picture given as bytes, base64 or a `data:` URI. One that Word shows correctly keeps its bytes and is
 * returned at once; a promise means that it is being converted or turned upright. With `willScale`, turning a
 * photo is left to the scaling, which spares decoding it at full size.
 */
export function readPicture(value: string | Uint8Array, limits: Limits, willScale = false): Picture | Promise<Picture> {
  const bytes = fileBytes(value, "picture", limits);
  if (isSvg(bytes)) return readSvg(bytes, limits);
  const facts = inspectPicture(bytes);
  const { format, width, height, orientation = 1 } = facts;
  if (width > 0 && width * height > limits.picturePixels) {
    throw limitExceeded(limits, "picturePixels", `The picture has too many pixels (${width} × ${height})`);
  }
  if (!facts.complete) {
    throw invalid(`The ${FORMAT_NAMES[format]} file is cut off after ${bytes.length} bytes. Send the whole file.`);
  }
  if (width <= 0 || height <= 0) throw damaged(format);
  const isTurned = orientation >= 2 && orientation <= 8;
  if (willScale && isTurned && format === "jpeg" && !facts.foreign) {
    const [across, down] = orientation >= FIRST_SIDEWAYS ? [height, width] : [width, height];
    return new Picture(bytes, format, across, down, saneDpi(facts), (pixels) => resample(bytes, format, pixels));
  }
  if (format === "webp" || facts.foreign || isTurned) return convert(bytes, facts, limits);
  return new Picture(bytes, format, width, height, saneDpi(facts));
}

/** Word ignores EXIF orientation in some versions and applies it in others, so the pixels are turned instead. */
async function convert(bytes: Buffer, facts: PictureFacts, limits: Limits): Promise<Picture> {
  const { default: sharp } = await import("sharp");
  try {
    const image = sharp(bytes, { autoOrient: true, failOn: "error", limitInputPixels: limits.picturePixels });
    const isPhoto =
      facts.format === "webp" ? isLossy(bytes) && !(await image.metadata()).hasAlpha : facts.format === "jpeg";
    const encoder = isPhoto ? image.jpeg({ quality: JPEG_QUALITY }) : image.png();
    const { data, info } = await encoder.toBuffer({ resolveWithObject: true });
    return new Picture(data, isPhoto ? "jpeg" : "png", info.width, info.height, saneDpi(facts));
  } catch {
    throw damaged(facts.format);
  }
}

function isLossy(webp: Buffer): boolean {
  for (let at = 12; at + 8 <= webp.length; at += 8 + 2 * Math.ceil(webp.readUInt32LE(at + 4) / 2)) {
    if (webp.toString("latin1", at, at + 4) === "VP8 ") return true;
  }
  return false;
}

function saneDpi({ dpi = 0 }: PictureFacts): number | undefined {
  return dpi >= LOWEST_DPI && dpi <= HIGHEST_DPI ? Math.round(dpi) : undefined;
}
