import { once } from "node:events";
import { connect } from "node:net";
import supertest from "supertest";
import { expect, test } from "vitest";
import { docgate, folderWith } from "../support/cli.js";
import { openPost } from "../support/http.js";
import { expectDownloads, startLoad } from "../support/load.js";
import { needsSignals } from "../support/platform.js";
import { eventually, startServer } from "../support/server.js";
import { docx } from "../support/word.js";

const NAMES = "{ templates { nodes { name } } }";
const names = async (server) => (await server.ask(NAMES)).nodes.map(({ name }) => name);

/** A request that the server has begun to serve, and whose body is still to come. */
async function inFlight(server) {
  const request = openPost(server, { expect: "100-continue" });
  await once(request.sending, "continue");
  return request;
}

test("the examples are loaded into a new catalog, and only once", async () => {
  const server = await startServer({ LOAD_EXAMPLES: "true" });
  expect(await names(server)).toEqual(expect.arrayContaining(["invoice", "work-permit"]));
  expect(server.logs().filter(({ level }) => level !== "info")).toEqual([]);
  await server.ask('mutation { deleteTemplate(name: "invoice") }');
  await server.restart();
  expect(await names(server)).not.toContain("invoice");
});

test("a bad setting in .env stops the start with its name", async () => {
  expect(await docgate(["serve"], { cwd: folderWith({ ".env": "\uFEFFPORT=0\r\nMAX_FIELDS=many\r\n" }) })).toEqual({
    status: 1,
    stdout: "",
    stderr: 'docgate: MAX_FIELDS must be a whole number from 1 to 2147483647, not "many".\n',
  });
});

test("logs and metrics tell of each request, but hold no data, key or link", async () => {
  const ADMIN_KEY = "confidential-key-of-the-admin";
  const server = await startServer({ ADMIN_KEY, LOG_LEVEL: "debug" });
  await server.upload("letter", docx("${name} ${total + 1}"));
  const { url } = await server.generate("letter", { name: "confidential", total: 1 }, { fileName: "confidential" });
  await fetch(url).then((response) => response.arrayBuffer());
  await expect(server.generate("letter", { name: "x", total: "confidential" })).rejects.toThrow("confidential");
  await expect(server.ask("{ confidential")).rejects.toThrow("Syntax Error");
  await supertest(server.url).get("/confidential?key=confidential").expect(404);
  await supertest(server.url).get("/metrics").auth("confidential", { type: "bearer" }).expect(401);
  await supertest(server.url).get("/healthz").set("x-request-id", "trace-7").expect("x-request-id", "trace-7");
  const { text: metrics } = await supertest(server.url).get("/metrics").auth(ADMIN_KEY, { type: "bearer" });
  // Lines are written in order, but late, and on Windows a stop does not flush them.
  await eventually(() => server.logs().some(({ route, status }) => route === "/metrics" && status === 200));
  await server.stop();

  expect(metrics).toContain('docgate_http_request_duration_seconds_count{route="/documents",status="200"} 1');
  expect(metrics).toContain('docgate_errors_total{code="INVALID_DATA"} 1');
  expect(metrics).toMatch(/^docgate_document_duration_seconds_count\{format="DOCX",where="\w+"\} 1$/m);
  expect(server.logs()).toContainEqual(
    expect.objectContaining({ requestId: "trace-7", route: "/healthz", status: 200 }),
  );
  expect(server.logs()).toContainEqual(expect.objectContaining({ principal: "admin-key", code: "INVALID_DATA" }));
  expect(server.output() + metrics).not.toContain("confidential");
  expect(server.output()).not.toContain(new URL(url).searchParams.get("signature"));
});

test("SIGTERM finishes the requests in flight, and waits for no idle connection", async (context) => {
  needsSignals(context);
  const server = await startServer();
  const { port } = new URL(server.url);
  expect(await docgate(["serve"], { env: { PORT: port, LOAD_EXAMPLES: "false" } })).toMatchObject({
    status: 1,
    stderr: `docgate: PORT ${port} is in use. Stop the program that has it, or choose another.\n`,
  });
  await server.upload("letter", docx("${name}"));
  await once(
    connect(port, "127.0.0.1").on("error", () => {}),
    "connect",
  );
  const { sending, answer } = await inFlight(server);

  const stopped = server.stop();
  await eventually(() => server.output().includes("finishing"));
  await expect(fetch(`${server.url}/readyz`)).rejects.toThrow("fetch failed");
  sending.end(JSON.stringify({ query: 'mutation { generateLetter(data: {name: "x"}) { id } }' }));
  const { json } = await answer;
  expect(await stopped).toMatchObject({ status: 0, stderr: "" });

  await server.restart();
  const { id } = json.data.generateLetter;
  expect(await server.ask("query ($id: ID!) { document(id: $id) { id } }", { id })).toEqual({ id });
});

test("a request that never ends is cut off after SHUTDOWN_TIMEOUT_MS", async (context) => {
  needsSignals(context);
  const server = await startServer({ SHUTDOWN_TIMEOUT_MS: "100" });
  const cutOff = expect((await inFlight(server)).answer).rejects.toMatchObject({ code: "ECONNRESET" });
  expect(await server.stop()).toMatchObject({ status: 1 });
  expect(server.logs().map(({ msg }) => msg)).toContain("Requests were cut off: SHUTDOWN_TIMEOUT_MS is 100.");
  await cutOff;
});

test("whatever was acknowledged survives kill -9 under load", async () => {
  const server = await startServer();
  await server.upload("letter", docx("${name}"));
  const load = startLoad(server, "letter");
  const uploaded = [];
  const uploading = (async () => {
    for (let count = 0; count < 500; count++) uploaded.push((await server.upload(`t${count}`, docx(`${count}`))).name);
  })().catch(() => {});
  await eventually(() => load.documents.length >= 50 && uploaded.length >= 3);
  await server.kill();
  await Promise.all([load.stop(), uploading]);

  await server.restart();
  await expectDownloads(server, load.documents);
  for (const name of uploaded) await server.generate(name, {});
});
