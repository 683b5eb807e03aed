import fc from "fast-check";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { DocgateError } from "../../src/errors/docgate-error.js";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { Picture } from "../../src/pictures/picture.js";
import { readPicture } from "../../src/pictures/read-picture.js";
import { png } from "../support/word.js";

const read = (value, limits = {}) => readPicture(value, { ...DEFAULT_LIMITS, ...limits });
const refusal = (value, limits?) =>
  Promise.resolve()
    .then(() => read(value, limits))
    .then(
      () => "accepted",
      ({ code, message }) => `${code}: ${message}`,
    );

/** 32 × 16 pixels, black but for a white top left quarter. */
function corner() {
  const pixels = Buffer.alloc(32 * 16).map((_, index) => (index % 32 < 16 && index < 32 * 8 ? 255 : 0));
  return sharp(pixels, { raw: { width: 32, height: 16, channels: 1 } });
}

function bmp(width, height) {
  const file = Buffer.alloc(54 + Math.ceil((width * 3) / 4) * 4 * Math.abs(height));
  file.write("BM");
  for (const [at, value] of Object.entries({ 2: file.length, 10: 54, 14: 40, 18: width, 22: height, 38: 5906 })) {
    file.writeInt32LE(value, Number(at));
  }
  file.writeUInt16LE(1, 26);
  file.writeUInt16LE(24, 28);
  return file;
}

const FILES = {
  PNG: await corner().png().toBuffer(),
  JPEG: await corner().jpeg({ progressive: true }).toBuffer(),
  GIF: await corner().gif().toBuffer(),
  BMP: bmp(32, -16),
  WebP: await corner().webp().toBuffer(),
};
const SEND = "Send the file's content as base64 or a data: URI.";

describe("a picture that Word shows correctly", () => {
  it.each(["PNG", "JPEG", "GIF", "BMP"])("is answered at once with its bytes untouched: %s", (name) => {
    const picture = read(FILES[name]);
    expect(picture).toBeInstanceOf(Picture);
    expect(picture).toMatchObject({ bytes: FILES[name], format: name.toLowerCase(), width: 32, height: 16 });
  });

  const base64 = FILES.JPEG.toString("base64");
  it.each([
    ["base64", base64],
    ["base64 with line breaks", ` ${base64.replace(/.{76}/g, "$&\r\n")}\n`],
    ["URL-safe base64 without padding", FILES.JPEG.toString("base64url")],
    ["a data: URI", `data:image/jpeg;base64,${base64}`],
    ["a data: URI of the wrong type", `DATA:application/octet-stream;name=a.png;BASE64,${base64}`],
    ["a data: URI with escaped base64", `data:image/jpeg;base64,${encodeURIComponent(base64)}`],
    ["a percent-encoded data: URI", `data:image/jpeg,${FILES.JPEG.toString("hex").replace(/../g, "%$&")}`],
    ["a view of a larger array", new Uint8Array([0, ...FILES.JPEG]).subarray(1)],
  ])("may be given as %s", (_, value) => {
    expect(read(value).bytes).toEqual(FILES.JPEG);
  });

  it("may have data after its end, as motion photos do", () => {
    expect(read(Buffer.concat([FILES.JPEG, Buffer.alloc(500, 7)])).width).toBe(32);
  });

  it.each([
    ["a PNG", () => corner().withDensity(300).png().toBuffer(), 300],
    ["a JPEG", () => corner().withDensity(200).jpeg().toBuffer(), 200],
    ["a BMP", () => FILES.BMP, 150],
    ["a file that states none", () => png(2, 2), 96],
    ["a file that states an absurd one", () => corner().withDensity(2).png().toBuffer(), 96],
  ])("has the resolution of %s", async (_, file, dpi) => {
    expect(read(await file()).dpi).toBe(dpi);
  });
});

describe("conversion", () => {
  it.each([
    [1, 32, "top left"],
    [2, 32, "top right"],
    [3, 32, "bottom right"],
    [4, 32, "bottom left"],
    [5, 16, "top left"],
    [6, 16, "top right"],
    [7, 16, "bottom right"],
    [8, 16, "bottom left"],
  ])("turns a photo with orientation %i upright", async (orientation, width, white) => {
    const picture = await read(await corner().withMetadata({ orientation }).jpeg().toBuffer());
    const quarters = await sharp(picture.bytes).greyscale().resize(2, 2, { fit: "fill" }).raw().toBuffer();
    const corners = ["top left", "top right", "bottom left", "bottom right"];
    expect(corners.filter((_, index) => quarters[index] > 128)).toEqual([white]);
    expect(picture).toMatchObject({ format: "jpeg", width, height: 48 - width });
    expect((await sharp(picture.bytes).metadata()).orientation).toBe(orientation === 1 ? 1 : undefined);
  });

  it.each([
    ["a lossy WebP", () => corner().webp(), "jpeg", false],
    ["a lossless WebP", () => corner().webp({ lossless: true }), "png", false],
    ["a transparent WebP", () => corner().toColourspace("srgb").ensureAlpha(0.5).webp(), "png", true],
  ])("gives the same bytes each time for %s", async (_, image, format, hasAlpha) => {
    const file = await image().toBuffer();
    const picture = await read(file);
    expect(picture).toMatchObject({ format, width: 32, height: 16, bytes: (await read(file)).bytes });
    expect(await sharp(picture.bytes).metadata()).toMatchObject({ format, hasAlpha });
  });
});

describe("a refusal names its cause", () => {
  const convert = (what) => `This is ${what}. Convert it to PNG or JPEG.`;
  it.each([
    [Buffer.from("\0\0\0\x18ftypheic\0\0\0\0mif1heic"), convert("a HEIC picture, as iPhones take them")],
    [Buffer.from("\0\0\0\x1cftypavif\0\0\0\0mif1"), convert("an AVIF picture")],
    [btoa('<?xml version="1.0"?>\n<svg/>'), "The SVG file is damaged, or has no size. Save the picture again."],
    ["data:image/svg+xml;utf8,%3Csvg/%3E", "The SVG file is damaged, or has no size. Save the picture again."],
    ['<svg xmlns="http://www.w3.org/2000/svg"/>', "The SVG file is damaged, or has no size. Save the picture again."],
    [btoa("II*\0"), convert("a TIFF picture")],
    [btoa("%PDF-1.7"), convert("a PDF")],
    ["https://example.com/a.png", `This is a URL, and pictures are never fetched. ${SEND}`],
    ["C:\\Photos\\a", `This is a file name, and pictures are never read from disk. ${SEND}`],
    ["/srv/photos/a.jpeg", `This is a file name, and pictures are never read from disk. ${SEND}`],
    ["no picture!", `This is not base64: it holds "!". ${SEND}`],
    ["data:image/png;base64,", `The picture is empty. ${SEND}`],
    [btoa(FILES.PNG.toString("base64")), "The picture was encoded as base64 twice. Encode it once."],
    ["words", "This is not a picture. Send a PNG, JPEG, GIF, BMP, WebP or SVG file as base64 or a data: URI."],
    [bmp(0, 4), "The BMP file is damaged. Save the picture again."],
    [Buffer.from(FILES.WebP).fill(0, 20, 26), "The WebP file is damaged. Save the picture again."],
  ])("%#: %s", async (value, message) => {
    expect(await refusal(value)).toBe(`INVALID_DATA: ${message}`);
  });

  it.each(Object.keys(FILES))("wherever a %s file is cut off", async (name) => {
    for (let length = 18; length < FILES[name].length - 1; length++) {
      expect(await refusal(FILES[name].subarray(0, length))).toBe(
        `INVALID_DATA: The ${name} file is cut off after ${length} bytes. Send the whole file.`,
      );
    }
  });

  it.each(Object.keys(FILES))("when a %s file has too many pixels", async (name) => {
    expect(await refusal(FILES[name], { picturePixels: 512 })).toBe("accepted");
    expect(await refusal(FILES[name], { picturePixels: 511 })).toBe(
      "LIMIT_EXCEEDED: The picture has too many pixels (32 × 16): MAX_PICTURE_PIXELS is 511.",
    );
  });

  it("when the file has too many bytes", async () => {
    const base64 = FILES.BMP.toString("base64");
    expect(await refusal(base64, { pictureBytes: 1590 })).toBe("accepted");
    for (const pictureBytes of [1589, 10]) {
      expect(await refusal(base64, { pictureBytes })).toBe(
        `LIMIT_EXCEEDED: The picture is too large: MAX_PICTURE_BYTES is ${pictureBytes}.`,
      );
    }
  });

  it("whatever bytes of a file are damaged", async () => {
    const damage = fc.array(fc.tuple(fc.nat(80), fc.nat(255)), { maxLength: 4 });
    const property = fc.asyncProperty(fc.constantFrom(...Object.values(FILES)), damage, async (file, changes) => {
      const bytes = Buffer.from(file);
      for (const [at, value] of changes) bytes[at] = value;
      const outcome = await (async () => read(bytes))().catch((error) => error);
      return outcome instanceof DocgateError || outcome.width > 0;
    });
    await fc.assert(property, { seed: 4, numRuns: 300 });
  });
});
