import { expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { readResult } from "../support/read-result.js";
import { failure, refusalOf, render } from "../support/render.js";
import { docx, table } from "../support/word.js";
import { eInvoiceOf, INVOICE, PRINTS_TOTALS, valuesIn } from "./invoices.js";

const options = { compile: { eInvoice: true } };
const typesOf = ({ fields }) => fields.map(({ path, kind, required }) => `${path} ${kind} ${required}`);

it("gives every template the same field, without what is worked out", async () => {
  const types = typesOf(await eInvoiceOf(docx("Nothing")));
  expect(typesOf(await eInvoiceOf(PRINTS_TOTALS))).toEqual(types);
  expect(types).toEqual(expect.arrayContaining(["invoice.issued DATE true", "invoice.lines[].discount NUMBER false"]));
  expect(types.filter((type) => /\.(totals|vat|net)\b/.test(type))).toEqual([]);
});

it("requires what the template always prints, but no list, default or rate", async () => {
  const rows = table(["${invoice.charges[].reason} ${invoice.charges[].vatRate}"], ["${invoice.lines[].unit}"]);
  const file = docx("${invoice.due} ${invoice.note!} ${invoice.kind} ${greeting}", rows);
  const required = (await eInvoiceOf(file)).fields.filter((field) => field.required).map(({ path }) => path);
  expect(required.filter((path) => /due|note|kind|greeting|charges$|unit|vatRate/.test(path))).toEqual([
    "invoice.due",
    "greeting",
  ]);
  const result = await render(file, { invoice: INVOICE, greeting: "Hi" }, options);
  expect(result.rows).toEqual([["C62"], ["C62"], ["C62"]]);
});

it.each([
  ["${invoice.totals.payble}", 'no such member. Did you mean "payable"?'],
  ["${invoice.customer.name}", "Fields of your own go outside of invoice."],
  ["${invoice.number * 2}", "this is TEXT, but it is used as NUMBER"],
])("refuses %s", async (marker, cause) => {
  expect(await refusalOf(docx(marker), { eInvoice: true })).toEqual([expect.stringContaining(cause)]);
});

it("lets settings supply the seller, and keeps the fixed defaults beside them", async () => {
  const fields = [
    { path: "invoice.seller", default: INVOICE.seller },
    { path: "invoice.kind", label: "Art" },
    { path: "invoice.number", required: false },
  ];
  const template = await eInvoiceOf(docx("Invoice"), { fields });
  const xml = await template.render({ invoice: { ...INVOICE, seller: undefined } }, { format: "INVOICE_XML" });
  expect([valuesIn(xml, "Name")[3], valuesIn(xml, "TypeCode")[0]]).toEqual(["Sample Works &amp; Co", "380"]);
  const [problem] = await template.validate({ invoice: { ...INVOICE, number: undefined } });
  expect(problem.message).toContain("BR-02");
});

it.each([
  ["${invoice.number}", []],
  ["${invoice.precedingNumber} ${invoice.prepaid} ${invoice.seller.taxNumber} ${invoice.buyer.email}", []],
  ["<#list invoice.lines as l>${l.exemptionReason} ${l.discount} ${l.description}</#list>", []],
  ['<#list invoice.lines as l><#if l.vatCategory == "E">${l.exemptionReason}</#if></#list>', []],
  ["${invoice.number}", [{ path: "invoice.number", pattern: "R\\d{4}" }]],
])("has a valid invoice as the sample of %s with the settings %j", async (text, fields) => {
  const template = await eInvoiceOf(docx(text), { fields });
  expect(await template.validate(await template.sampleData(), { strict: true })).toEqual([]);
});

it("does not hide a field behind a test of what is worked out", async () => {
  const { fields } = await eInvoiceOf(docx("<#if invoice.totals.payable == 0>${paidOn}</#if>"));
  expect(fields.at(-1)).toMatchObject({ path: "paidOn", demandedWhen: [] });
  expect(fields.at(-1).usedWhen ?? []).toEqual([]);
});

it("leaves a field named invoice alone in any other template", async () => {
  const template = await compile(docx("${invoice.totals.payable}"));
  expect(readResult(await template.render({ invoice: { totals: { payable: "5" } } })).text).toBe("5");
  expect((await failure(template.render({}, { format: "INVOICE_XML" }))).code).toBe("UNSUPPORTED_FORMAT");
});

it("keeps e-invoices out of packs, where they would lose their XML", async () => {
  const pack = Buffer.from('{ "pack": [{ "template": "bill" }] }');
  const include = () => ({ bytes: PRINTS_TOTALS, eInvoice: true });
  expect(await refusalOf(pack, { include })).toEqual([expect.stringContaining("An e-invoice cannot be a part")]);
  expect((await failure(eInvoiceOf(pack))).message).toContain("cannot be an e-invoice");
});
