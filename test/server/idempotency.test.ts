import { beforeAll, expect, test } from "vitest";
import { onEachDatabase } from "../support/databases.js";
import { hostServer } from "../support/host-server.js";
import { docx } from "../support/word.js";

const GENERATE = 'generateDocument(template: "letter", data: { name: "Ada" })';

onEachDatabase("an Idempotency-Key", (emptyDatabase) => {
  let one, two;
  async function send(server, key, fields) {
    const headers = { "content-type": "application/json", "idempotency-key": key };
    const body = JSON.stringify({ query: `mutation { ${fields} }` });
    return (await fetch(`${server.url}/graphql`, { method: "POST", headers, body })).json();
  }
  const count = async (list) => (await one.ask(`{ ${list} { totalCount } }`)).totalCount;

  beforeAll(async () => {
    const { dataDir, databaseUrl = "" } = await emptyDatabase();
    one = await hostServer({ DATA_DIR: dataDir, DATABASE_URL: databaseUrl });
    two = await hostServer(one.env);
    await one.upload("letter", docx("Dear ${name}"));
  });

  test("makes one document, on any server, at the same time and after a restart", async () => {
    const fields = `${GENERATE} { id url base64 }`;
    const answers = await Promise.all([one, two, one, two].map((server) => send(server, "a", fields)));
    await two.restart();
    answers.push(await send(two, '"a"', fields));
    expect(answers).toEqual(Array(5).fill({ data: answers[0].data }));
    expect(await count("documents")).toBe(1);
  });

  test("is refused for another request", async () => {
    await send(one, "b", `${GENERATE} { size }`);
    expect((await send(two, "b", `${GENERATE} { sha256 }`)).errors[0].extensions.code).toBe("IDEMPOTENCY_CONFLICT");
  });

  test("is free again after a request that made nothing", async () => {
    const fields = 'generateDocument(template: "later", data: {}) { fileName }';
    expect((await send(one, "c", fields)).errors[0].extensions.code).toBe("NOT_FOUND");
    await one.upload("later", docx("Text"));
    expect(await send(one, "c", fields)).toEqual({ data: { generateDocument: { fileName: "later.docx" } } });
  });

  test("runs what GraphQL would: merged fields once, fragments, and no skipped field", async () => {
    const fields = `a: ${GENERATE} { size } ... { __typename a: ${GENERATE} { id } } b: ${GENERATE} @skip(if: true) { id }`;
    const before = await count("documents");
    const a = { size: expect.any(Number), id: expect.any(String) };
    expect(await send(one, "e", fields)).toEqual({ data: { a, __typename: "Mutation" } });
    expect(await count("documents")).toBe(before + 1);
  });

  test("starts one batch, even when a later mutation of the request fails", async () => {
    const fields =
      'startBatch(template: "letter", records: [{ name: "Ada" }]) { id } generateDocument(template: "none", data: {}) { id }';
    for (const server of [one, two])
      expect((await send(server, "d", fields)).errors[0].extensions.code).toBe("NOT_FOUND");
    expect(await count("batches")).toBe(1);
    await Promise.all([one.stop(), two.stop()]);
  });
});
