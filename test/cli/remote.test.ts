import { buildSchema } from "graphql";
import { beforeAll, describe, expect, test } from "vitest";
import { docgate, folderWith } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { runCommand } from "../support/run-command.js";
import { docx } from "../support/word.js";

const ADMIN_KEY = "an-admin-key-that-is-long-enough";
let server;
beforeAll(async () => {
  server = await hostServer({ ADMIN_KEY });
  await server.upload("note", docx("${text}"));
});

const remote = (args, cwd) => runCommand(args, { cwd, env: { DOCGATE_URL: server.url, DOCGATE_KEY: ADMIN_KEY } });
const push = (files, ...flags) => remote(["push", ".", ...flags], folderWith(files));
const stored = (name) =>
  server.ask("query ($name: String!) { template(name: $name) { version description } }", { name });

describe("push", () => {
  const FOLDER = {
    "a-letter.docx": docx("Dear ${name}", '<#include "z-footer">'),
    "a-letter.de.docx": docx("Hallo ${name}", '<#include "z-footer">'),
    "a-letter.settings.json": { description: "A letter", fields: [{ path: "name", default: "all" }] },
    "a-letter.data.json": {},
    "a-letter.data.xml": "<data/>",
    "~$letter.docx": "Word's lock file",
    "README.md": "",
    "z-footer.docx": docx("Regards"),
  };
  const lines = (...outcomes) =>
    ["z-footer", "a-letter.de", "a-letter"].map((stem, index) => `${stem}.docx: ${outcomes[index]}\n`).join("");

  test("--check finds includes in the folder, and uploads nothing", async () => {
    expect(await push(FOLDER, "--check")).toEqual({ status: 0, stdout: lines("ok", "ok", "ok"), stderr: "" });
    expect(await stored("z-footer")).toBeNull();
  });

  test("included templates go first, with locales and settings", async () => {
    expect(await push(FOLDER)).toEqual({ status: 0, stdout: lines("version 1", "version 1", "version 2"), stderr: "" });
    expect(await stored("a-letter")).toEqual({ version: 2, description: "A letter" });
    const { base64 } = await server.generate("a-letter", {}, { locale: "de" });
    expect(readResult(Buffer.from(base64, "base64")).paragraphs).toEqual(["Hallo all", "Regards"]);
    expect((await push(FOLDER, "--check")).stdout).toBe(lines("unchanged", "unchanged", "unchanged"));
    const edited = await push({ ...FOLDER, "a-letter.docx": docx("Hello ${name}", '<#include "z-footer">') });
    expect(edited.stdout).toBe(lines("unchanged, version 1", "unchanged, version 1", "version 3"));
  });

  test("--label names every template of the folder, changed or not, and only once", async () => {
    const files = { "head.docx": docx("Head"), "page.docx": docx("Old", '<#include "head">') };
    const edited = { ...files, "page.docx": docx("New", '<#include "head">') };
    await push(files, "--label", "c1");
    expect((await push(edited, "--label", "c2")).stdout).toBe("head.docx: version 2\npage.docx: version 2\n");
    expect((await push(edited, "--label", "c2")).stdout).toBe(
      "head.docx: unchanged, version 2\npage.docx: unchanged, version 2\n",
    );
    const { base64 } = await server.generate("page", {}, { label: "c1" });
    expect(readResult(Buffer.from(base64, "base64")).paragraphs).toEqual(["Old", "Head"]);
  });

  test("--check tries stored and local test data, also through a changed include, and --strict fails on it", async () => {
    const files = { "bill.docx": docx("${total}", '<#include "terms">'), "terms.docx": docx("<#if late>Late</#if>") };
    await push(files);
    await server.ask('mutation { saveDataSet(template: "bill", name: "Late", data: {total: 1, late: true}) { name } }');
    const next = {
      ...files,
      "terms.docx": docx("<#if late>${fee}</#if>"),
      "bill.data.json": { total: 1, late: false },
      "bill.overdue.data.json": [
        { total: 1, late: false },
        { total: 1, late: true },
      ],
      "bill.de.data.json": { summe: 1 },
      "bill.de.docx": docx("${summe!}"),
    };
    const { status, stdout } = await push(next, "--check");
    expect(status).toBe(0);
    expect(stdout.split("\nbill.docx: ")[1].match(/refuses: .*?: /g)).toEqual([
      'refuses: test data "Late": ',
      "refuses: bill.overdue.data.json, record 2: ",
    ]);
    expect(await push(next, "--strict")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("bill.docx: refused"),
    });
    expect(await stored("terms")).toMatchObject({ version: 1 });
  });

  test("a settings file pins the PDF engine", async () => {
    await push({ "pinned.docx": docx("x"), "pinned.settings.json": { pdfEngine: "LIBREOFFICE" } });
    expect(await server.ask('{ template(name: "pinned") { pdfEngine } }')).toEqual({ pdfEngine: "LIBREOFFICE" });
  });

  test("a fault in one file stops them all", async () => {
    expect(await push({ "fine.docx": docx("x"), "typo.docx": docx("${open") })).toEqual({
      status: 1,
      stdout: expect.stringMatching(/^typo.docx: refused\n {2}fault: body, paragraph 1: .+\n$/),
      stderr: "docgate: Refused 1 of 2. Nothing was uploaded.\n",
    });
    expect(await stored("fine")).toBeNull();
  });

  test("a breaking change needs --allow-breaking", async () => {
    const files = { "note.docx": docx("${body!}") };
    expect(await push(files, "--check")).toEqual({
      status: 1,
      stdout: expect.stringMatching(/^note.docx: refused\n {2}breaks: text: .+\n$/),
      stderr: "docgate: Refused 1 of 1. Nothing was uploaded. To break callers, add --allow-breaking.\n",
    });
    expect((await push(files, "--allow-breaking")).stdout).toMatch(/note.docx: version 2\n$/);
  });

  test.each([
    [{}, ". holds no .docx, .dotx, .xml, .ftl, .xlsx, .xltx, .pptx, .potx, .ppsx, .template.pdf or .pack.json file."],
    [{ "a.docx": "", "a.xml": "" }, 'a.docx and a.xml are both the template "a". Rename one of them.'],
    [
      { "a.docx": "", "b.settings.json": {} },
      "b.settings.json: no template takes these settings. Name the file after its template, or remove it.",
    ],
  ])("a folder that cannot be meant is refused (%#)", async (files, message) => {
    expect(await push(files)).toMatchObject({ status: 1, stderr: `docgate: ${message}\n` });
  });
});

describe("schema", () => {
  test("prints the fixed and the derived types", async () => {
    const { stdout } = await docgate(["schema", "--url", `${server.url}/graphql`, "--key", ADMIN_KEY]);
    expect(buildSchema(stdout).getMutationType().getFields()).toMatchObject({ generateDocument: {}, generateNote: {} });
  });

  test("sends ADMIN_KEY to this machine's server, and to no URL", async () => {
    const env = { ADMIN_KEY, PORT: new URL(server.url).port };
    expect(await docgate(["schema"], { env })).toMatchObject({ status: 0 });
    expect(await docgate(["schema", "--url", server.url], { env })).toEqual({
      status: 1,
      stdout: "",
      stderr: "docgate: The server needs a key. Set DOCGATE_KEY.\n",
    });
  });

  test("says so when the server does not answer", async () => {
    await server.stop();
    expect((await remote(["schema"])).stderr).toBe(
      `docgate: ${server.url}/graphql does not answer (ECONNREFUSED). Start the server, or name it with --url.\n`,
    );
  });
});
