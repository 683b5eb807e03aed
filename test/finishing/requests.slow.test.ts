// The PDF options, by every way in.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { unzipSync } from "fflate";
import { pino } from "pino";
import { beforeAll, expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { folderWith } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { bytesOf } from "../support/loopback-server.js";
import { describeUnless } from "../support/needs-program.js";
import { failure } from "../support/render.js";
import { runCommand } from "../support/run-command.js";
import { docx } from "../support/word.js";
import { needs, signatureOf, signingKey, structureOf, textIn, written } from "./pdfs.js";

const withReaders = describeUnless(needs("qpdf", "pdftotext", "pdfsig", "openssl"));
const SLIP = docx("Payslip ${name}");
const TERMS = written().toString("base64");
const ROWS = { fileName: "rows.csv", file: btoa("a,b") };
const filesIn = (zip) => Object.values(unzipSync(zip)).map((file) => Buffer.from(file));

withReaders("a server", () => {
  let server, key;
  let log = "";

  beforeAll(async () => {
    key = signingKey();
    const settings = { ADMIN_KEY: "a".repeat(40), PDF_SIGNING_FILE: key.path, PDF_SIGNING_PASSWORD: key.password };
    server = await hostServer(settings, pino({ level: "debug" }, { write: (line) => (log += line) }));
    await server.upload("slip", SLIP);
    await server.upload("dated", docx("${name} ${born?date}"));
  });

  const generate = async (pdf, { data = { name: "Ada" }, ...options } = {}) =>
    Buffer.from((await server.generate("slip", data, { format: "PDF", pdf, ...options })).base64, "base64");

  async function batch(input, pdf, template = "slip") {
    const { id } = await server.ask(
      `mutation ($template: String!, $records: [JSON!], $file: Base64, $combine: Boolean, $options: GenerateOptions) {
        startBatch(template: $template, records: $records, file: $file, combine: $combine, options: $options) { id }
      }`,
      { template, ...input, options: { format: "PDF", pdf } },
    );
    const read = () => server.ask(`{ batch(id: "${id}") { state url problems { path message } } }`);
    await expect.poll(async () => (await read()).state, { timeout: 60_000 }).toMatch(/DONE|FAILED/);
    const { url, problems } = await read();
    return { problems, bytes: url && (await bytesOf(fetch(url))) };
  }

  async function finishesBehind(engine) {
    const bytes = await generate({ engine, append: [TERMS], attachments: [ROWS], password: "sésame", sign: true });
    expect(textIn(bytes, "sésame")).toBe("Payslip Ada Terms");
    expect(structureOf(bytes, "sésame")).toMatchObject({
      encrypt: { encrypted: true },
      attachments: { "rows.csv": {} },
    });
    expect(signatureOf(bytes, "sésame")).toContain("Signature is Valid");
  }

  it("finishes what the built-in engine draws", () => finishesBehind("BUILT_IN"));
  describeUnless(needs("soffice"))("with LibreOffice", () =>
    it("finishes its PDF", () => finishesBehind("LIBREOFFICE")),
  );

  it.each([
    ["pdf.append[0]: The PDF is damaged", { append: [TERMS.slice(0, 400)] }],
    ["pdf.append[0]: This is not base64", { append: ["terms.pdf"] }],
    ["PDF/A allows no password", { archive: true, passwordField: "name" }],
    ["not both", { password: "a", passwordField: "name" }],
    ["outside any list", { passwordField: "people[].pin" }],
    ["pin: The PDF's password is needed here", { passwordField: "pin" }],
    ["Only a PDF can be", { password: "a" }, { format: "DOCX" }],
  ])("refuses: %s", async (message, pdf, options = {}) => {
    expect(await failure(generate(pdf, options))).toMatchObject({
      code: "INVALID_DATA",
      message: expect.stringContaining(message),
    });
  });

  it("lets only an admin and a key made for it sign", async () => {
    const create = async (...flags) => (await runCommand(["keys", "create", ...flags], server)).stdout.trim();
    const [plain, signing] = [await create(), await create("--sign")];
    const maySign = async (key) => (await server.ask("{ viewer { maySign } }", {}, key)).maySign;
    expect([await maySign(plain), await maySign(signing), await maySign()]).toEqual([false, true, true]);
    expect((await failure(generate({ sign: true }, { key: plain }))).code).toBe("FORBIDDEN");
    const start =
      'mutation { startBatch(template: "slip", records: [{}], options: { format: PDF, pdf: { sign: true } }) { id } }';
    expect((await failure(server.ask(start, {}, plain))).code).toBe("FORBIDDEN");
    expect(signatureOf(await generate({ sign: true }, { key: signing }))).toContain("Signature is Valid");
  });

  it("does not start with a wrong signing password", async () => {
    const error = await failure(hostServer({ PDF_SIGNING_FILE: key.path, PDF_SIGNING_PASSWORD: "other" }));
    expect(error.message).toContain("its password is wrong. Check PDF_SIGNING_FILE and PDF_SIGNING_PASSWORD.");
  });

  it("gives each record of a spreadsheet its own password", async () => {
    const file = btoa("name,login.pin\nAda,0042\nBo,1.50\n");
    const [ada, bo] = filesIn((await batch({ file }, { passwordField: "login.pin", append: [TERMS] })).bytes);
    expect([textIn(ada, "0042"), textIn(bo, "1.50")]).toEqual(["Payslip Ada Terms", "Payslip Bo Terms"]);
    expect(() => textIn(bo, "0042")).toThrow("Incorrect password");
  });

  it("keeps no password once a batch is made", async () => {
    const records = [{ name: "Ada" }, { name: "Bo" }];
    const { bytes } = await batch({ records, combine: true }, { password: "s3cret" });
    expect(textIn(bytes, "s3cret")).toBe("Payslip Ada Payslip Bo");
    const database = new DatabaseSync(join(server.env.DATA_DIR, "catalog.db"), { readOnly: true });
    await expect.poll(() => database.prepare("SELECT start FROM BatchRecords").all()).toEqual([]);
    expect(JSON.stringify(database.prepare("SELECT options FROM Batch").all())).not.toContain("s3cret");
    database.close();
  });

  it("checks a batch before it makes a document, and quotes no password", async () => {
    const records = [
      { name: "Ada", born: "s3cret" },
      { name: "Bo", born: "2000-01-31" },
    ];
    const { problems } = await batch({ records }, { passwordField: "born" }, "dated");
    expect(problems).toEqual([{ path: "[0].born", message: expect.stringContaining("It is not shown") }]);
    expect((await batch({ records: [{ name: "Ada" }] }, { passwordField: "pin" })).problems).toMatchObject([
      { path: "[0].pin" },
    ]);
    expect((await failure(batch({ records }, { append: [btoa("a")] }))).message).toContain("not a PDF");
    expect((await failure(batch({ records, combine: true }, { passwordField: "born" }))).message).toContain(
      "one password",
    );
  });

  it("keeps no password with a document's data", async () => {
    const kept = async (data, pdf) =>
      (await server.generate("slip", data, { format: "PDF", pdf, keepData: true, select: "request { data options }" }))
        .request;
    expect(JSON.stringify(await kept({ name: "Ada" }, { password: "s3cret" }))).not.toContain("s3cret");
    const { data } = await kept({ name: "Ada", login: { pin: "s3cret" } }, { passwordField: "login.pin" });
    expect(data).toEqual({ name: "Ada", login: {} });
  });

  it("returns and logs no password of a request that is wrong", async () => {
    const call = (options) => `generateDocument(template: "slip", data: {}, options: ${options}) { id }`;
    const typed =
      'mutation ($d: DatedData!) { generateDated(data: $d, options: { pdf: { passwordField: "born" } }) { id } }';
    const errors = [
      await failure(generate({ password: "s3cret", sing: true })),
      await failure(server.ask(`mutation { ${call("{ pdf: { password: s3cret } }")} }`)),
      await failure(server.ask(`mutation { ${call('{ pdf: { password "s3cret" } }')} }`)),
      await failure(server.ask(typed, { d: { name: "Ada", born: ["s3cret"] } })),
    ];
    expect(errors.map(({ code }) => code)).toEqual([
      "BAD_USER_INPUT",
      "GRAPHQL_VALIDATION_FAILED",
      "GRAPHQL_PARSE_FAILED",
      "INVALID_DATA",
    ]);
    expect(JSON.stringify(errors.map((error) => [error.message, error.problems])) + log).not.toContain("s3cret");
  });

  it("takes the one-call route's password from the body alone", async () => {
    const post = (query) =>
      fetch(`${server.url}/templates/slip.pdf?${query}`, {
        method: "POST",
        headers: { "content-type": "application/json", authorization: `Bearer ${server.env.ADMIN_KEY}` },
        body: JSON.stringify({ name: "Ada", pin: 4711 }),
      });
    const bytes = await bytesOf(post("pdf.passwordField=pin&pdf.sign=true"));
    expect(structureOf(bytes, "4711").encrypt.encrypted).toBe(true);
    expect(signatureOf(bytes, "4711")).toContain("Signature is Valid");
    const refusal = await (await post("pdf.password=s3cret")).text();
    expect(refusal).toContain("must not stand in a URL");
    expect(refusal + log).not.toContain("s3cret");
  });
});

withReaders("without a server", () => {
  it("the command line finishes a document and a batch", async () => {
    const key = signingKey();
    const cwd = folderWith({
      "slip.docx": SLIP,
      "terms.pdf": written(),
      "one.csv": "name,pin\nAda,0042\n",
      "one.json": '{ "name": "Ada" }',
      secret: "sésame\r\n",
    });
    const env = { PDF_SIGNING_FILE: key.path, PDF_SIGNING_PASSWORD: key.password };
    const run = (line) => runCommand(["render", "slip.docx", ...line.split(" ")], { cwd, env });
    async function made(output, line) {
      expect(await run(`${line} -o ${output}`)).toMatchObject({ status: 0 });
      return readFileSync(join(cwd, output));
    }
    const all = await made(
      "a.pdf",
      "--pdf-append terms.pdf one.json --pdf-append terms.pdf --pdf-attach one.csv --pdf-password-file secret --pdf-sign",
    );
    expect(textIn(all, "sésame")).toBe("Payslip Ada Terms Terms");
    expect(Object.keys(structureOf(all, "sésame").attachments)).toEqual(["one.csv"]);
    expect(signatureOf(all, "sésame")).toContain("Signature is Valid");
    const single = await made("b.pdf", "one.csv --pdf-password-field pin");
    const [zipped] = filesIn(await made("c.zip", "one.csv --format pdf --pdf-password-field pin"));
    for (const bytes of [single, zipped]) expect(structureOf(bytes, "0042").encrypt.encrypted).toBe(true);
    expect((await run("one.json -o d.docx --pdf-password-file secret")).stderr).toContain(
      "--pdf-password-file is for a PDF.",
    );
    expect((await run("one.json -o terms.pdf --pdf-append terms.pdf")).status).toBe(1);
  });

  it("the library finishes, and gives the same bytes again", async () => {
    const template = await compile(SLIP);
    const render = (pdf, format = "PDF") => template.render({ name: "Ada" }, { format, pdf });
    const pdf = { append: [written()], attachments: [{ fileName: "a.txt", file: Buffer.from("a") }] };
    const bytes = await render(pdf);
    expect([textIn(bytes), bytes.equals(await render(pdf))]).toEqual(["Payslip Ada Terms", true]);
    expect(signatureOf(await render({ signWith: signingKey() }))).toContain("Signature is Valid");
    expect((await failure(render({ password: "a" }, "DOCX"))).message).toContain("Only a PDF can be");
  });
});
