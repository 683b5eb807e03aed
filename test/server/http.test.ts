import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { serverAudits } from "graphql-http";
import supertest from "supertest";
import { beforeAll, describe, expect, test } from "vitest";
import { hostServer } from "../support/host-server.js";
import { openPost, refusal } from "../support/http.js";
import { eventually } from "../support/server.js";
import { docx } from "../support/word.js";

const PUBLIC_URL = "https://docs.example/gate";
const QUERY = '{"query":"{__typename}"}';
const ANSWER = { data: { __typename: "Query" } };
const KB = 1024;
let server;
const get = (path) => supertest(server.url).get(path.replace(PUBLIC_URL, ""));

function send(body, headers = {}) {
  const { sending, answer } = openPost(server, headers);
  sending.end(body);
  return answer;
}

beforeAll(async () => {
  server = await hostServer({ PUBLIC_URL, MAX_REQUEST_BYTES: "256KB", MAX_BUFFERED_REQUEST_BYTES: "300KB" });
  await server.upload("letter", docx("${name}"));
  await server.upload("long", docx("<#list 1..n as line>", "A line of text", "</#list>"));
});

test("the MUST audits of graphql-http pass", async () => {
  const audits = serverAudits({ url: `${server.url}/graphql` }).filter(({ name }) => name.startsWith("MUST"));
  const results = await Promise.all(audits.map(({ fn }) => fn()));
  expect(results.length).toBeGreaterThan(10);
  expect(results.filter(({ status }) => status !== "ok").map(({ name, reason }) => [name, reason])).toEqual([]);
});

test("pipelined requests are let go when their client leaves", async () => {
  const inFlight = async () => Number(/^docgate_http_requests_in_flight (\d+)/m.exec((await get("/metrics")).text)[1]);
  const { url } = await server.generate("long", { n: 20_000 }, { format: "WORD_XML", select: "url" });
  // The client reads nothing, so the later requests wait behind the first.
  const socket = connect(new URL(server.url).port, "127.0.0.1").pause();
  socket.write(`GET ${url.replace(PUBLIC_URL, "")} HTTP/1.1\r\nHost: localhost\r\n\r\n`.repeat(20));
  await eventually(async () => (await inFlight()) > 5);
  socket.destroy();
  await eventually(async () => (await inFlight()) === 1, "the requests to end");
});

describe("a request's body", () => {
  const TOO_LARGE = refusal("LIMIT_EXCEEDED", "The request is too large: MAX_REQUEST_BYTES is 262144.");

  test.each([
    ["at the limit", QUERY.padEnd(256 * KB), {}],
    ["with a byte-order mark", `\uFEFF${QUERY}`, {}],
    ["compressed", gzipSync(QUERY), { "content-encoding": "gzip" }],
    ["in ASCII under another charset", QUERY, { "content-type": "application/json; charset=ISO-8859-1" }],
  ])("is read %s", async (_, body, headers) => {
    expect(await send(body, headers)).toMatchObject({ status: 200, json: ANSWER });
  });

  test.each([
    ["as announced", Buffer.alloc(8192 * KB), { "content-length": 8192 * KB }],
    ["in chunks of no announced length", QUERY.padEnd(256 * KB + 1), {}],
    ["once inflated", gzipSync(Buffer.alloc(8192 * KB)), { "content-encoding": "gzip" }],
  ])("is refused when too large %s", async (_, body, headers) => {
    expect(await send(body, headers)).toMatchObject({ status: 413, json: TOO_LARGE });
  });

  test.each([
    ["{", {}, 400, "The request's body is not valid JSON."],
    ["", {}, 400, "The request's body is not valid JSON."],
    [Buffer.from('"ü"', "latin1"), {}, 400, "Send the request as UTF-8."],
    [QUERY, { "content-encoding": "gzip" }, 400, "The body does not match its Content-Encoding."],
    [QUERY, { "content-encoding": "br" }, 415, "Content-Encoding must be gzip or deflate, or be left out."],
    [QUERY, { "content-type": "text/plain" }, 415, 'Send the request with "Content-Type: application/json".'],
  ])("that cannot be read gets the reason (%#)", async (body, headers, status, message) => {
    expect(await send(body, headers)).toMatchObject({ status, json: refusal("BAD_REQUEST", message) });
  });

  test("is asked for only when it will be taken", async () => {
    const small = openPost(server, { expect: "100-continue", "content-length": QUERY.length });
    small.sending.on("continue", () => small.sending.end(QUERY));
    expect(await small.answer).toMatchObject({ status: 200, json: ANSWER });
    const large = openPost(server, { expect: "100-continue", "content-length": 1024 * KB });
    expect(await large.answer).toMatchObject({ status: 413, json: TOO_LARGE });
    large.sending.destroy();
  });

  test("that is large waits for no room, and gives its room back when the client leaves", async () => {
    const large = QUERY.padEnd(200 * KB);
    const stalled = [];
    const busy = await eventually(async () => {
      const { sending, answer } = openPost(server);
      answer.catch(() => {});
      sending.write(large);
      stalled.push(sending);
      const reply = await send(large);
      return reply.status === 503 && reply;
    });
    const message =
      "The server holds too many large requests (MAX_BUFFERED_REQUEST_BYTES is 307200). Try again shortly.";
    expect(busy).toMatchObject({ json: refusal("BUSY", message), headers: { "retry-after": "1" } });
    expect(await send(QUERY)).toMatchObject({ status: 200 });
    for (const sending of stalled) sending.destroy();
    await eventually(async () => (await send(large)).status === 200);
  });

  test("keeps every digit of a long number", async () => {
    const query =
      'mutation ($data: JSON!) { generateDocument(template: "letter", data: $data, options: {format: WORD_XML}) { base64 } }';
    const { json } = await send(
      `{"query": ${JSON.stringify(query)}, "variables": {"data": {"name": 12345678901234567891}}}`,
    );
    expect(Buffer.from(json.data.generateDocument.base64, "base64").toString()).toContain(">12345678901234567891<");
  });
});

describe("a download", () => {
  test.each([
    ["Letter 1", 'attachment; filename="Letter 1.docx"'],
    ["Größe", "attachment; filename=\"Grosse.docx\"; filename*=UTF-8''Gr%C3%B6%C3%9Fe.docx"],
    ["合同", "attachment; filename=\"HeTong.docx\"; filename*=UTF-8''%E5%90%88%E5%90%8C.docx"],
    ["½ of 50%25", "attachment; filename=\"1_2 of 50_25.docx\"; filename*=UTF-8''%C2%BD%20of%2050%2525.docx"],
    ['a"\r\nb/c', 'attachment; filename="a_ b_c.docx"'],
  ])("named %j is saved under that name", async (fileName, disposition) => {
    const { url, base64 } = await server.generate("letter", { name: "x" }, { fileName });
    expect(url.startsWith(`${PUBLIC_URL}/documents/`)).toBe(true);
    const { body, headers } = await get(url).responseType("blob").expect(200);
    expect(body.toString("base64")).toBe(base64);
    expect(headers).toMatchObject({
      "content-disposition": disposition,
      "content-type": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
      "x-content-type-options": "nosniff",
    });
  });

  test.each([
    ["no signature", (url) => url.replace(/&signature=.*/, "")],
    ["a shortened signature", (url) => url.slice(0, -1)],
    ["a later expiry", (url) => url.replace("expires=", "expires=9")],
    ["another route", (url) => url.replace("/documents/", "/batches/")],
  ])("is refused with %s", async (_, change) => {
    const { url } = await server.generate("letter", { name: "x" });
    await get(change(url)).expect(403, refusal("FORBIDDEN", "This link has expired, or was changed or cut short."));
  });

  test("of a batch is its zip", async () => {
    const { id } = await server.ask(
      'mutation { startBatch(template: "letter", records: [{name: "a"}, {name: "b"}]) { id } }',
    );
    const url = await eventually(
      async () => (await server.ask("query ($id: ID!) { batch(id: $id) { url } }", { id })).url,
    );
    const { body } = await get(url).responseType("blob").expect("content-type", "application/zip");
    expect(Object.keys(unzipSync(body))).toHaveLength(2);
  });
});

describe("the pages", () => {
  test.each([
    ["/", /docgate/i],
    ["/graphql", /graphiql/i],
  ])("%s comes with its assets and a policy that allows no other origin", async (path, content) => {
    const { text, headers } = await get(path)
      .accept("text/html")
      .expect(200, content)
      .expect("cache-control", "no-cache");
    expect(headers["content-security-policy"]).toMatch(/^default-src 'none';script-src 'self';/);
    await get(/\/assets\/[^"]+/.exec(text)[0])
      .expect(200)
      .expect("cache-control", /immutable/);
  });

  test("/graphql/ leads to /graphql", () =>
    get("/graphql/?query=x").expect(308).expect("location", "../graphql?query=x"));

  test.each(["/nothing", "/assets/nothing.js", "/assets/..%2F..%2Fcli%2Fmain.js"])("%s is not found", (path) =>
    get(path).expect(404, refusal("NOT_FOUND", "Nothing is served here. The API is at /graphql.")),
  );

  test("a URL that cannot be decoded gets no stack trace", () =>
    get("/documents/%E0/x").expect(400, refusal("BAD_REQUEST", "The URL or a header cannot be used.")));
});
