// Each limit at its default, against a process whose every heap is capped far below what the input would take.
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { crc32 } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { ZipFile } from "yazl";
import { openPost } from "../support/http.js";
import { startServer } from "../support/server.js";
import { docx, docxFiles, docxWith, png, word2003, xml } from "../support/word.js";

const MB = 1024 * 1024;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const loop = (turns, body) => docx(`<#list 1..n as a><#list 1..${turns} as b>${body}</#list></#list>`);
const naming = (setting) => ({ code: "LIMIT_EXCEEDED", message: expect.stringContaining(`${setting} is `) });

/** A small PNG that claims this many pixels a side. */
function hugePng(side) {
  const bytes = png(1, 1);
  bytes.writeUInt32BE(side, 16);
  bytes.writeUInt32BE(side, 20);
  bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  return bytes;
}

function docxUnpackingTo(size) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(docxFiles({}))) zip.addBuffer(Buffer.from(content), name);
  zip.addBuffer(Buffer.alloc(size), "word/large.xml", { compressionLevel: 1 });
  zip.end();
  return buffer(zip.outputStream);
}

/** Probes /healthz for as long as the request takes, and resolves to the request's failure. */
async function failureOf(server, request) {
  let outcome;
  request.then(
    () => (outcome = { accepted: true }),
    (error) => (outcome = error),
  );
  let probes = 0;
  do {
    expect(await (await fetch(`${server.url}/healthz`)).json()).toEqual({ status: "ok" });
    await setTimeout(20);
    probes++;
  } while (!outcome);
  return { ...outcome, message: outcome.message, probes };
}

describe("under a heap of 320 MB", () => {
  let server;
  beforeAll(async () => {
    server = await startServer({ NODE_OPTIONS: "--max-old-space-size=320" });
    await server.upload("photo", docx("@{photo}"));
    await server.upload("turns", loop(1000, "x"));
    await server.upload("copies", loop(1000, "${text}"));
  });

  const upload = (bytes) => server.upload("large", bytes);
  const photo = (bytes) => server.generate("photo", { photo: bytes.toString("base64") });
  const batch = (text) =>
    server.ask('mutation ($file: Base64) { startBatch(template: "turns", file: $file) { id } }', { file: btoa(text) });
  async function raw(body) {
    const { sending, answer } = openPost(server);
    sending.end(body);
    const [{ message, extensions }] = (await answer).json.errors;
    throw { message, ...extensions };
  }

  test.each([
    ["MAX_TEMPLATE_BYTES", () => upload(Buffer.alloc(25 * MB + 1, "PK\x03\x04"))],
    ["MAX_TEMPLATE_UNPACKED_BYTES", async () => upload(await docxUnpackingTo(201 * MB))],
    [
      "MAX_TEMPLATE_PARTS",
      () => upload(docxWith({ files: Object.fromEntries(times(5001, (n) => [`${n}.xml`, "<a/>"])) })),
    ],
    ["MAX_XML_DEPTH", () => upload(word2003("<w:p>".repeat(100_000) + "</w:p>".repeat(100_000)))],
    ["MAX_XML_DEPTH", () => upload(docx(xml("<w:sdt>".repeat(100_000) + "</w:sdt>".repeat(100_000))))],
    ["MAX_FIELDS", () => upload(docx(...times(5001, (n) => `\${field${n}}`)))],
    ["MAX_PICTURE_BYTES", () => photo(Buffer.concat([png(1, 1), Buffer.alloc(20 * MB)]))],
    ["MAX_PICTURE_PIXELS", () => photo(hugePng(60_000))],
    ["MAX_LOOP_TURNS", () => server.generate("turns", { n: 1_000_000 })],
    ["MAX_DOCUMENT_BYTES", () => server.generate("copies", { n: 500, text: "x".repeat(MB) })],
    ["MAX_BATCH_RECORDS", () => batch(`n\n${"1\n".repeat(100_001)}`)],
    ["MAX_REQUEST_BYTES", () => raw(Buffer.alloc(65 * MB, " "))],
    ["MAX_REQUEST_VALUES", () => raw(`[${"0,".repeat(30_000_000)}0]`)],
    ["MAX_REQUEST_DEPTH", () => raw("[".repeat(30 * MB))],
    ["MAX_QUERY_BYTES", () => server.ask(`{ ${"a ".repeat(5 * MB)} }`)],
    ["MAX_QUERY_LINES", () => server.ask(`${"\n".repeat(500_000)}{ a b c }`)],
    ["MAX_QUERY_TOKENS", () => server.ask(`{ ${"a ".repeat(500_000)} }`)],
    ["MAX_QUERY_DEPTH", () => server.ask(`{ ${"a { ".repeat(100)} a ${"} ".repeat(100)} }`)],
    ["MAX_QUERY_ALIASES", () => server.ask(`{ ${times(1000, (n) => `a${n}: __typename`)} }`)],
    ["MAX_QUERY_COST", () => server.ask(`{ ${"__typename ".repeat(9000)} }`)],
  ])("past %s the answer names it, and the server goes on (%#)", async (setting, request) => {
    expect(await failureOf(server, request())).toMatchObject(naming(setting));
    expect(await server.generate("turns", { n: 1 }, { select: "fileName" })).toEqual({ fileName: "turns.docx" });
  });
});

describe("with one small worker", () => {
  let server;
  const slow = () => server.generate("slow", { n: 1_000_000 });
  beforeAll(async () => {
    server = await startServer({
      WORKER_THREADS: "1",
      WORKER_QUEUE: "1",
      MAX_WORKER_MEMORY_BYTES: "64MB",
      MAX_RENDER_MS: "1500",
      MAX_LOOP_TURNS: "2000000000",
    });
    await server.upload("slow", loop(1000, "<#if a * b < 0>x</#if>"));
  });

  test("a slow document is stopped while /healthz answers, and a full queue is BUSY", async () => {
    const failures = await Promise.all(times(3, () => failureOf(server, slow())));
    const [busy, ...stopped] = failures.sort((a, b) => a.code.localeCompare(b.code));
    expect(busy).toMatchObject({ code: "BUSY", message: "The server is busy: WORKER_QUEUE is 1. Try again shortly." });
    expect(stopped).toMatchObject([naming("MAX_RENDER_MS"), naming("MAX_RENDER_MS")]);
    expect(stopped[0].probes).toBeGreaterThan(2);
  });

  test("a template that exhausts the worker's heap ends only that worker", async () => {
    const large = word2003("<w:p><w:r><w:t>x</w:t></w:r></w:p>".repeat(400_000));
    expect(await failureOf(server, server.upload("large", large))).toMatchObject(naming("MAX_WORKER_MEMORY_BYTES"));
    expect(await server.upload("small", docx("x"))).toEqual({ name: "small", version: 1 });
  });
});
