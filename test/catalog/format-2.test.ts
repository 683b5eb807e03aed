import { createHash, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { exportCatalog } from "../../src/catalog/transfer/export-catalog.js";
import { importCatalog } from "../../src/catalog/transfer/import-catalog.js";
import { readWorkbook } from "../formats/excel/read-workbook.js";
import { readDeck } from "../formats/powerpoint/read-deck.js";
import { startApi } from "../support/api.js";
import { folderWith } from "../support/cli.js";
import { onEachDatabase } from "../support/databases.js";
import { hostServer } from "../support/host-server.js";
import { bytesOf, serveOnLoopback } from "../support/loopback-server.js";
import { readResult, unzip } from "../support/read-result.js";

// Release 5a3cdd2 wrote these files. Every later release must open them, so they are never written again.
// Its server was killed during a batch, while its webhook was failing. answers.json has what it told its callers.
const frozen = (name) => readFileSync(new URL(`format-2/${name}`, import.meta.url));
const EXPORT = frozen("export.jsonl").toString();
const { keys, document, finishedBatch, unfinishedBatch, versions } = JSON.parse(frozen("answers.json").toString());

/** What each version gives with the data that it took. */
const RESULTS = {
  "terms 1": ["Terms 1"],
  "terms 2": ["Terms 2"],
  "letter 1": ["Dear Ada: ☐Small; ☑Large;", "Terms 1"],
  "letter 2": ["Hello Ada: ☑Small; ☐Large;", "Terms 2"],
  "letter 3": ["Hallo Ada in Köln"],
  "order 1": ["Nut", "1.50", "Bolt", "2.00", ""],
  "word-2003 1": ["Old Ada"],
  "flat 1": ["Flat Ada"],
  "edited 1": ["Nut", "Nut"],
  "as-freemarker 1": ["A & B"],
  "ledger 1": [
    ["Nut", 1.5],
    ["Bolt", 2],
    ["Total", 3.5],
  ],
  // A new upload may read these two otherwise. These versions must go on taking a Boolean and an unknown argument.
  "ticks 1": [[expect.stringMatching(/☑ Yes; .* No$/)]],
  "merged 1": [["Nut"]],
  "deck 1": ["Nut|1.50", "Bolt|2.00"],
};

const READERS = {
  DOCX: (bytes) => readResult(bytes).paragraphs,
  WORD_XML: (bytes) => readResult(bytes).paragraphs,
  XLSX: (bytes) => readWorkbook(bytes).rows,
  PPTX: (bytes) => readDeck(bytes).texts,
};

const TEMPLATE = `query ($name: String!, $version: Int) { template(name: $name, version: $version) {
  name version locale title description defaultFormat asFreeMarker includes { name version }
  settings { path kind label default min } fields { path graphqlName kind required options { value } } } }`;

async function expectFrozenTemplates(client) {
  const results = {};
  for (const { template, data } of versions) {
    const { name, version, defaultFormat } = template;
    expect(await client.ask(TEMPLATE, { name, version })).toEqual(template);
    const { base64 } = await client.generate(name, data, { version });
    results[`${name} ${version}`] = READERS[defaultFormat](Buffer.from(base64, "base64"));
  }
  expect(results).toEqual(RESULTS);

  const letter = '{ template(name: "letter", locale: "de-CH") { version dataSet(name: "Ada") { data } } }';
  expect(await client.ask(letter)).toEqual({ version: 3, dataSet: { data: { name: "Ada", size: ["Large"] } } });
  expect(await client.ask("mutation { generateTicks(data: { x: false }) { fileName } }")).toEqual({
    fileName: "ticks.xlsx",
  });
}

onEachDatabase("an export of format 2", (emptyDatabase) => {
  it("imports whole, generates from every version, and exports alike", async () => {
    const api = await startApi(await emptyDatabase());
    onTestFinished(() => api.close());
    expect(await importCatalog(api.catalog, [EXPORT])).toMatchObject({ templates: 11, versions: 14, keys: 3 });
    await expectFrozenTemplates(api);
    // The first line names the format, and the last is a checksum.
    const entriesOf = (lines) =>
      lines
        .trimEnd()
        .split("\n")
        .slice(1, -1)
        .map((line) => JSON.parse(line));
    expect(entriesOf(await text(exportCatalog(api.catalog)))).toMatchObject(entriesOf(EXPORT));
  });
});

describe("a SQLite catalog of format 2", () => {
  const events = [];
  let server;

  beforeAll(async () => {
    server = await hostServer({
      DATA_DIR: folderWith({ "catalog.db": gunzipSync(frozen("catalog.db.gz")) }),
      ADMIN_KEY: randomBytes(32).toString("base64url"),
      WEBHOOK_SECRET: randomBytes(32).toString("base64"),
      WEBHOOK_URL: await serveOnLoopback(async (request, response) => {
        events.push(JSON.parse(await text(request)));
        response.writeHead(204).end();
      }),
    });
  });

  const download = (link) => bytesOf(fetch(new URL(link, server.url)));
  const textsIn = (archive) => Object.values(unzip(archive)).map((file) => readResult(file).text);

  it("generates from every version", () => expectFrozenTemplates(server));

  it("keeps each key's rights", async () => {
    const list = (key) => server.ask("{ templates { nodes { name } } }", {}, key);
    expect((await list(keys.admin)).nodes).toHaveLength(11);
    expect((await list(keys.shop)).nodes).toEqual([{ name: "letter" }]);
    await expect(list(keys.revoked)).rejects.toMatchObject({ status: 401 });
  });

  it("serves its document and its finished batch by their old links", async () => {
    expect(
      createHash("sha256")
        .update(await download(document.link))
        .digest("hex"),
    ).toBe(document.sha256);
    expect(
      await server.ask(`{ document(id: "${document.id}") { template { name version } } }`, {}, keys.admin),
    ).toEqual({
      template: { name: "letter", version: 2 },
    });
    expect(textsIn(await download(finishedBatch.link))).toEqual(["Old Ada", "Old Bob"]);
  });

  it("ends its unfinished batch", async () => {
    const batch = () => server.ask(`{ batch(id: "${unfinishedBatch.id}") { state url } }`, {}, keys.admin);
    await expect.poll(batch).toMatchObject({ state: "DONE" });
    const expected = Array.from({ length: 200 }, (_, index) => `Old N${index + 1}`);
    expect(textsIn(await download((await batch()).url))).toEqual(expected);
  });

  it("sends its unsent event", async () => {
    const sent = () => events.find(({ data }) => data.id === finishedBatch.id);
    await expect.poll(sent).toMatchObject({ type: "batch.done", data: { template: "word-2003", total: 2 } });
  });
});
