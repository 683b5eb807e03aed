import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { pdfText, withLibreOffice, withPdfText } from "../generation/pdf/libreoffice.js";
import { folderWith } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { unzip } from "../support/read-result.js";
import { failure } from "../support/render.js";
import { runCommand } from "../support/run-command.js";
import { docx } from "../support/word.js";
import { attachedXml, INVOICE, PRINTS_TOTALS, valuesIn } from "./invoices.js";

const DATA = { invoice: INVOICE };
const SECOND = { invoice: { ...INVOICE, number: "RE-18", prepaid: 2.62 } };
const payableIn = (xml) => valuesIn(xml, "DuePayableAmount").join();

withPdfText("an e-invoice", () => {
  let server;
  const generate = async (name, data, options) =>
    Buffer.from((await server.generate(name, data, options)).base64, "base64");
  const isEInvoice = async (name, on = server) =>
    (await on.ask("query ($name: String!) { template(name: $name) { eInvoice } }", { name })).eInvoice;

  async function batch(options, variables = {}) {
    const start = `mutation ($records: [JSON!], $options: GenerateOptions, $combine: Boolean) {
      startBatch(template: "bill", records: $records, options: $options, combine: $combine) { id } }`;
    const { id } = await server.ask(start, { records: [DATA, SECOND], options, ...variables });
    const read = () => server.ask("query ($id: ID!) { batch(id: $id) { state url } }", { id });
    await expect.poll(async () => (await read()).state, { timeout: 60_000 }).toBe("DONE");
    const zip = Buffer.from(await (await fetch((await read()).url)).arrayBuffer());
    return Object.values(unzip(zip)).map((file) => Buffer.from(file));
  }

  beforeAll(async () => {
    server = await hostServer();
    await server.upload("bill", PRINTS_TOTALS, { eInvoice: true });
    await server.upload("plain", docx("${text}"));
  });

  it("comes from the typed mutation, with the XML that INVOICE_XML gives", async () => {
    const query = "mutation ($data: BillData!) { generateBill(data: $data, options: { format: PDF }) { base64 } }";
    const pdf = Buffer.from((await server.ask(query, { data: DATA })).base64, "base64");
    expect(pdfText(pdf)).toContain("70.48 12.14 82.62");
    expect(attachedXml(pdf)).toEqual(await generate("bill", DATA, { format: "INVOICE_XML" }));
  });

  it("comes from the one-call route, where .xml means the invoice's", async () => {
    const post = async (file, data) => {
      const request = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(data) };
      return Buffer.from(await (await fetch(`${server.url}/templates/${file}`, request)).arrayBuffer());
    };
    expect(payableIn(attachedXml(await post("bill.pdf", DATA)))).toBe("82.62");
    expect(payableIn(await post("bill.xml", DATA))).toBe("82.62");
    expect(String(await post("plain.xml", { text: "a" }))).toContain("<w:body>");
  });

  it("comes from a batch, each with its own XML, and never combined", async () => {
    expect((await batch({ format: "PDF" })).map(attachedXml).map(payableIn)).toEqual(["82.62", "80.00"]);
    expect((await batch({ format: "INVOICE_XML" })).map(payableIn)).toEqual(["82.62", "80.00"]);
    expect((await failure(batch({ format: "PDF" }, { combine: true }))).message).toContain("holds one invoice");
  });

  it("is made of the caller's XML", async () => {
    const xml = await generate("bill", DATA, { format: "INVOICE_XML" });
    const options = { format: "PDF", pdf: { invoiceXml: xml.toString("base64") }, select: "base64 warnings { code }" };
    const { base64, warnings } = await server.generate("plain", { text: "RE-17" }, options);
    expect([attachedXml(Buffer.from(base64, "base64")), warnings]).toEqual([xml, [{ code: "INVOICE_MISMATCH" }]]);
    expect((await failure(batch({ format: "PDF", pdf: options.pdf }))).message).toContain("its own XML");
  });

  it("takes no password", async () => {
    const error = await failure(generate("bill", DATA, { format: "PDF", pdf: { password: "secret" } }));
    expect([error.code, error.message]).toEqual(["INVALID_DATA", expect.stringContaining("allows no password")]);
  });

  it("stays one in later versions and through an export, unless a break is allowed", async () => {
    await server.upload("kept", docx("One"), { eInvoice: true });
    await server.upload("kept", docx("Two"));
    await server.ask('mutation { updateTemplate(input: { name: "kept", title: "Kept" }) { version } }');
    expect(await isEInvoice("kept")).toBe(true);
    expect((await failure(server.upload("kept", docx("Three"), { eInvoice: false }))).message).toContain("plain PDF");

    const [cwd, DATA_DIR] = [folderWith(), folderWith()];
    await runCommand(["export", "all.jsonl"], { cwd, env: server.env });
    await runCommand(["import", "all.jsonl"], { cwd, env: { DATA_DIR } });
    expect(await isEInvoice("kept", await hostServer({ DATA_DIR }))).toBe(true);
  });

  it("comes from the command line, and from push", async () => {
    const cwd = folderWith({
      "pushed.docx": PRINTS_TOTALS,
      "pushed.settings.json": { eInvoice: true },
      "other.docx": docx("RE-17 82.62"),
      "one.json": DATA,
      "two.json": [DATA, SECOND],
    });
    const render = async (line) => {
      const { status, stderr } = await runCommand(["render", ...line.split(" ")], { cwd });
      expect(status, stderr).toBe(0);
      return readFileSync(join(cwd, line.split(" ").at(-1)));
    };
    const xml = await render("pushed.docx one.json -o out.xml");
    expect(attachedXml(await render("pushed.docx one.json -o out.pdf"))).toEqual(xml);
    expect(attachedXml(await render("other.docx one.json --e-invoice -o flag.pdf"))).toEqual(xml);
    expect(attachedXml(await render("other.docx --pdf-invoice-xml out.xml --strict -o own.pdf"))).toEqual(xml);
    const files = Object.values(unzip(await render("pushed.docx two.json --format pdf -o out.zip")));
    expect(files.map((file) => payableIn(attachedXml(Buffer.from(file))))).toEqual(["82.62", "80.00"]);

    const folder = folderWith({ "pushed.docx": PRINTS_TOTALS, "pushed.settings.json": { eInvoice: true } });
    await runCommand(["push", ".", "--url", server.url], { cwd: folder });
    expect(await isEInvoice("pushed")).toBe(true);
  });

  withLibreOffice("by LibreOffice", () => {
    it("has each record's XML in a batch", async () => {
      const files = await batch({ format: "PDF", pdf: { engine: "LIBREOFFICE" } });
      expect(files.map(attachedXml).map(payableIn)).toEqual(["82.62", "80.00"]);
    }, 90_000);
  });
});
