// Pages made by hand, for the tests of the PDF writer.
import { encode } from "bmp-ts";
import sharp from "sharp";
import { DEFAULT_LIMITS } from "../../../src/errors/limits.js";
import { FontLibrary } from "../../../src/pages/fonts/font-library.js";
import { writePdf } from "../../../src/pages/pdf/write-pdf.js";

/** Without the system's fonts, so that every machine gives the same result. */
export const packagedFonts = await FontLibrary.open([], []);

export const page = (...items) => ({ width: 300, height: 200, items: items.flat() });
export const write = (pages, options = {}) => writePdf(pages, { limits: DEFAULT_LIMITS, ...options });

/** One line of text, as an item for each font that it needs. */
export function line(
  text,
  { x = 20, y = 30, fonts = packagedFonts, family = "Calibri", bold = false, italic = false, ...looks } = {},
) {
  return fonts.split(text, { family, bold, italic }).map(({ text, face }) => {
    const ink = { ...face, size: 12, colour: "000000", letterSpacing: 0, stretch: 1, ...looks };
    const words = text.match(/ |[^ ]+/g).map((word) => face.font.shape(word, { kerning: true, ligatures: true }));
    const starts = words.map(({ width, glyphs }) => {
      const start = x;
      x += width * ink.size * ink.stretch + glyphs.length * ink.letterSpacing;
      return start;
    });
    return { type: "text", y, ink, words, starts };
  });
}

export const picture = (bytes, place = {}) => ({
  type: "image",
  image: { bytes, location: "body, paragraph 3" },
  ...{ x: 0, y: 0, width: 40, height: 40, ...place },
});

const SIDE = 16;
const TOP = [200, 40, 40];
const BOTTOM = [40, 60, 200];

/** Red above blue. With `alpha`, the blue half has that opacity. */
function halves(alpha, [top, bottom] = [TOP, BOTTOM]) {
  const half = (colour) => Buffer.alloc(SIDE * SIDE * 2, Buffer.from(colour));
  const pixels = Buffer.concat([half([...top, 255]), half([...bottom, alpha ?? 255])]);
  const image = sharp(pixels, { raw: { width: SIDE, height: SIDE, channels: 4 } });
  return alpha === undefined ? image.removeAlpha() : image;
}

function bmp() {
  const half = (colour) => Buffer.alloc(SIDE * SIDE * 2, Buffer.from([0, ...colour.toReversed()]));
  return encode({ data: Buffer.concat([half(TOP), half(BOTTOM)]), width: SIDE, height: SIDE }).data;
}

const WHITE = [255, 255, 255];
const GREYS = [
  [101, 101, 101],
  [81, 81, 81],
];
/** Inks cannot mix every colour of a screen. */
const PRINTABLE = [
  [190, 90, 80],
  [90, 120, 170],
];
const kind = async (file, [top, bottom] = [TOP, BOTTOM]) => ({ bytes: await file.toBuffer(), top, bottom });

/** Each kind of file, with the colours that its halves show on white paper. */
export const PICTURES = {
  JPEG: await kind(halves().jpeg({ quality: 100, chromaSubsampling: "4:4:4" })),
  "progressive JPEG": await kind(halves().jpeg({ quality: 100, progressive: true })),
  "grey JPEG": await kind(halves().toColourspace("b-w").jpeg(), GREYS),
  "CMYK JPEG": await kind(halves(undefined, PRINTABLE).toColourspace("cmyk").jpeg({ quality: 100 }), PRINTABLE),
  PNG: await kind(halves().png()),
  "PNG of 16 bits": await kind(halves().toColourspace("rgb16").png()),
  "grey PNG": await kind(halves().toColourspace("b-w").png(), GREYS),
  "PNG with a palette": await kind(halves().png({ palette: true, colours: 4 })),
  "interlaced PNG": await kind(halves().png({ progressive: true })),
  "PNG with alpha": await kind(halves(128).png(), [TOP, [147, 157, 227]]),
  "PNG of 16 bits with alpha": await kind(halves(128).toColourspace("rgb16").png(), [TOP, [147, 157, 227]]),
  "grey PNG with alpha": await kind(halves(0).toColourspace("b-w").png(), [GREYS[0], WHITE]),
  "PNG with a clear colour": await kind(halves(0).png({ palette: true }), [TOP, WHITE]),
  GIF: await kind(halves(0).gif(), [TOP, WHITE]),
  TIFF: await kind(halves().tiff({ compression: "lzw" })),
  WebP: await kind(halves().webp({ lossless: true })),
  BMP: { bytes: bmp(), top: TOP, bottom: BOTTOM },
};
