import { chmodSync, linkSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pdfText, withPdfText } from "../generation/pdf/libreoffice.js";
import { docgate, folderWith, launchDocgate } from "../support/cli.js";
import { HAS_FILE_MODES, needsSignals } from "../support/platform.js";
import { readResult, unzip } from "../support/read-result.js";
import { runCommand } from "../support/run-command.js";
import { eventually } from "../support/server.js";
import { box, docx, p } from "../support/word.js";

const FILES = {
  "letter.docx": docx("${name} owes ${total?string('#,##0.00')}"),
  "one.json": { name: "Acme", total: 1234.5 },
  "many.csv": "Name;Total\nAcme;1\nGlobex;2\n",
};
const SPIED = { NODE_OPTIONS: `--import=${new URL("../support/refuse-server-modules.js", import.meta.url)}` };

/** Runs a command line in a new folder. `added` are the files that it left there. */
async function run(line, files = {}, { command = runCommand, ...options } = {}) {
  const cwd = folderWith({ ...FILES, ...files });
  const before = readdirSync(cwd);
  const result = await command(line.split(" "), { cwd, ...options });
  const added = readdirSync(cwd).filter((name) => !before.includes(name));
  return { ...result, added, read: (name) => readFileSync(join(cwd, name)) };
}

const runProcess = (line, files, options) => run(line, files, { ...options, command: docgate });

describe("render", () => {
  test("--now sets the clock, and --encoding reads the data", async () => {
    const files = {
      "dated.docx": docx('${name} ${.now?string("yyyy-MM-dd HH:mm")}'),
      "turkish.csv": Buffer.from("name\nAyd\xfdn", "latin1"),
    };
    const line = "render dated.docx turkish.csv --encoding windows-1254 --time-zone Asia/Tokyo --now";
    const one = await run(`${line} 1999-05-01T10:00Z -o out.docx`, files);
    expect(readResult(one.read("out.docx")).text).toBe("Aydın 1999-05-01 19:00");
    const combined = await run(`${line} 1999-05-01T10:00 --combine -o out.docx`, files);
    expect(readResult(combined.read("out.docx")).text).toContain("Aydın 1999-05-01 10:00");
    expect(await run(`${line} soon -o out.docx`, files)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--now: "soon" is not a date and time'),
    });
  });

  test.each([
    ["letter.docx one.json", {}, "Acme owes 1,234.50"],
    ["letter.docx one.json --locale de", {}, "Acme owes 1.234,50"],
    ["letter.de.docx one.json", { "letter.de.docx": FILES["letter.docx"] }, "Acme owes 1.234,50"],
    ["letter.docx row.csv", { "row.csv": "name,total\n007,3\n" }, "007 owes 3.00"],
    ["letter.docx more.json --ignore-unknown", { "more.json": { name: "A", total: 1, other: 2 } }, "A owes 1.00"],
    ["fixed.docx", { "fixed.docx": docx("No fields") }, "No fields"],
    [
      "time.docx at.json --time-zone Asia/Tokyo",
      { "time.docx": docx("${at?string('HH:mm')}"), "at.json": { at: "2026-01-01T00:00:00Z" } },
      "09:00",
    ],
    [
      "letter.docx total.json",
      {
        "total.json": { total: 1 },
        "letter.settings.json": '\uFEFF{"fields": [{"path": "name", "default": "Nobody"}]}',
      },
      "Nobody owes 1.00",
    ],
    [
      "outer.de-CH.docx one.json",
      { "outer.de-CH.docx": docx('<#include "letter">'), "letter.de.docx": docx("${name} schuldet ${total}") },
      "Acme schuldet 1234.5",
    ],
  ])("%s gives its document", async (args, files, text) => {
    const { status, stderr, added, read } = await run(`render ${args} -o out.docx`, files);
    expect({ status, stderr, added }).toEqual({ status: 0, stderr: "Wrote out.docx.\n", added: ["out.docx"] });
    expect(readResult(read("out.docx")).text).toBe(text);
  });

  test("standard input and output stand in for files", async () => {
    const input = JSON.stringify(FILES["one.json"]);
    const result = await runProcess("render letter.docx - -o - --format word-xml", {}, { input });
    expect(result).toMatchObject({
      status: 0,
      stderr: "",
      stdout: expect.stringMatching(/^<\?xml.*pkg:package.*Acme/s),
    });
  });

  test("many records give a zip and a progress bar, without server or database code", async () => {
    const { stderr, read } = await runProcess(
      "render letter.docx many.csv -o out.zip --file-name ${name}",
      {},
      { env: SPIED },
    );
    expect(stderr).toMatch(/rendering \[=+\] 2\/2\n+Wrote out.zip with 2 documents.\n$/);
    const texts = Object.entries(unzip(read("out.zip"))).map(([name, bytes]) => [name, readResult(bytes).text]);
    expect(texts).toEqual([
      ["Acme.docx", "Acme owes 1.00"],
      ["Globex.docx", "Globex owes 2.00"],
    ]);
  });

  test.each([
    ["missing.docx one.json -o out.docx", {}, "missing.docx: no such file or directory."],
    ["letter.docx one.json -o nowhere/out.docx", {}, "nowhere/out.docx: there is no folder nowhere."],
    ["letter.docx one.json -o .", {}, ". is a folder. Name a file."],
    [
      "letter.docx one.json -o ./letter.docx",
      {},
      "./letter.docx is one of the inputs. Choose another name for the output.",
    ],
    ["letter.docx one.json -o one.json", {}, "one.json is one of the inputs. Choose another name for the output."],
    [
      "outer.docx one.json -o letter.docx",
      { "outer.docx": docx('<#include "letter">') },
      "letter.docx is one of the inputs. Choose another name for the output.",
    ],
    ["letter.docx one.json -o out.docx -f pdf", {}, "--format pdf does not suit out.docx. End the name in .pdf."],
    [
      "letter.docx one.json -o out -f odt",
      {},
      '--format must be docx, word-xml, xlsx, pptx, pdf, zip or invoice-xml, not "odt".',
    ],
    [
      "letter.docx many.csv -o out.docx",
      {},
      "The data holds several records. End the output's name in .zip, or add --combine.",
    ],
    [
      "letter.docx one.json -o out.docx",
      { "letter.settings.json": { field: [] } },
      'letter.settings.json: there is no setting "field". Did you mean "fields"?',
    ],
    [
      "letter.docx one.json -o out.docx",
      { ".env": "MAX_TEMPLATE_BYTES=100" },
      "letter.docx: The template is too large: MAX_TEMPLATE_BYTES is 100.",
    ],
  ])("%s is refused, and leaves nothing (%#)", async (args, files, message) => {
    expect(await run(`render ${args}`, files)).toMatchObject({ status: 1, stderr: `docgate: ${message}\n`, added: [] });
  });

  test.each([
    [
      "bad.docx one.json -o out.zip",
      /^docgate: bad.docx: 2 problems\n {2}body, paragraph 1: .*\n {2}body, paragraph 2: .*\n$/,
    ],
    ["letter.docx bad.json -o out.zip", /docgate: bad.json: 2 problems\n {2}.*total: .*\n {2}.*name: .*\n$/],
    ["letter.docx bad.csv -o out.zip", /docgate: bad.csv: 2 problems\n {2}row 2, column B.*\n {2}row 4, column B.*\n$/],
  ])("%s lists every problem, and keeps the file that was there", async (args, message) => {
    const files = {
      "bad.docx": docx("${open", "${}"),
      "bad.json": { total: "much" },
      "bad.csv": "name,total\nA,x\nB,2\nC,y\n",
      "out.zip": "earlier",
    };
    const { read, ...result } = await runProcess(`render ${args}`, files);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message), added: [] });
    expect(read("out.zip").toString()).toBe("earlier");
  });

  test("an input is known under another name, and a replaced file keeps its permissions", async () => {
    const cwd = folderWith({ ...FILES, "private.docx": "earlier" });
    linkSync(join(cwd, "letter.docx"), join(cwd, "same.docx"));
    chmodSync(join(cwd, "private.docx"), 0o600);
    const renderTo = (output) => runCommand(["render", "letter.docx", "one.json", "-o", output], { cwd });
    expect([(await renderTo("same.docx")).status, (await renderTo("private.docx")).status]).toEqual([1, 0]);
    if (HAS_FILE_MODES) expect(statSync(join(cwd, "private.docx")).mode & 0o777).toBe(0o600);
  });

  test("an interrupt leaves nothing behind", async (context) => {
    needsSignals(context);
    const cwd = folderWith({ ...FILES, "many.csv": `name,total\n${"Acme,1\n".repeat(100_000)}` });
    const { child, ended } = launchDocgate(["render", "letter.docx", "many.csv", "-o", "out.zip"], { cwd });
    await eventually(() => readdirSync(cwd).some((name) => name.endsWith(".tmp")));
    child.kill("SIGINT");
    expect([(await ended).status, readdirSync(cwd).sort()]).toEqual([130, Object.keys(FILES).sort()]);
  });
});

withPdfText("render to PDF", () => {
  test("an output named .pdf is one", async () => {
    const { read } = await run("render letter.docx one.json -o out.pdf");
    expect(await pdfText(read("out.pdf"))).toContain("Acme owes 1,234.50");
  });

  const PINNED = { "letter.settings.json": { pdfEngine: "LIBREOFFICE" } };
  const NEEDS_IT = /^docgate: This PDF needs LibreOffice/;
  test.each([
    ["", {}, {}, /^Wrote/],
    [" --pdf-engine libreoffice", {}, {}, NEEDS_IT],
    ["", PINNED, {}, NEEDS_IT],
    ["", {}, { PDF_ENGINE: "libreoffice" }, NEEDS_IT],
    [" --pdf-engine built-in", PINNED, {}, /^Wrote/],
    [" --pdf-engine word", {}, {}, /--pdf-engine must be built-in or libreoffice, not "word"/],
  ])("without LibreOffice, with flags%s, files %j and settings %j", async (flags, files, settings, outcome) => {
    const env = { LIBREOFFICE_PATH: "no-such-program", ...settings };
    expect((await run(`render letter.docx one.json -o out.pdf${flags}`, files, { env })).stderr).toMatch(outcome);
  });
});

describe("fields and compile", () => {
  const files = { "form.docx": docx("${姓名} ${note!} ${姓名}", p(box(), "#{risks}Fire; ", box(), "#{risks}Gas;")) };

  test("fields prints a table, without server or database code", async () => {
    expect((await runProcess("fields form.docx", files, { env: SPIED })).stdout.split("\n")).toEqual([
      "FIELD  KIND     REQUIRED  PLACE              OPTIONS",
      "姓名   TEXT     yes       body, paragraph 1",
      "note   TEXT     no        body, paragraph 1",
      "risks  CHOICES  no        body, paragraph 2  Fire; Gas",
      "",
    ]);
  });

  test.each([
    [
      "--json",
      [
        { path: "name", kind: "TEXT" },
        { path: "total", kind: "NUMBER" },
      ],
    ],
    ["--sample", { name: expect.any(String), total: expect.any(Number) }],
    ["--json-schema", { required: ["name", "total"] }],
  ])("fields %s prints JSON", async (flag, expected) => {
    expect(JSON.parse((await run(`fields letter.docx ${flag}`)).stdout)).toMatchObject(expected);
  });

  test("compile prints the program, without server or database code", async () => {
    expect(await runProcess("compile letter.docx", {}, { env: SPIED })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/\{\{.*name/),
    });
  });

  test("the check for server code does catch it", async () => {
    expect((await runProcess("keys list", {}, { env: SPIED })).stderr).toContain("loads server code");
  });
});

test.each([
  ["--version", 0, "stdout", /^\d+\.\d+\.\d+\n$/],
  ["--help", 0, "stdout", /fields.*render.*compile.*serve.*keys.*export.*import.*schema.*push/s],
  ["rendr", 1, "stderr", /unknown command 'rendr'\n\(Did you mean render\?\)/],
  ["render letter.docx one.json", 1, "stderr", /required option '-o, --output <file>' not specified/],
])("docgate %s exits with %i", async (line, status, stream, text) => {
  expect(await runProcess(line)).toMatchObject({ status, [stream]: expect.stringMatching(text) });
});
