import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { beforeAll, describe, expect, test } from "vitest";
import { entriesOf, finished, startBatch, textsOf } from "../generation/batch/batches.js";
import { hostServer } from "../support/host-server.js";
import { bytesOf } from "../support/loopback-server.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";

const CLOCK = '${.now?string("yyyy-MM-dd HH:mm:ss.SSS")}';
const example = (name) => readFileSync(new URL(`../../examples/templates/${name}`, import.meta.url));
let server;

beforeAll(async () => {
  server = await hostServer();
  await server.upload("clock", docx(`\${name} ${CLOCK}`));
});

async function remade(id) {
  const { templateName, request } = await server.ask(
    `{ document(id: "${id}") { templateName request { data options } } }`,
  );
  return server.generate(templateName, request.data, { ...request.options, select: "sha256 fileName base64" });
}

describe("after a new version and a restart", () => {
  const EXAMPLES = [
    ["work-permit", "docx", "DOCX"],
    ["work-permit-2003", "xml", "WORD_XML"],
    ["quotation", "xlsx", "XLSX"],
    ["sales-review", "pptx", "PPTX"],
    ["invoice", "docx", "PDF"],
  ];
  const originals = new Map();

  beforeAll(async () => {
    for (const [name, extension, format] of EXAMPLES) {
      const { fields } = JSON.parse(String(example(`${name}.settings.json`)));
      const data = JSON.parse(String(example(`${name}.data.json`)));
      await server.upload(name, example(`${name}.${extension}`), { fields });
      const pdf = format === "PDF" ? { engine: "BUILT_IN" } : undefined;
      const options = { format, pdf, fileName: CLOCK, timeZone: "Asia/Tokyo", keepData: true };
      originals.set(name, await server.generate(name, data, { ...options, select: "id sha256 fileName" }));
      await server.upload(name, docx("Other words"), { fields: [], allowBreaking: true });
    }
    // A zip's own clock counts in steps of two seconds.
    await Promise.all([server.restart(), setTimeout(2000)]);
  });

  test.each(EXAMPLES)("the example %s.%s is made again as %s", async (name) => {
    const { id, ...original } = originals.get(name);
    expect(await remade(id)).toMatchObject(original);
  });
});

test.each(["DOCX", "PDF"])("a %s that prints the time is made again", async (format) => {
  const options = { format, keepData: true, select: "id sha256" };
  const { id, sha256 } = await server.generate("clock", { name: "Ada" }, options);
  expect(await remade(id)).toMatchObject({ sha256 });
  expect((await server.generate("clock", { name: "Ada" }, options)).sha256).not.toBe(sha256);
});

test("kept data keeps long numbers and the order of keys, from a typed call too", async () => {
  await server.upload("exact", docx("${total?c}<#list years as year, sum> ${year}</#list>"));
  const query = `mutation ($data: JSON!) { generateDocument(template: "exact", data: $data, options: { keepData: true }) { id } }`;
  const data = '{"total": 12345678901234567890.123, "years": {"2027": "a", "1999": "b"}}';
  const body = `{"query": ${JSON.stringify(query)}, "variables": {"data": ${data}}}`;
  const headers = { "content-type": "application/json" };
  const answer = await (await fetch(`${server.url}/graphql`, { method: "POST", headers, body })).json();
  const { base64 } = await remade(answer.data.generateDocument.id);
  expect(readResult(Buffer.from(base64, "base64")).text).toBe("12345678901234567890.123 2027 1999");

  const typed = await server.ask(
    'mutation { generateClock(data: { name: "Ada" }, options: { keepData: true }) { id sha256 } }',
  );
  expect(await remade(typed.id)).toMatchObject({ sha256: typed.sha256 });
});

test("a batch with `now` gives the documents of single calls", async () => {
  const options = { now: "2001-02-03T04:05:06Z", format: "PDF" };
  const { url } = await finished(server, startBatch(server, "clock", [{ name: "Ada" }], options));
  const [[, pdf]] = await entriesOf(await bytesOf(fetch(url)));
  expect(pdf.toString("latin1")).toContain("/CreationDate(D:20010203040506Z)");
  expect(pdf.toString("base64")).toBe((await server.generate("clock", { name: "Ada" }, options)).base64);
});

test("a batch and its columns are read in the encoding that is named", async () => {
  const file = Buffer.from("name,s\xfdra\nAyd\xfdn,1", "latin1").toString("base64");
  const source = `file: "${file}", encoding: "windows-1254"`;
  const { recordColumns } = await server.ask(`{ template(name: "clock") { recordColumns(${source}) { heading } } }`);
  expect(recordColumns).toEqual([{ heading: "name" }, { heading: "sıra" }]);
  const options = 'options: { ignoreUnknown: true, now: "2001-02-03" }';
  const started = server.ask(`mutation { startBatch(template: "clock", ${source}, ${options}) { id } }`);
  const { url } = await finished(server, started);
  expect(await textsOf(await bytesOf(fetch(url)))).toEqual([["clock-1.docx", "Aydın 2001-02-03 00:00:00.000"]]);
});
