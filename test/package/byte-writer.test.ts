import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { ByteWriter, EncodedText } from "../../src/package/zip/byte-writer.js";
import { splice, unpack } from "../../src/package/zip/splice.js";

test("pieces of any kind and length come out as their text", async () => {
  const writer = new ByteWriter();
  const texts = ["", "a", "Zoë 😀", "x".repeat(65), "ü".repeat(300_000)];
  const numbers = [0, 9, 10, 1_048_576, 2 ** 31 - 1, 2 ** 31, -1, -0, 0.25, 1e21];
  const markup = new EncodedText('<c é="1">');
  let expected = "";
  for (let turn = 0; turn < 40_000; turn++) {
    const text = texts[turn % (turn < 10 ? 5 : 4)]!;
    const number = numbers[turn % numbers.length]!;
    writer.encoded(markup);
    writer.text(text);
    writer.number(number);
    expected += `<c é="1">${text}${number}`;
  }
  writer.encoded(new EncodedText(texts[4]!));
  const bytes = Buffer.from(expected + texts[4]);
  expect(writer.length).toBe(bytes.length);
  const packed = await splice(writer.finish());
  expect(unpack(packed).equals(bytes)).toBe(true);
  expect(packed.crc).toBe(crc32(bytes));
});
