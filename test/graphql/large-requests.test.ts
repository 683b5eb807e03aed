import { randomBytes } from "node:crypto";
import { buildSchema, getIntrospectionQuery, graphql, graphqlSync } from "graphql";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { paceIntrospection } from "../../src/graphql/pace-introspection.js";
import { parseJsonBody } from "../../src/http/request/sliced-json.js";
import { finished } from "../generation/batch/batches.js";
import { refusal, startApi } from "../support/api.js";
import { useSqlite } from "../support/databases.js";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { docx, docxWith } from "../support/word.js";

const START_BATCH = 'mutation ($records: [JSON!]) { startBatch(template: "sum", records: $records) { id total } }';

describe("large data", () => {
  const emptyDatabase = useSqlite();
  let api;
  beforeAll(async () => {
    api = await startApi(await emptyDatabase(), { batches: {} });
    await api.upload("sum", docx("${name} ${(n + 1)?c}"));
  });
  afterAll(() => api.close());

  /** Asks with variables that are parsed as large ones are. `texts` names what went to a worker as JSON text. */
  async function askLarge(query, json) {
    const variables = await parseJsonBody(Buffer.from(json), { requestValues: 100, requestDepth: 10 }, 8);
    const run = vi.spyOn(api.generation.pool, "run");
    const answer = await api.ask(query, variables);
    const texts = run.mock.calls[0][1].input.texts.map(([name]) => name);
    run.mockRestore();
    return { ...answer, texts };
  }

  it.each([
    'mutation ($data: JSON!) { generateDocument(template: "sum", data: $data) { base64 } }',
    "mutation ($data: SumData!) { generateSum(data: $data) { base64 } }",
  ])("goes to a worker as text, with every digit: %s", async (query) => {
    const { base64, texts } = await askLarge(query, '{"data": {"name": "Zoë", "n": 12345678901234567890}}');
    expect(readResult(Buffer.from(base64, "base64")).text).toBe("Zoë 12345678901234567891");
    expect(texts).toEqual(["data"]);
  });

  it("goes to a worker as text when it is the records of a batch", async () => {
    const batch = await askLarge(START_BATCH, '{"records": [{"name": "a", "n": 1}, {"name": "b", "n": 2}]}');
    expect(batch.texts).toEqual(["source"]);
    expect(await finished(api, batch)).toMatchObject({ state: "DONE", done: 2 });
  });

  it("leaves records the rules of a GraphQL list", async () => {
    expect(await api.ask(START_BATCH, { records: { name: "a", n: 1 } })).toMatchObject({ total: 1 });
    expect(await refusal(api.ask(START_BATCH, { records: [{}, null] }))).toMatchObject({
      code: "INVALID_DATA",
      message: "[1]: The type JSON! needs a value.",
    });
  });

  it.each([
    [{ timeZone: "Mars" }, 'The time zone "Mars" is not an IANA name such as "Europe/Berlin".'],
    [{ locale: "?" }, 'The locale "?" is not a language tag such as "en-US" or "de".'],
  ])("validateData lists the wrong option %j", async (options, message) => {
    const query = `query ($options: GenerateOptions) {
      validateData(template: "sum", data: { name: "a", n: 1 }, options: $options) { message } }`;
    expect(await api.ask(query, { options })).toEqual([{ message }]);
  });
});

it("sends large files whole, however many an answer holds", async () => {
  const server = await hostServer();
  const file = docxWith({ files: { "word/media/noise.png": randomBytes(2_000_000) } }, "Fixed");
  await server.upload("large", file);
  const { template } = await server.generate("large", {}, { select: "template { file }" });
  expect(template.file === file.toString("base64")).toBe(true);

  const select = "id url base64 fileName again: base64";
  const { id, url, base64, fileName, again } = await server.generate("large", {}, { select, fileName: "合同" });
  const stored = await server.ask("query ($id: ID!) { document(id: $id) { base64 } }", { id });
  const downloaded = Buffer.from(await (await fetch(url)).arrayBuffer()).toString("base64");
  expect([base64, again, stored.base64].map((text) => text === downloaded)).toEqual([true, true, true]);
  expect([fileName, readResult(Buffer.from(base64, "base64")).text]).toEqual(["合同.docx", "Fixed"]);
});

it("lists a large schema in turns, and gives what graphql gives at once", async () => {
  const names = Array.from({ length: 500 }, (_, index) => `T${index}`);
  const types = names.map((name) => `type ${name} { a: Int }`).join(" ");
  const schema = buildSchema(`${types} type Query { ${names.map((name) => `get${name}: ${name}`)} }`);
  const request = { schema, source: getIntrospectionQuery() };
  const contextValue = {};
  paceIntrospection(contextValue);

  let [turns, answer] = [0, undefined];
  graphql({ ...request, contextValue }).then((result) => (answer = result));
  for (; !answer; turns++) await new Promise(setImmediate);
  expect(turns).toBeGreaterThanOrEqual(20);
  expect(answer).toEqual(graphqlSync(request));
});
