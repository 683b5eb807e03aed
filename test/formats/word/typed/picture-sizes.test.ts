import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, onTestFinished, test } from "vitest";
import { failure, render } from "../../../support/render.js";
import { docx, p, picture, png } from "../../../support/word.js";

const INCH = 914400;
const inFrame = docx(p(picture({ width: INCH, height: INCH }), "@{x}"));
const pixelsOf = (bytes) => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
const svg = (inner, size = 'width="40" height="20"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${inner}</svg>`;

describe("?width and ?height", () => {
  test.each([
    ["@{x?width(50)}", [1800000, 900000]],
    ["@{x?height(10)}", [720000, 360000]],
    ["@{x?height(10)?width(10)}", [360000, 180000]],
    ["@{'a'?qr?width(20)}", [720000, 720000]],
  ])("%s, with and without a placeholder", async (marker, size) => {
    const data = marker.includes("qr") ? {} : { x: png(40, 20) };
    expect((await render(docx(marker), data)).frames()).toEqual([size]);
    expect((await render(docx(p(picture(), marker)), data)).frames()).toEqual([size]);
  });

  test.each([0, -1, 600])("refuse %d mm with its path", async (mm) => {
    const { problems } = await failure(render(docx("@{x?width(mm)}"), { x: png(4, 4), mm }));
    expect(problems).toMatchObject([{ code: "OUT_OF_RANGE", path: "mm" }]);
  });

  test("take the sample data", async () => {
    expect((await render(docx("@{x?width(mm)}"))).frames()).toHaveLength(1);
  });
});

describe("picturePpi", () => {
  test("scales down to the frame, and never up", async () => {
    const scaled = await render(inFrame, { x: png(2000, 1000) }, { picturePpi: 200 });
    expect([pixelsOf(scaled.pictures()[0]), scaled.frames()]).toEqual([[200, 100], [[INCH, INCH / 2]]]);
    expect((await render(inFrame, { x: png(20, 10) }, { picturePpi: 200 })).pictures()).toEqual([png(20, 10)]);
    expect((await render(inFrame, { x: png(2000, 1000) })).pictures()).toEqual([png(2000, 1000)]);
  });

  test("reaches the pictures of rich text", async () => {
    const x = `<img width="96" src="data:image/png;base64,${png(2000, 1000).toString("base64")}">`;
    const result = await render(docx("${x?rich}"), { x }, { picturePpi: 200 });
    expect(pixelsOf(result.pictures()[0])).toEqual([200, 100]);
  });

  test("turns a phone's photo upright", async () => {
    const x = await sharp(png(800, 400)).jpeg().withMetadata({ orientation: 6 }).toBuffer();
    const [stored] = (await render(inFrame, { x }, { picturePpi: 100 })).pictures();
    expect(await sharp(stored).metadata()).toMatchObject({ format: "jpeg", width: 50, height: 100 });
  });

  test.each([0, NaN, 1e6])("refuses %d", async (picturePpi) => {
    expect((await failure(render(inFrame, { x: png(4, 4) }, { picturePpi }))).message).toMatch(/picturePpi must be/);
  });
});

describe("an SVG", () => {
  test("is drawn sharp at its frame's size", async () => {
    const [drawn] = (await render(inFrame, { x: svg('<rect width="20" height="20"/>') })).pictures();
    expect(pixelsOf(drawn)).toEqual([300, 150]);
    const alpha = await sharp(drawn).extractChannel("alpha").raw().toBuffer();
    expect([alpha[149], alpha[150]]).toEqual([255, 0]);
  });

  test.each([['width="96" height="48"'], ['width="25.4mm" height="12.7mm"'], ['viewBox="0 0 96 48"']])(
    "has its natural size with %s",
    async (size) => {
      expect((await render(docx("@{x}"), { x: svg("", size) })).frames()).toEqual([[INCH, INCH / 2]]);
    },
  );

  test.each([
    [svg("<rect").slice(0, -6), /damaged/],
    [svg('<image href="logo.png"/>'), /never loaded/],
  ])("is refused with its path: %s", async (x, message) => {
    const { problems } = await failure(render(inFrame, { x }));
    expect(problems).toMatchObject([{ path: "x", message: expect.stringMatching(message) }]);
  });

  test("loads no style sheet", async () => {
    const folder = mkdtempSync(join(tmpdir(), "svg-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "red.css"), "rect { fill: red }");
    const x = svg(`<style>@import url("file://${folder}/red.css");</style><rect width="40" height="20"/>`);
    const pixels = await sharp((await render(inFrame, { x })).pictures()[0])
      .raw()
      .toBuffer();
    expect([...pixels.subarray(0, 4)]).toEqual([0, 0, 0, 255]);
  });
});
