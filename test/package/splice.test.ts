import { crc32 } from "node:zlib";
import { expect, it } from "vitest";
import { combineCrc } from "../../src/package/zip/combine-crc.js";
import { Stretch } from "../../src/package/zip/compressed-text.js";
import { FreshText } from "../../src/package/zip/fresh-text.js";
import { join, splice, unpack } from "../../src/package/zip/splice.js";

const numbered = (count) => Array.from({ length: count }, (_, index) => `<t>é😀 ${index}</t>`).join("");

it.each([
  ["nothing", ""],
  ["text that is stored", "é"],
  ["text that is compressed at once", numbered(100)],
  ["text that is compressed in shares", numbered(200_000)],
])("fixed stretches around %s unpack to the whole, with its checksum", async (_, fresh) => {
  const stretch = new Stretch("<fixed/>".repeat(50));
  const whole = Buffer.concat([stretch.bytes, Buffer.from(fresh), stretch.bytes]);
  const packed = await splice([stretch, fresh, stretch]);
  expect([unpack(packed).equals(whole), packed.crc, packed.size]).toEqual([true, crc32(whole), whole.length]);
});

it.each([true, false])(
  "long texts that are gathered side by side stay whole and apart; for a zip: %s",
  async (forZip) => {
    const texts = [new FreshText(forZip), new FreshText(forZip)];
    const expected = ["", ""];
    const long = "x".repeat(200_000);
    for (let turn = 0; turn < 100_000; turn++) {
      const which = turn % 3 === 0 ? 0 : 1;
      const text = turn % 40_000 === 39_999 ? long : `<row>é😀 ${turn} of text ${which}</row>`;
      texts[which].append(text);
      expected[which] += text;
    }
    const pieces = [new Stretch("<start/>"), ...texts[0].finish(), "between", ...texts[1].finish()];
    const whole = Buffer.from(`<start/>${expected[0]}between${expected[1]}`);
    const packed = await splice(pieces);
    expect([unpack(packed).equals(whole), packed.crc, packed.size]).toEqual([true, crc32(whole), whole.length]);
    expect(join(pieces).equals(whole)).toBe(true);
  },
);

it("holds long text for a zip only in compressed form", () => {
  const text = new FreshText(true);
  for (let turn = 0; turn < 200_000; turn++) text.append(`<w:tr><w:tc><w:p>${turn}</w:p></w:tc></w:tr>`);
  const held = text.finish().reduce((total, piece) => total + (piece.deflated ?? piece).length, 0);
  expect(held).toBeLessThan(text.length / 10);
});

it("combines the checksums of a text's halves wherever it is cut", () => {
  const whole = Buffer.from(numbered(70_000));
  for (const length of [0, 1, 2, 3, 255, 256, 65_535, 65_536, 1_048_575, whole.length]) {
    const [first, second] = [whole.subarray(0, whole.length - length), whole.subarray(whole.length - length)];
    expect(combineCrc(crc32(first), crc32(second), length), `${length} bytes`).toBe(crc32(whole));
  }
});
