import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { decode, decodeChunks } from "../../src/text/decode.js";

async function decodeByteByByte(bytes, encoding) {
  async function* single() {
    for (const byte of bytes) yield Uint8Array.of(byte);
  }
  const chunks = [];
  for await (const chunk of decodeChunks(single(), encoding)) chunks.push(chunk);
  expect(chunks.filter((chunk) => /\p{Cs}/u.test(chunk))).toEqual([]);
  return chunks.join("");
}

describe("bytes become the same text, whole or as a stream", () => {
  test.each([
    ["utf-8", true],
    ["utf-8", false],
    ["utf-16le", true],
    ["utf-16le", false],
    ["utf-16be", true],
    ["utf-16be", false],
    ["utf-32le", true],
    ["utf-32be", true],
  ])("in %s, with a byte-order mark: %s", async (encoding, addBOM) => {
    for (const text of ["#Größe 😀 東京", "a", ""]) {
      const bytes = iconv.encode(text, encoding, { addBOM });
      expect(decode(bytes)).toBe(text);
      expect(await decodeByteByByte(bytes)).toBe(text);
    }
  });

  test.each([
    ["ISO-8859-1", "4d fc 20 80", "Mü €"],
    ["gb2312", "d6 d0 95 32 82 36", "中𠀀"],
    ["cp850", "4b 94 6c 6e", "Köln"],
    ["macintosh", "4b 9a 20 db", "Kö ¤"],
  ])("in the named encoding %s", async (encoding, hex, text) => {
    const bytes = Buffer.from(hex.replaceAll(" ", ""), "hex");
    expect(decode(bytes, encoding)).toBe(text);
    expect(await decodeByteByByte(bytes, encoding)).toBe(text);
  });
});
