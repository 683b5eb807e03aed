import type { RenderOptions } from "bwip-js/node";
import type { DocgateError } from "../errors/docgate-error.js";
import { inspectPicture } from "./inspect-picture.js";
import { invalid } from "./picture-bytes.js";
import { Picture } from "./picture.js";

interface Symbology {
  name: string;
  options: Omit<RenderOptions, "text">;
  /** What it can hold, as a pattern and in words. Without this it holds any text. */
  accepts?: [RegExp, string];
  sample?: string;
  namesCharacterSet?: boolean;
}

// At this scale a narrow bar is 0.34 mm wide, the nominal size of a retail code, and a QR module 0.68 mm.
const SCALE = 4;
const DPI = 300;
// The capacity of the largest QR code, in digits. Nothing here holds more.
const LONGEST_TEXT = 7089;

const bars = (bcid: string, extra = {}): Symbology["options"] => ({
  bcid,
  height: 14,
  includetext: true,
  paddingwidth: 11,
  paddingheight: 3,
  ...extra,
});
const labelled = (bcid: string, extra = {}): Symbology["options"] =>
  bars(bcid, { textxalign: "center", textyoffset: -2, ...extra });
const matrix = (bcid: string, padding: number): Symbology["options"] => ({ bcid, padding });
const digits = (count: number): [RegExp, string] => [
  new RegExp(`^\\d{${count - 1},${count}}$`),
  `${count - 1} digits, or ${count} with the check digit`,
];
const CAPITALS: [RegExp, string] = [
  /^[A-Z\d .$/+%-]{1,80}$/,
  "up to 80 capital letters, digits, spaces and - . $ / + %",
];
const GS1: [RegExp, string] = [
  /^\(\d{2,4}\)[ -~]{1,200}$/,
  "application identifiers in brackets with their values, such as (01)09521234543213",
];
const GS1_SAMPLE = "(01)09521234543213(10)A42";

const SYMBOLOGIES = new Map<string, Symbology>(
  Object.entries({
    qr: { name: "QR", options: matrix("qrcode", 8) },
    epc: {
      name: "a SEPA payment code",
      // Its guideline fixes the level of error correction, and its text names its own character set.
      options: { ...matrix("qrcode", 8), ...{ eclevel: "M", fixedeclevel: true } },
      namesCharacterSet: true,
      accepts: [/^BCD\r?\n00[12]\r?\n1\r?\n/, "the text that ?epc_text gives"],
      sample: "BCD\n002\n1\nSCT\n\nSample Works GmbH\nDE89370400440532013000\nEUR49.90",
    },
    datamatrix: { name: "Data Matrix", options: matrix("datamatrix", 4) },
    pdf417: { name: "PDF417", options: matrix("pdf417", 4) },
    aztec: { name: "Aztec", options: matrix("azteccode", 4) },
    code128: {
      name: "Code 128",
      options: labelled("code128"),
      accepts: [/^[ -~]{1,200}$/, "up to 200 unaccented letters, digits and punctuation marks"],
      sample: "DOC-2026-0042",
    },
    code39: { name: "Code 39", options: labelled("code39"), accepts: CAPITALS, sample: "DOC-0042" },
    code93: {
      name: "Code 93",
      options: labelled("code93", { includecheck: true }),
      accepts: CAPITALS,
      sample: "DOC-0042",
    },
    codabar: {
      name: "Codabar",
      options: labelled("rationalizedCodabar"),
      accepts: [/^[A-D][\d$:/.+-]{1,80}[A-D]$/, "digits and - $ : / . + between two letters from A to D"],
      sample: "A20260042B",
    },
    ean13: { name: "EAN-13", options: bars("ean13", { height: 20 }), accepts: digits(13), sample: "9521234543213" },
    ean8: { name: "EAN-8", options: bars("ean8", { height: 17 }), accepts: digits(8), sample: "95200002" },
    upca: { name: "UPC-A", options: bars("upca", { height: 20 }), accepts: digits(12), sample: "012345678905" },
    upce: { name: "UPC-E", options: bars("upce", { height: 20 }), accepts: digits(8), sample: "01234565" },
    itf: {
      name: "Interleaved 2 of 5",
      options: labelled("interleaved2of5"),
      accepts: [/^(\d\d){1,40}$/, "an even number of digits, up to 80"],
      sample: "20260042",
    },
    itf14: { name: "ITF-14", options: bars("itf14"), accepts: digits(14), sample: "09521234543213" },
    "gs1-128": { name: "GS1-128", options: labelled("gs1-128"), accepts: GS1, sample: GS1_SAMPLE },
    "gs1-datamatrix": { name: "GS1 DataMatrix", options: matrix("gs1datamatrix", 4), accepts: GS1, sample: GS1_SAMPLE },
  }),
);

export const CODE_KINDS: readonly string[] = [...SYMBOLOGIES.keys()];

/** A text that the kind accepts. Undefined when any text will do. */
export function sampleCode(kind: string): string | undefined {
  return SYMBOLOGIES.get(kind)?.sample;
}

/** A QR code or barcode, black on white with its quiet zone. */
export async function drawCode(kind: string, text: string): Promise<Picture> {
  const symbology = SYMBOLOGIES.get(kind);
  if (!symbology) throw invalid(`There is no barcode kind "${kind}". The kinds are ${CODE_KINDS.join(", ")}.`);
  const { name, options, accepts, namesCharacterSet } = symbology;
  if (text === "") throw invalid(`An empty text cannot be drawn as ${name}.`);
  if (text.length > LONGEST_TEXT) throw tooLong(name, text);
  if (accepts && !accepts[0].test(text)) throw invalid(`${name} takes ${accepts[1]}, not ${quote(text)}.`);
  const { toBuffer } = await import("bwip-js/node");
  const content = namesCharacterSet ? { text } : encode(text);
  const bytes = await toBuffer({ ...options, ...content, scale: SCALE, backgroundcolor: "FFFFFF" }).catch(
    (error: unknown) => Promise.reject(explain(String(error), name, text)),
  );
  const { width, height } = inspectPicture(bytes);
  return new Picture(bytes, "png", width, height, DPI);
}

/** Scanners guess the character set of anything but ASCII, often wrongly, unless the code names it. */
function encode(text: string): Omit<RenderOptions, "bcid"> {
  const utf8 = Buffer.from(text).toString("latin1");
  if (utf8 === text) return { text };
  return { text: `^ECI000026${utf8.replaceAll("^", "^^")}`, parsefnc: true, binarytext: true };
}

function explain(failure: string, name: string, text: string): DocgateError {
  if (/TooLong|NoValidSymbol|InsufficientCapacity/i.test(failure)) return tooLong(name, text);
  if (/badCheckDigit/i.test(failure)) {
    return invalid(`The check digit of ${quote(text)} is wrong for ${name}. Correct it, or leave it off.`);
  }
  const cause = failure.replace(/^(Error: )?(bwipp\.\S+|bwip-js:) /, "").replace(/\.$/, "");
  return invalid(`${quote(text)} cannot be drawn as ${name}: ${cause}.`);
}

function tooLong(name: string, text: string): DocgateError {
  return invalid(`The text is too long for ${name}: it has ${Buffer.byteLength(text)} bytes.`);
}

function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
