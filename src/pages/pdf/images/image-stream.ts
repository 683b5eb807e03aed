// The files that PDF takes as they are: JPEG, and the rows of a PNG without transparency.
import { inflateSync } from "node:zlib";
import type { PictureFacts } from "../../../pictures/inspect-picture.js";

/** A picture as an object of a PDF. */
export interface ImageStream {
  entries: string;
  bytes: Buffer;
  /** Its opacity, as a grey picture. */
  mask?: ImageStream;
}

export const CMYK_CHANNELS = 4;
const COLOUR_SPACES: Record<number, string> = { 1: "/DeviceGray", 3: "/DeviceRGB", [CMYK_CHANNELS]: "/DeviceCMYK" };

function imageEntries(width: number, height: number, bits: number, colourSpace: string): string {
  return `/Type/XObject/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent ${bits}/ColorSpace${colourSpace}`;
}

/** Returns undefined for a coding that PDF does not know. */
export function jpegStream(bytes: Buffer, facts: PictureFacts): ImageStream | undefined {
  const colourSpace = COLOUR_SPACES[facts.channels ?? 0];
  if (!colourSpace || facts.foreign) return undefined;
  const inverted = facts.channels === CMYK_CHANNELS && facts.isAdobe ? "/Decode[1 0 1 0 1 0 1 0]" : "";
  return { entries: `${imageEntries(facts.width, facts.height, 8, colourSpace)}/Filter/DCTDecode${inverted}`, bytes };
}

const PNG_TYPE = { grey: 0, colour: 2, palette: 3 };
const PNG_DEPTHS = { [PNG_TYPE.grey]: [1, 2, 4, 8, 16], [PNG_TYPE.colour]: [8, 16], [PNG_TYPE.palette]: [1, 2, 4, 8] };
const LAST_PNG_FILTER = 4;

/** Returns undefined for a PNG that has to be decoded, or whose rows are not sound. */
export function pngStream(bytes: Buffer): ImageStream | undefined {
  const chunks = pngChunks(bytes);
  const chunksOf = (kind: string): Buffer[] => chunks.filter((chunk) => chunk.kind === kind).map(({ data }) => data);
  const header = chunksOf("IHDR")[0]!;
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const [bits, type, isInterlaced] = [header.readUInt8(8), header.readUInt8(9), header.readUInt8(12)];
  if (!PNG_DEPTHS[type]?.includes(bits) || isInterlaced || chunksOf("tRNS").length > 0) return undefined;

  const channels = type === PNG_TYPE.colour ? 3 : 1;
  const rows = Buffer.concat(chunksOf("IDAT"));
  if (!hasWholeRows(rows, 1 + Math.ceil((width * channels * bits) / 8), height)) return undefined;
  const colourSpace = type === PNG_TYPE.palette ? indexed(chunksOf("PLTE")[0]!) : COLOUR_SPACES[channels]!;
  const predictor = `<</Predictor 15/Colors ${channels}/BitsPerComponent ${bits}/Columns ${width}>>`;
  const entries = `${imageEntries(width, height, bits, colourSpace)}/Filter/FlateDecode/DecodeParms${predictor}`;
  return { entries, bytes: rows };
}

function pngChunks(bytes: Buffer): { kind: string; data: Buffer }[] {
  const chunks = [];
  for (let at = 8; at + 12 <= bytes.length && chunks.at(-1)?.kind !== "IEND"; at += bytes.readUInt32BE(at) + 12) {
    const data = bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at));
    chunks.push({ kind: bytes.toString("latin1", at + 4, at + 8), data });
  }
  return chunks;
}

/** A reader would show damaged rows as a blank, without a word. */
function hasWholeRows(compressed: Buffer, rowBytes: number, height: number): boolean {
  try {
    const rows = inflateSync(compressed, { maxOutputLength: rowBytes * height });
    for (let at = 0; at < rows.length; at += rowBytes) if (rows[at]! > LAST_PNG_FILTER) return false;
    return rows.length === rowBytes * height;
  } catch {
    return false;
  }
}

function indexed(palette: Buffer): string {
  const count = Math.min(256, Math.floor(palette.length / 3));
  return `[/Indexed/DeviceRGB ${count - 1}<${palette.toString("hex", 0, count * 3)}>]`;
}
