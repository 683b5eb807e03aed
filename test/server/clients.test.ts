import { randomBytes } from "node:crypto";
import { Client, fetchExchange } from "@urql/core";
import { getIntrospectionQuery } from "graphql";
import supertest from "supertest";
import { beforeAll, describe, expect, test } from "vitest";
import { hostServer } from "../support/host-server.js";
import { bytesOf, finishedBatch } from "../support/loopback-server.js";
import { readResult } from "../support/read-result.js";
import { docx, docxWith } from "../support/word.js";

const APP = "https://app.example";
const TYPED =
  "mutation ($data: LetterData!, $options: GenerateOptions) { generateLetter(data: $data, options: $options) { base64 } }";
const textOf = ({ base64 }) => readResult(Buffer.from(base64, "base64")).text;
let server;

beforeAll(async () => {
  server = await hostServer({ CORS_ORIGINS: APP });
  await server.upload("letter", docx("Dear ${to.name}"));
});

describe("a query", () => {
  const get = (query) => supertest(server.url).get("/graphql").query({ query });

  test("comes from urql as it is set up by default, by GET", async () => {
    const methods = [];
    const spy = (url, options) => (methods.push(options.method), fetch(url, options));
    const client = new Client({ url: `${server.url}/graphql`, exchanges: [fetchExchange], fetch: spy });
    const { data } = await client.query("query ($name: String!) { template(name: $name) { version } }", {
      name: "letter",
    });
    expect([data, methods]).toEqual([{ template: { version: 1 } }, ["GET"]]);
  });

  test.each(["cross-site", "same-site"])("is refused from a %s page that is not listed", async (site) => {
    await get("{ __typename }").set("sec-fetch-site", site).expect(403);
    await get("{ __typename }").set({ "sec-fetch-site": site, origin: APP }).expect(200);
  });

  test("by GET changes nothing", async () => {
    await get('mutation { deleteTemplate(name: "letter") }').expect(405);
  });

  test("gets a compressed answer, unless that holds a document", async () => {
    const post = (query, variables) =>
      supertest(server.url).post("/graphql").set("accept-encoding", "gzip").send({ query, variables });
    const { body } = await post(getIntrospectionQuery()).expect("content-encoding", "gzip");
    expect(body.data.__schema.queryType.name).toBe("Query");
    const { headers, text } = await post(TYPED, { data: { to: { name: "Ada" } } });
    expect([text.length > 1024, headers["content-encoding"]]).toEqual([true, undefined]);
  });
});

test("a subscription is told what to use", async () => {
  await expect(server.ask("subscription { batch }")).rejects.toMatchObject({
    code: "GRAPHQL_VALIDATION_FAILED",
    message: "There are no subscriptions. Poll the query batch, or set WEBHOOK_URL.",
  });
});

describe("a typed mutation", () => {
  test("takes __typename", async () => {
    const data = { __typename: "Order", to: { __typename: "Person", name: "Ada" } };
    expect(textOf(await server.ask(TYPED, { data }))).toBe("Dear Ada");
  });

  test("drops other keys only with ignoreUnknown", async () => {
    const data = { to: { id: 7, name: "Ada" } };
    expect(textOf(await server.ask(TYPED, { data, options: { ignoreUnknown: true } }))).toBe("Dear Ada");
    await expect(server.ask(TYPED, { data })).rejects.toMatchObject({
      problems: [{ code: "UNKNOWN_FIELD", path: "to.id" }],
    });
  });
});

describe.each(["document", "batch"])("the download of a %s", (kind) => {
  let url, whole, etag;
  beforeAll(async () => {
    await server.upload(
      `large-${kind}`,
      docxWith({ files: { "word/media/noise.png": randomBytes(2.5 * 2 ** 20) } }, "${no}"),
    );
    const made =
      kind === "batch"
        ? finishedBatch(server, "large-batch", [{ no: 1 }, { no: 2 }])
        : server.generate("large-document", { no: 1 });
    ({ url } = await made);
    const response = await fetch(url);
    etag = response.headers.get("etag");
    whole = await bytesOf(response);
    expect(whole.length).toBeGreaterThan(2.5 * 2 ** 20);
  });

  test.each([
    ["100-", 100, undefined],
    ["0-0", 0, 1],
    ["1048570-2097160", 1048570, 2097161],
    ["2097152-", 2097152, undefined],
    ["-30", -30, undefined],
  ])("resumes at %s", async (range, start, end) => {
    const response = await fetch(url, { headers: { range: `bytes=${range}`, "if-range": etag } });
    const first = start < 0 ? whole.length + start : start;
    expect([response.status, response.headers.get("content-range")]).toEqual([
      206,
      `bytes ${first}-${(end ?? whole.length) - 1}/${whole.length}`,
    ]);
    expect((await bytesOf(response)).equals(whole.subarray(start, end))).toBe(true);
  });

  test("answers conditions and ranges that do not apply", async () => {
    const status = async (headers) => (await fetch(url, { method: "HEAD", headers })).status;
    expect(await status({ range: "bytes=5-", "if-range": '"other"' })).toBe(200);
    expect(await status({ range: "bytes=0-1,5-6" })).toBe(200);
    expect(await status({ range: "bytes=99999999-" })).toBe(416);
    expect(await status({ "if-none-match": etag })).toBe(304);
  });
});
