import { randomBytes } from "node:crypto";
import { AwsClient } from "aws4fetch";
import { unzipSync } from "fflate";
import S3rver from "s3rver";
import { beforeAll, expect, test } from "vitest";
import { afterFile } from "../support/clean-up.js";
import { folderWith } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { bytesOf, finishedBatch } from "../support/loopback-server.js";
import { docxWith } from "../support/word.js";

const KEYS = { AWS_ACCESS_KEY_ID: "S3RVER", AWS_SECRET_ACCESS_KEY: "S3RVER" };
const LARGE = docxWith({ files: { "word/media/noise.png": randomBytes(2.5 * 2 ** 20) } }, "${no}");
let endpoint;
const written = [];

async function objectsIn(folder) {
  const client = new AwsClient({ accessKeyId: "S3RVER", secretAccessKey: "S3RVER", service: "s3" });
  const listing = await (await client.fetch(`${endpoint}/files?prefix=${folder}`)).text();
  return listing.match(/<Key>/g)?.length ?? 0;
}

beforeAll(async () => {
  const s3 = new S3rver({
    address: "127.0.0.1",
    port: 0,
    silent: true,
    directory: folderWith(),
    configureBuckets: [{ name: "files" }],
  });
  s3.on("event", ({ Records: [{ s3 }] }) => written.push(s3.object.key));
  endpoint = `http://127.0.0.1:${(await s3.run()).port}`;
  afterFile(() => (s3.httpServer.closeAllConnections(), s3.close()));
});

test("new files go to the bucket, and those in the database still download", async () => {
  const before = await hostServer();
  await before.upload("large", LARGE);
  const old = await before.generate("large", { no: 1 });
  const oldZip = await finishedBatch(before, "large", [{ no: 1 }, { no: 2 }]);
  await before.stop();

  const server = await hostServer({ ...before.env, ...KEYS, STORAGE_URL: `${endpoint}/files/kept` });
  const download = (url, headers) => bytesOf(fetch(url.replace(before.url, server.url), { headers }));
  const fresh = await server.generate("large", { no: 2 }, { select: "id url base64" });
  const zip = await finishedBatch(server, "large", [{ no: 1 }, { no: 2 }]);
  expect([await objectsIn("kept/documents"), (await objectsIn("kept/batches")) > 1]).toEqual([1, true]);
  for (const { url, base64 } of [old, fresh]) expect((await download(url)).toString("base64") === base64).toBe(true);
  for (const { url } of [oldZip, zip]) expect(Object.keys(unzipSync(await download(url)))).toHaveLength(2);
  for (const { url } of [fresh, zip]) {
    const part = await download(url, { range: "bytes=2200000-2300000" });
    expect(part.equals((await download(url)).subarray(2200000, 2300001))).toBe(true);
  }

  const withoutBucket = await before.restart();
  expect((await fetch(fresh.url.replace(server.url, withoutBucket.url))).status).toBe(503);
  await server.ask(`mutation { deleteDocument(id: "${fresh.id}") }`);
  await server.restart();
  await expect.poll(() => objectsIn("kept/documents")).toBe(0);
});

test("expiry deletes the objects", async () => {
  const server = await hostServer({ ...KEYS, STORAGE_URL: `${endpoint}/files/brief`, DOCUMENT_TTL_SECONDS: "2" });
  await server.upload("large", LARGE);
  await finishedBatch(server, "large", [{ no: 1 }]);
  await server.generate("large", { no: 1 });
  expect(written.join()).toMatch(/brief\/batches.*brief\/documents/);
  await expect.poll(() => objectsIn("brief")).toBe(0);
});

test.each([
  ["missing", KEYS, "404 (NoSuchBucket)"],
  ["files", { ...KEYS, AWS_ACCESS_KEY_ID: "other" }, "403 (InvalidAccessKeyId)"],
])("a bucket that cannot be used stops the start (%#)", async (bucket, keys, cause) => {
  await expect(hostServer({ ...keys, STORAGE_URL: `${endpoint}/${bucket}` })).rejects.toThrow(
    `The bucket at STORAGE_URL answered PUT with ${cause}.`,
  );
});
