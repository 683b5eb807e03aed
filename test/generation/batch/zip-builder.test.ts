import { buffer } from "node:stream/consumers";
import { Readable } from "node:stream";
import { describe, expect, it } from "vitest";
import yauzl from "yauzl";
import { ZipBuilder } from "../../../src/generation/batch/zip/zip-builder.js";
import { deflate, store } from "../../../src/package/zip/entry.js";
import { entriesOf } from "./batches.js";

const TIME = new Date("2026-03-04T14:30:10Z");
const file = (name, text = name) => ({ name, packed: store(Buffer.from(text)) });
const join = (pieces) =>
  Buffer.concat([...pieces.map(({ content }) => content), ...pieces.map(({ directory }) => directory)]);

function zipOf(files) {
  const zip = new ZipBuilder(TIME);
  const bytes = join([zip.add(files), zip.end()]);
  expect(zip.size).toBe(bytes.length);
  return bytes;
}

describe("ZipBuilder", () => {
  it("stores and deflates files under names in any script, with the batch's time", async () => {
    const bytes = zipOf([
      file("许可证.docx", "a"),
      { name: "Größe.xml", packed: deflate(Buffer.from("b".repeat(99))) },
    ]);
    expect((await entriesOf(bytes)).map(([name, content]) => [name, content.toString()])).toEqual([
      ["许可证.docx", "a"],
      ["Größe.xml", "b".repeat(99)],
    ]);
    const { value: entry } = await (await yauzl.fromBufferPromise(bytes)).eachEntry().next();
    expect(entry.getLastModDate({ timezone: "UTC" })).toEqual(TIME);
  });

  it.each([
    [
      ["a", "a", "a"],
      ["a", "a (2)", "a (3)"],
    ],
    [
      ["Offer", "OFFER"],
      ["Offer", "OFFER (2)"],
    ],
    [
      ["a (2)", "a", "a", "a (3)"],
      ["a (2)", "a", "a (3)", "a (3) (2)"],
    ],
    [
      ["\u00e9", "E\u0301"],
      ["\u00e9", "E\u0301 (2)"],
    ],
    [
      ["Maß", "MASS", "ma\u200css"],
      ["Maß", "MASS (2)", "ma\u200css (3)"],
    ],
    [
      ["$&", "$&"],
      ["$&", "$& (2)"],
    ],
  ])("names %j as %j", async (wanted, given) => {
    const entries = await entriesOf(zipOf(wanted.map((name) => file(`${name}.pdf`))));
    expect(entries.map(([name]) => name)).toEqual(given.map((name) => `${name}.pdf`));
  });

  it("makes the same bytes when it is resumed after any file", () => {
    const files = ["a", "A", "a (3)", "b", "a", "a (2)"].map((name) => file(`${name}.pdf`));
    for (let cut = 1; cut < files.length; cut++) {
      const first = new ZipBuilder(TIME);
      const start = first.add(files.slice(0, cut));
      const second = new ZipBuilder(TIME, first.size);
      second.recall(start.directory);
      expect(join([start, second.add(files.slice(second.count)), second.end()])).toEqual(zipOf(files));
    }
  });

  it("holds more than 65,535 files, even of one name", async () => {
    const zip = await yauzl.fromBufferPromise(zipOf(Array(66_000).fill(file("a.pdf"))));
    let last;
    for await (last of zip.eachEntry());
    expect([zip.entryCount, last.fileName]).toEqual([66_000, "a (66000).pdf"]);
  });

  it("places files beyond 4 GB", async () => {
    const GAP = 5 * 2 ** 30;
    const builder = new ZipBuilder(TIME, GAP);
    const tail = join([builder.add([file("a.pdf"), file("b.pdf")]), builder.end()]);
    const reader = new yauzl.RandomAccessReader();
    reader._readStreamForRange = (start, end) => {
      const zeros = Buffer.alloc(Math.max(0, GAP - start));
      return Readable.from([Buffer.concat([zeros, tail.subarray(Math.max(0, start - GAP), end - GAP)])]);
    };
    const zip = await yauzl.fromRandomAccessReaderPromise(reader, builder.size);
    const texts = [];
    for await (const entry of zip.eachEntry()) texts.push(String(await buffer(await zip.openReadStreamPromise(entry))));
    expect(texts).toEqual(["a.pdf", "b.pdf"]);
  });
});
