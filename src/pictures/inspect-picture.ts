import type { DocgateError } from "../errors/docgate-error.js";
import { invalid } from "./picture-bytes.js";
import type { Picture } from "./picture.js";
import { readExif, type Exif } from "./read-exif.js";

export type SourceFormat = Picture["format"] | "webp";

/** What a file's structure says, without decoding a pixel. */
export interface PictureFacts extends Exif {
  format: SourceFormat;
  width: number;
  height: number;
  /** False when the file ends before its structure does. */
  complete: boolean;
  /** A JPEG coding that Word does not read. */
  foreign?: boolean;
  /** Of a JPEG with eight bits for each: 1 is grey, 3 is colour and 4 is CMYK. */
  channels?: number;
  /** True for a JPEG with Adobe's marker, whose CMYK values are inverted. */
  isAdobe?: boolean;
}

type Facts = Omit<PictureFacts, "format">;

export const FORMAT_NAMES: Record<SourceFormat, string> = {
  png: "PNG",
  jpeg: "JPEG",
  gif: "GIF",
  bmp: "BMP",
  webp: "WebP",
};

const READERS: [SourceFormat, RegExp, (bytes: Buffer) => Facts][] = [
  ["png", /^\x89PNG/, inspectPng],
  ["jpeg", /^\xff\xd8\xff/, inspectJpeg],
  ["gif", /^GIF8[79]a/, inspectGif],
  ["bmp", /^BM.{12}.\0\0\0/s, inspectBmp],
  ["webp", /^RIFF.{4}WEBP/s, inspectWebp],
];

const OTHER_FILES: [RegExp, string][] = [
  [/^.{4}ftyp(.{4}){0,8}avi[fs]/s, "an AVIF picture"],
  [/^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s, "a HEIC picture, as iPhones take them"],
  [/^(II[*+]\0|MM\0[*+])/, "a TIFF picture"],
  [/^%PDF/, "a PDF"],
  [/^.{40} EMF|^\xd7\xcd\xc6\x9a/s, "a Windows metafile (EMF or WMF)"],
  [/^(\xff\n|.{4}JXL )/s, "a JPEG XL picture"],
  [/^.{4}jP {2}/s, "a JPEG 2000 picture"],
  [/^8BPS/, "a Photoshop file"],
];

const ENCODED_TWICE = /^(data:image\/|iVBORw0KGg|\/9j\/|R0lGOD|UklGR)/;
const SIGNATURE_BYTES = 1024;
const INCHES_A_METRE = 39.37;
const CUT_OFF: Facts = { width: 0, height: 0, complete: false };

export function inspectPicture(bytes: Buffer): PictureFacts {
  const start = bytes.toString("latin1", 0, SIGNATURE_BYTES);
  const reader = READERS.find(([, signature]) => signature.test(start));
  if (!reader) throw invalid(describeOther(start));
  const [format, , inspect] = reader;
  try {
    return { format, ...inspect(bytes) };
  } catch (error) {
    // Buffer's readers throw this past the end of the file.
    if (error instanceof RangeError) return { format, ...CUT_OFF };
    throw error;
  }
}

function describeOther(start: string): string {
  if (ENCODED_TWICE.test(start)) return "The picture was encoded as base64 twice. Encode it once.";
  const other = OTHER_FILES.find(([signature]) => signature.test(start));
  if (other) return `This is ${other[1]}. Convert it to PNG or JPEG.`;
  return "This is not a picture. Send a PNG, JPEG, GIF, BMP, WebP or SVG file as base64 or a data: URI.";
}

function inspectPng(bytes: Buffer): Facts {
  const facts = { ...CUT_OFF };
  let hasPixels = false;
  for (let at = 8; at + 12 <= bytes.length; at += bytes.readUInt32BE(at) + 12) {
    const kind = bytes.toString("latin1", at + 4, at + 8);
    const data = at + 8;
    if (kind === "IEND") return { ...facts, complete: hasPixels };
    if (kind === "IDAT") hasPixels = true;
    else if (kind === "IHDR") [facts.width, facts.height] = [bytes.readUInt32BE(data), bytes.readUInt32BE(data + 4)];
    else if (kind === "pHYs" && bytes[data + 8] === 1) facts.dpi = bytes.readUInt32BE(data) / INCHES_A_METRE;
    else if (kind === "eXIf") facts.orientation = readExif(bytes.subarray(data)).orientation;
  }
  return facts;
}

const JPEG = { fill: 0xff, jfif: 0xe0, exif: 0xe1, scan: 0xda, progressive: 0xc2, end: Buffer.of(0xff, 0xd9) };
const JPEG_FRAMES = new Set([0xc0, 0xc1, 0xc2, 0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf]);

function inspectJpeg(bytes: Buffer): Facts {
  const facts = { ...CUT_OFF };
  let exif: Exif | undefined;
  for (let at = 2; at < bytes.length;) {
    const marker = bytes.readUInt8(at + 1);
    if (bytes[at] !== JPEG.fill || marker === JPEG.fill || marker === 0) {
      at++;
      continue;
    }
    // The end is sought from here on, since a thumbnail has one too and phones append more after it.
    if (marker === JPEG.scan) {
      return { ...exif, ...facts, dpi: facts.dpi ?? exif?.dpi, complete: bytes.includes(JPEG.end, at) };
    }
    const next = at + 2 + bytes.readUInt16BE(at + 2);
    const data = bytes.subarray(at + 4, next);
    const label = data.toString("latin1", 0, 5);
    if (JPEG_FRAMES.has(marker)) {
      [facts.height, facts.width] = [data.readUInt16BE(1), data.readUInt16BE(3)];
      facts.foreign = marker > JPEG.progressive;
      if (data[0] === 8) facts.channels = data[5];
    } else if (marker === JPEG.exif && label === "Exif\0") exif ??= readExif(data.subarray(6));
    else if (label === "Adobe") facts.isAdobe = true;
    else if (marker === JPEG.jfif && label === "JFIF\0" && data[7]) {
      facts.dpi = data.readUInt16BE(8) * (data[7] === 1 ? 1 : 2.54);
    }
    at = next;
  }
  return facts;
}

const GIF = { extension: 0x21, image: 0x2c };

function inspectGif(bytes: Buffer): Facts {
  const paletteBytes = (flags: number): number => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let at = 13 + paletteBytes(bytes.readUInt8(10));
  let hasPixels = false;
  while (bytes[at] === GIF.extension || bytes[at] === GIF.image) {
    hasPixels ||= bytes[at] === GIF.image;
    at += bytes[at] === GIF.image ? 11 + paletteBytes(bytes.readUInt8(at + 9)) : 2;
    while (bytes.readUInt8(at) > 0) at += bytes.readUInt8(at) + 1;
    at++;
  }
  // The trailer is not demanded: well-known one-pixel GIFs have none.
  return { width: bytes.readUInt16LE(6), height: bytes.readUInt16LE(8), complete: hasPixels };
}

const OS2_HEADER_BYTES = 12;
const UNCOMPRESSED_BMP = new Set([0, 3, 6]);

function inspectBmp(bytes: Buffer): Facts {
  const isOs2 = bytes.readUInt32LE(14) === OS2_HEADER_BYTES;
  const width = isOs2 ? bytes.readUInt16LE(18) : bytes.readInt32LE(18);
  const height = isOs2 ? bytes.readUInt16LE(20) : Math.abs(bytes.readInt32LE(22));
  const rowBytes = Math.ceil((width * bytes.readUInt16LE(isOs2 ? 24 : 28)) / 32) * 4;
  const pixelBytes = isOs2 || UNCOMPRESSED_BMP.has(bytes.readUInt32LE(30)) ? rowBytes * height : bytes.readUInt32LE(34);
  const dpi = isOs2 ? undefined : bytes.readInt32LE(38) / INCHES_A_METRE;
  return { width, height, dpi, complete: bytes.readUInt32LE(10) + pixelBytes <= bytes.length };
}

function inspectWebp(bytes: Buffer): Facts {
  const complete = bytes.readUInt32LE(4) + 8 <= bytes.length;
  const coding = bytes.toString("latin1", 12, 16);
  if (coding === "VP8X") return { complete, width: bytes.readUIntLE(24, 3) + 1, height: bytes.readUIntLE(27, 3) + 1 };
  if (coding === "VP8L") {
    const sizes = bytes.readUInt32LE(21);
    return { complete, width: (sizes & 0x3fff) + 1, height: ((sizes >> 14) & 0x3fff) + 1 };
  }
  return { complete, width: bytes.readUInt16LE(26) & 0x3fff, height: bytes.readUInt16LE(28) & 0x3fff };
}

export function damaged(format: SourceFormat): DocgateError {
  return invalid(`The ${FORMAT_NAMES[format]} file is damaged. Save the picture again.`);
}
