import { crc32 } from "node:zlib";
import { describe, expect, it } from "vitest";
import { fromBufferPromise } from "yauzl";
import { compile } from "../../../../src/index.js";
import { readResult, unzip } from "../../../support/read-result.js";
import { blocks, docx, table, word2003 } from "../../../support/word.js";

const BODY = [table(["${first_text}"]), "Between", table(["${second_text}"])];
const texts = (word) => Array.from({ length: 1500 }, (_, index) => `${word} ${index} ${"é😀&".repeat(40)}`);
const dataOf = (word) => ({
  first: texts(word).map((text) => ({ text })),
  second: texts(`${word} again`).map((text) => ({ text })),
});
const rowsOf = (word) => [...texts(word), ...texts(`${word} again`)].map((text) => [text]);

describe("a document of several shares", () => {
  it.each([
    [".docx", "DOCX", docx(...BODY)],
    [".docx", "WORD_XML", docx(...BODY)],
    ["Word 2003", "DOCX", word2003(blocks(BODY))],
    ["Word 2003", "WORD_XML", word2003(blocks(BODY))],
  ])("from %s as %s is whole, also beside another in the making", async (_, format, file) => {
    const template = await compile(file);
    const words = ["one", "two"];
    const documents = await Promise.all(words.map((word) => template.render(dataOf(word), { format })));
    expect(documents.map((bytes) => readResult(bytes).rows)).toEqual(words.map(rowsOf));
  });

  it("states the size and checksum of every part", async () => {
    const bytes = await (await compile(docx(...BODY))).render(dataOf("one"));
    const stated = [];
    for await (const entry of (await fromBufferPromise(bytes)).eachEntry())
      stated.push([entry.fileName, entry.uncompressedSize, entry.crc32]);
    expect(stated).toEqual(Object.entries(unzip(bytes)).map(([name, part]) => [name, part.length, crc32(part)]));
  });
});
