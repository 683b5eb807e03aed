import type { Sharp } from "sharp";
import { DocgateError } from "../../../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../../../errors/limits.js";
import { inspectPicture, type PictureFacts } from "../../../pictures/inspect-picture.js";
import type { Image } from "../../frames.js";
import { isTiff } from "../can-draw.js";
import { CMYK_CHANNELS, jpegStream, pngStream, type ImageStream } from "./image-stream.js";

interface Size {
  width: number;
  height: number;
}

const JPEG_QUALITY = 92;

/** By a picture's bytes, and for as long as its template keeps them. */
const prepared = {
  plain: new WeakMap<Buffer, Size & ImageStream>(),
  archive: new WeakMap<Buffer, Size & ImageStream>(),
};

export async function prepareImage(
  { bytes, location }: Image,
  limits: Limits,
  isArchive: boolean,
): Promise<ImageStream> {
  const cache = isArchive ? prepared.archive : prepared.plain;
  const known = cache.get(bytes);
  if (known && known.width * known.height <= limits.picturePixels) return known;
  try {
    const facts = isTiff(bytes) ? undefined : inspectPicture(bytes);
    const { width, height } = facts ?? (await (await open(bytes)).metadata());
    if (width * height > limits.picturePixels) {
      throw limitExceeded(
        limits,
        "picturePixels",
        `${location}: The picture has too many pixels (${width} × ${height})`,
      );
    }
    if (facts && !(facts.complete && width > 0 && height > 0)) throw damaged(location);
    const stream = { width, height, ...(await streamOf(bytes, facts, isArchive)) };
    cache.set(bytes, stream);
    return stream;
  } catch (error) {
    // The decoders have no kind of error that tells a damaged file from other failures.
    throw error instanceof DocgateError && error.code === "LIMIT_EXCEEDED" ? error : damaged(location);
  }
}

function damaged(location: string): DocgateError {
  const message = "The picture is damaged. Save it again as PNG or JPEG, and insert it anew.";
  return DocgateError.fromProblems("INVALID_TEMPLATE", [{ code: "INVALID_PICTURE", message, location }]);
}

async function streamOf(bytes: Buffer, facts: PictureFacts | undefined, isArchive: boolean): Promise<ImageStream> {
  if (facts?.format === "bmp") return decoded(await openBmp(bytes));
  if (facts?.format !== "jpeg") return (facts?.format === "png" && pngStream(bytes)) || decoded(await open(bytes));
  // PDF/A allows only the colours of its one profile, which is sRGB.
  const asItIs = isArchive && facts.channels === CMYK_CHANNELS ? undefined : jpegStream(bytes, facts);
  if (asItIs) return asItIs;
  const converted = await (await open(bytes)).jpeg({ quality: JPEG_QUALITY }).toBuffer();
  return jpegStream(converted, inspectPicture(converted))!;
}

/** Writes its colours and its opacity as two PNGs of the kind that PDF takes. */
async function decoded(image: Sharp): Promise<ImageStream> {
  const streamOfPart = async (part: Sharp): Promise<ImageStream> => pngStream(await part.png().toBuffer())!;
  const { hasAlpha } = await image.metadata();
  const colours = await streamOfPart(image.clone().removeAlpha());
  if (!hasAlpha) return colours;
  return { ...colours, mask: await streamOfPart(image.toColourspace("b-w").extractChannel("alpha")) };
}

async function open(bytes: Buffer): Promise<Sharp> {
  const { default: sharp } = await import("sharp");
  // Its pixels are counted before it is decoded.
  return sharp(bytes, { failOn: "error", limitInputPixels: false });
}

/** sharp reads no BMP. Word shows one without transparency. */
async function openBmp(bytes: Buffer): Promise<Sharp> {
  const [{ default: sharp }, { decode }] = await Promise.all([import("sharp"), import("bmp-ts")]);
  const { data, width, height } = decode(bytes);
  const pixels = Buffer.alloc(width * height * 3);
  // The decoder gives alpha, blue, green and red.
  for (let at = 0; at < pixels.length / 3; at++) pixels.writeUIntBE(data.readUIntLE(at * 4 + 1, 3), at * 3, 3);
  return sharp(pixels, { raw: { width, height, channels: 3 }, limitInputPixels: false });
}
