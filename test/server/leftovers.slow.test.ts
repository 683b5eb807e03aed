import { beforeAll, beforeEach, expect, test, vi } from "vitest";
import { unavailable } from "../../src/catalog/database/outage.js";
import { KeyStore } from "../../src/catalog/key-store.js";
import { finished, startBatch } from "../generation/batch/batches.js";
import { flakyBucket, refuseWith } from "../support/flaky-bucket.js";
import { hostServer } from "../support/host-server.js";
import { startServer } from "../support/server.js";
import { docx } from "../support/word.js";

const START = 'startBatch(template: "letter", records: [{ name: "Ada" }]) { id }';
let bucket, server;

async function send(key, fields) {
  const headers = { "content-type": "application/json", "idempotency-key": key };
  const body = JSON.stringify({ query: `mutation { ${fields} }` });
  return (await fetch(`${server.url}/graphql`, { method: "POST", headers, body })).json();
}
const batches = async () => (await server.ask("{ batches { nodes { id } } }")).nodes;

beforeAll(async () => {
  bucket = await flakyBucket();
  server = await hostServer(bucket.settings);
  await server.upload("letter", docx("Dear ${name}"));
});
beforeEach(() => void (bucket.disturb = undefined));

test("a retry gets its answer while the bucket is down, and starts no second batch", async () => {
  bucket.disturb = refuseWith(503);
  const first = await send("a", START);
  expect(await send("a", START)).toEqual(first);
  expect(await batches()).toEqual([first.data.startBatch]);
  bucket.disturb = undefined;
  await finished(server, first.data.startBatch);
});

test("a retry goes on from the mutation that an outage stopped", async () => {
  const fields = `${START} generateDocument(template: "letter", data: { name: "Ada" }) { url }`;
  const before = await batches();
  bucket.disturb = refuseWith(503, { "retry-after": "3" });
  for (let tries = 0; tries < 2; tries++)
    expect((await send("b", fields)).errors[0].extensions.code).toBe("UNAVAILABLE");
  bucket.disturb = undefined;
  const [{ data }, again] = await Promise.all([send("b", fields), send("b", fields)]);
  expect(again).toEqual({ data });
  expect((await fetch(data.generateDocument.url)).status).toBe(200);
  expect(await batches()).toEqual([data.startBatch, ...before]);
  await finished(server, data.startBatch);
});

test("a retry gets the field that an outage left out of the answer, and starts no second batch", async () => {
  const fields = `${START.replace("{ id }", "{ id ownerName }")} second: ${START}`;
  const before = await batches();
  const lookUp = vi.spyOn(KeyStore.prototype, "nameOfOwner").mockRejectedValueOnce(unavailable());
  expect(await send("c", fields)).toMatchObject({
    data: null,
    errors: [{ path: ["startBatch", "ownerName"], extensions: { code: "UNAVAILABLE" } }],
  });
  lookUp.mockResolvedValueOnce("shop");
  const answer = await send("c", fields);
  const { startBatch: first, second } = answer.data;
  expect([first.ownerName, answer.errors]).toEqual(["shop", undefined]);
  expect(await send("c", fields)).toEqual(answer);
  expect(await batches()).toEqual([second, { id: first.id }, ...before]);
  for (const batch of [first, second]) await finished(server, batch);
});

test("a cancel during a slow upload leaves no object, though a sweep comes between", async () => {
  const brief = await hostServer({
    ...bucket.settings,
    STORAGE_URL: `${bucket.settings.STORAGE_URL}/brief`,
    DOCUMENT_TTL_SECONDS: "1",
  });
  await brief.upload("letter", docx("Dear ${name}"));
  let letThrough;
  let hasLanded = false;
  bucket.disturb = ({ method, url }, response) => {
    if (method !== "PUT" || !url.includes("/batches/")) return;
    response.on("finish", () => (hasLanded = response.statusCode === 200));
    return new Promise((resolve) => (letThrough = resolve));
  };
  const { id } = await startBatch(brief, "letter", [{ name: "Ada" }]);
  await expect.poll(() => letThrough).toBeDefined();
  await brief.ask(`mutation { cancelBatch(id: "${id}") { state } }`);
  // Once this document's object is gone, a sweep has run since the cancel.
  await brief.generate("letter", { name: "Ada" });
  await expect.poll(() => bucket.count("brief/documents")).toBe(0);
  letThrough();
  await expect.poll(() => hasLanded).toBe(true);
  await expect.poll(() => bucket.count("brief")).toBe(0);
});

test.each([
  ["3HL4kqtJ", 1],
  ["null", 0],
])("a bucket that gives the version %s gets %i warnings at the start", async (version, count) => {
  bucket.disturb = (_request, response) => void response.setHeader("x-amz-version-id", version);
  const started = await startServer(bucket.settings);
  expect(started.logs().filter(({ level, msg }) => level === "warn" && msg.includes("is versioned"))).toHaveLength(
    count,
  );
  await started.kill();
});
