import { createReadStream, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { openCatalog } from "../../src/catalog/catalog.js";
import { exportCatalog } from "../../src/catalog/transfer/export-catalog.js";
import { importCatalog } from "../../src/catalog/transfer/import-catalog.js";
import { startApi } from "../support/api.js";
import { onEachDatabase, useSqlite } from "../support/databases.js";
import { docx } from "../support/word.js";

// Release 1.0 wrote these files. Every later release must open them, so they are never written again.
const frozen = (name) => new URL(`format-1/${name}`, import.meta.url);
const EXPORT = readFileSync(frozen("export.jsonl"), "utf8");

// The first line names the format, and the last is a checksum.
const entriesOf = (lines) => lines.trimEnd().split("\n").slice(1, -1);

async function start(database) {
  const api = await startApi(database);
  onTestFinished(() => api.close());
  return api;
}

async function open(database) {
  const catalog = await openCatalog(database);
  onTestFinished(() => catalog.close());
  return catalog;
}

async function expectFrozenContent(api) {
  const data = { "my-name": "Ada", size: "Large" };
  expect(await api.text("letter", data, { version: 1 })).toBe("Dear Ada: Large\nTerms 1");
  expect(await api.text("letter", data)).toBe("Hello Ada: Large\nTerms 2");
  expect(await api.text("letter", { ...data, ort: "Köln" }, { locale: "de-CH" })).toBe("Hallo Ada in Köln");
  const typed =
    'mutation($size: LetterData_size!) { generateLetter(data: { my_name: "A", size: $size }) { fileName } }';
  expect(await api.ask(typed, { size: "Large" })).toEqual({ fileName: "letter.docx" });
  expect(await api.catalog.keys.findByHash("live")).toMatchObject({ role: "generate", templates: ["letter"] });
  expect(await api.catalog.keys.findByHash("revoked")).toBeUndefined();
}

onEachDatabase("an export of format 1", (emptyDatabase) => {
  it("imports with its versions, locales, pins and keys, and exports alike", async () => {
    const api = await start(await emptyDatabase());
    const pieces = createReadStream(frozen("export.jsonl"), { highWaterMark: 7 });
    expect(await importCatalog(api.catalog, pieces)).toEqual({ templates: 2, versions: 5, keys: 2 });
    await expectFrozenContent(api);
    expect(entriesOf(await text(exportCatalog(api.catalog)))).toEqual(entriesOf(EXPORT));
  });

  it("adds nothing the second time, and revives no key", async () => {
    const catalog = await open(await emptyDatabase());
    await importCatalog(catalog, [EXPORT]);
    await catalog.keys.revoke((await catalog.keys.findByHash("live")).id);
    expect(await importCatalog(catalog, [EXPORT])).toEqual({ templates: 0, versions: 0, keys: 0 });
    expect(await catalog.keys.findByHash("live")).toBeUndefined();
  });

  it("is refused whole when the catalog has another history under one of its names", async () => {
    const api = await start(await emptyDatabase());
    await api.upload("letter", docx("Another"));
    await expect(importCatalog(api.catalog, [EXPORT])).rejects.toThrow(
      'The catalog already has a different version 1 of "letter". Delete that template or import into an empty catalog. Nothing was imported.',
    );
    expect((await api.catalog.templates.list()).map(({ name }) => name)).toEqual(["letter"]);
  });

  it("is refused whole when it is damaged", async () => {
    const catalog = await open(await emptyDatabase());
    const lines = EXPORT.trimEnd().split("\n");
    const damaged = (cause) => `The export is damaged: ${cause}. Nothing was imported.`;
    const mismatch = damaged("its content does not match its checksum");
    const cases = [
      ["", "This is not a file that docgate export wrote."],
      ['{"name": "data"}', "This is not a file that docgate export wrote."],
      [lines.slice(0, -1).join("\n"), damaged("its end is missing")],
      [EXPORT.slice(0, -10), damaged(`line ${lines.length} is cut off or not JSON`)],
      [EXPORT + EXPORT, damaged(`line ${lines.length + 1} follows its end`)],
      [lines.toSpliced(1, 1).join("\n"), mismatch],
      [EXPORT.replace('"version":1', '"version":"one"'), mismatch],
      [
        EXPORT.replace('"formatVersion":1', '"formatVersion":4'),
        "This export was written by a newer release of docgate (it has format 4, and this release reads format 3). Upgrade docgate to open it.",
      ],
    ];
    for (const [content, message] of cases)
      await expect(importCatalog(catalog, [content])).rejects.toMatchObject({ message });
    expect([await catalog.templates.list(), await catalog.keys.any()]).toEqual([[], false]);
  });
});

describe("format 1", () => {
  const emptyDatabase = useSqlite();

  it.each([
    ["a byte-order mark and CRLF", Buffer.from(`\uFEFF${EXPORT.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\uFEFF${EXPORT}`, "utf16le")],
    ["blank lines and no last line feed", Buffer.from(EXPORT.trimEnd().replaceAll("\n", "\n\n"))],
  ])("imports when saved with %s", async (_, bytes) => {
    const catalog = await open(await emptyDatabase());
    await importCatalog(catalog, [bytes]);
    expect(entriesOf(await text(exportCatalog(catalog)))).toEqual(entriesOf(EXPORT));
  });

  it("is not imported from an input that fails, and the database is not blamed", async () => {
    async function* interrupted() {
      yield EXPORT.slice(0, -100);
      throw Object.assign(new Error("read ECONNRESET"), { code: "ECONNRESET" });
    }
    const catalog = await open(await emptyDatabase());
    await expect(importCatalog(catalog, interrupted())).rejects.toThrow(
      "The export cannot be read: read ECONNRESET. Nothing was imported.",
    );
    expect(await catalog.templates.list()).toEqual([]);
  });

  it("opens as a SQLite file, with its documents and links", async () => {
    const database = await emptyDatabase();
    writeFileSync(join(database.dataDir, "catalog.db"), gunzipSync(readFileSync(frozen("catalog.db.gz"))));
    const api = await start(database);
    await expectFrozenContent(api);
    const link = new URL(readFileSync(frozen("link.txt"), "utf8"));
    const id = link.pathname.split("/")[2];
    expect(api.generation.links.verify("documents", id, ...link.searchParams.values())).toBe(true);
    expect(await api.ask(`{ document(id: "${id}") { fileName template { version } } }`)).toEqual({
      fileName: "terms.docx",
      template: { version: 2 },
    });
  });
});
