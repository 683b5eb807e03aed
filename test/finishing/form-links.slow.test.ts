import { beforeAll, expect, it } from "vitest";
import { refusal } from "../support/api.js";
import { createLink } from "../support/form-links.js";
import { hostServer } from "../support/host-server.js";
import { describeUnless } from "../support/needs-program.js";
import { docx } from "../support/word.js";
import { needs, signatureOf, signingKey, textIn } from "./pdfs.js";

const ADA = { employee: { name: "Ada" } };

describeUnless(needs("pdftotext", "pdfsig", "openssl"))("a form link's PDF", () => {
  let server;
  const create = (pdf, { key, data, format = "PDF" } = {}) =>
    createLink(server, { template: "slip", editable: ["employee"], data, options: { format, pdf } }, key);

  beforeAll(async () => {
    const { path, password } = signingKey();
    server = await hostServer({ ADMIN_KEY: "a".repeat(40), PDF_SIGNING_FILE: path, PDF_SIGNING_PASSWORD: password });
    await server.upload("slip", docx("Payslip ${employee.name}"));
  });

  it("is signed only for a creator who may sign", async () => {
    const keyWith = async (...flags) => (await server.docgate("keys", "create", "--name", ...flags)).stdout.trim();
    const [plain, signing] = await Promise.all([keyWith("plain"), keyWith("signing", "--sign")]);
    expect(await refusal(create({ sign: true }, { key: plain }))).toMatchObject({ code: "FORBIDDEN" });
    const { base64 } = await (await create({ sign: true }, { key: signing })).submit(ADA);
    expect(signatureOf(Buffer.from(base64, "base64"))).toContain("Signature is Valid");
  });

  it.each([
    [{ password: "s3cret" }, {}],
    [{ passwordField: "employee.pin" }, { employee: { pin: "s3cret" } }],
  ])("is protected by %j, which the holder can neither see nor change", async (pdf, data) => {
    const link = await create(pdf, { data });
    const form = await link.form("values fields { path default }");
    const changed = await refusal(link.submit({ employee: { name: "Ada", pin: "mine" } }));
    expect(changed.problems).toMatchObject([{ code: "NOT_EDITABLE" }]);
    const { id, base64 } = await link.submit(ADA, "id base64");
    const kept = await server.ask(`{ document(id: "${id}") { request { data options } } }`);
    expect(JSON.stringify([form, kept])).not.toContain("s3cret");
    expect(textIn(Buffer.from(base64, "base64"), "s3cret")).toBe("Payslip Ada");
    expect(() => textIn(Buffer.from(base64, "base64"))).toThrow("Incorrect password");
  });

  it.each([
    [{ passwordField: "employee.name" }, { data: ADA }, "options.pdf.passwordField"],
    [{ passwordField: "pin" }, {}, "pin"],
    [{ password: "s3cret" }, { format: "DOCX" }, "options.pdf"],
  ])("cannot have %j with %j, and the creator is told at once", async (pdf, more, path) => {
    expect((await refusal(create(pdf, more))).problems).toMatchObject([{ path }]);
  });
});
