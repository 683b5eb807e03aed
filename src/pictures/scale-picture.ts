import { DocgateError } from "../errors/docgate-error.js";
import { damaged } from "./inspect-picture.js";
import { Picture } from "./picture.js";

const JPEG_QUALITY = 85;
const LOWEST_PPI = 36;
const HIGHEST_PPI = 2400;

export function checkPicturePpi(ppi: number): number {
  if (ppi >= LOWEST_PPI && ppi <= HIGHEST_PPI) return ppi;
  const message = `picturePpi must be from ${LOWEST_PPI} to ${HIGHEST_PPI}, not ${ppi}. Print takes about 300.`;
  throw DocgateError.fromProblems("INVALID_DATA", [{ code: "OUT_OF_RANGE", message }]);
}

/** A GIF may move, and sharp reads no BMP. */
export function needsScaling({ drawing, format, width }: Picture, pixels: number): boolean {
  return drawing !== undefined || (pixels < width && (format === "jpeg" || format === "png"));
}

/** The picture at a width in pixels, unless that makes a larger file of it. */
export async function scalePicture(picture: Picture, pixels: number): Promise<Picture> {
  if (picture.drawing) return picture.drawing(pixels);
  const scaled = await resample(picture.bytes, picture.format, pixels);
  return scaled.bytes.length < picture.bytes.length ? scaled : picture;
}

/** Upright, and no wider than `pixels`. */
export async function resample(bytes: Buffer, format: Picture["format"], pixels: number): Promise<Picture> {
  const { default: sharp } = await import("sharp");
  // Its pixels were counted when it was read.
  const image = sharp(bytes, { autoOrient: true, failOn: "error", limitInputPixels: false });
  image.resize({ width: pixels, withoutEnlargement: true });
  const encoder = format === "jpeg" ? image.jpeg({ quality: JPEG_QUALITY }) : image.png();
  const { data, info } = await encoder.toBuffer({ resolveWithObject: true }).catch(() => {
    throw damaged(format);
  });
  return new Picture(data, format, info.width, info.height);
}
