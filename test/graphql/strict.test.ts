import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { folderWith } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { failure } from "../support/render.js";
import { runCommand } from "../support/run-command.js";
import { docx } from "../support/word.js";

const ADMIN_KEY = "an-admin-key-that-is-long-enough";
const INVOICE = docx("Invoice ${number} ${note!}");
const EMPTY = { code: "EMPTY_TEXT", path: "number" };

let server;
beforeAll(async () => {
  server = await hostServer({ ADMIN_KEY });
  await server.upload("bill", INVOICE);
});

async function post(path, body) {
  const headers = { "content-type": "application/json", authorization: `Bearer ${ADMIN_KEY}` };
  return fetch(server.url + path, { method: "POST", headers, body: JSON.stringify(body) });
}

async function failedBatch(records, options) {
  const start = `mutation ($records: [JSON!], $options: GenerateOptions) {
    startBatch(template: "bill", records: $records, options: $options) { id }
  }`;
  const { id } = await server.ask(start, { records, options });
  const read = () => server.ask("query ($id: ID!) { batch(id: $id) { state done problems { code path } } }", { id });
  await expect.poll(async () => (await read()).state, { timeout: 30_000 }).toBe("FAILED");
  return read();
}

it("refuses a document with a warning in the library", async () => {
  const template = await compile(INVOICE);
  const strict = { strict: true };
  expect(await failure(template.render({ number: " " }, strict))).toMatchObject({
    code: "INVALID_DATA",
    problems: [EMPTY],
  });
  expect(await template.validate({ number: "" }, strict)).toMatchObject([EMPTY]);
  expect(await template.validate({ number: "7" }, strict)).toEqual([]);
  expect(await template.validate({ number: "" })).toEqual([]);
});

it("refuses it in GraphQL and on the one-call route", async () => {
  const query = 'mutation { generateBill(data: { number: "" }, options: { strict: true }) { size } }';
  const { errors } = await (await post("/graphql", { query })).json();
  expect(errors[0].extensions).toMatchObject({ code: "INVALID_DATA", problems: [EMPTY] });
  expect((await post("/templates/bill.docx?strict=true", { number: "7" })).status).toBe(200);
  expect(await (await post("/templates/bill.docx?strict=true", { number: "" })).text()).toContain("EMPTY_TEXT");
});

it("fails a batch with every record's warning, before it makes a document", async () => {
  expect(await failedBatch([{ number: "" }, { number: "7" }, { number: " " }], { strict: true })).toEqual({
    state: "FAILED",
    done: 0,
    problems: [0, 2].map((index) => ({ code: "EMPTY_TEXT", path: `[${index}].number` })),
  });
});

it("knows early what the built-in PDF engine would warn of", async () => {
  const records = [{ number: "7" }, { number: "\u{1b170}" }];
  const { done, problems } = await failedBatch(records, { strict: true, format: "PDF" });
  expect([done, problems.map(({ path }) => path)]).toEqual([0, ["[1]"]]);
});

it.each([
  ["one.json", { number: "" }, "out.docx", "number: "],
  ["all.json", [{ number: "7" }, { number: "" }], "out.zip", "[1].number: "],
  ["all.csv", "number,notes\n7,x\n", "out.zip", "the field note has no value"],
  ["one.csv", "number,notes\n7,x\n", "out.docx", "the field note has no value"],
])("writes nothing for %s on the command line", async (name, data, output, words) => {
  const cwd = folderWith({ "bill.docx": INVOICE, [name]: data });
  const args = ["render", "bill.docx", name, "-o", output, "--ignore-unknown", "--strict"];
  expect(await runCommand(args, { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
  expect(existsSync(join(cwd, output))).toBe(false);
});
