import { expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { failure } from "../support/render.js";
import { docx } from "../support/word.js";
import { eInvoiceOf, INVOICE, PRINTS_TOTALS } from "./invoices.js";

const electronic = await eInvoiceOf(PRINTS_TOTALS);
const lines = [{ name: "Work", quantity: 1, price: 1037.4, vatRate: 19 }];
const XML = String(await electronic.render({ invoice: { ...INVOICE, lines } }, { format: "INVOICE_XML" }));
const template = await compile(docx("${text}"));

async function pdfWith(xml, text = "RE-17 1234.51") {
  const warnings = [];
  const pdf = { invoiceXml: Buffer.from(xml) };
  const bytes = await template.render({ text }, { format: "PDF", pdf, onWarning: (one) => warnings.push(one) });
  return { source: bytes.toString("latin1"), warnings: warnings.map(({ message }) => message.split(",")[0]) };
}

it.each([
  ["urn:cen.eu:en16931:2017", "EN 16931", "Alternative"],
  ["urn:factur-x.eu:1p0:minimum", "MINIMUM", "Data"],
])("declares the profile %s", async (id, level, relationship) => {
  const { source } = await pdfWith(XML.replace("urn:cen.eu:en16931:2017", id));
  expect(source).toContain(`<fx:ConformanceLevel>${level}<`);
  expect(source).toContain(`/AFRelationship/${relationship}`);
});

it("reads XML with a byte order mark and other prefixes", async () => {
  expect((await pdfWith(`\ufeff${XML.replace(/\brsm\b/g, "a").replace(/\bram\b/g, "b")}`)).warnings).toEqual([]);
});

it.each([
  ["No. RE-17: €1,234.51", []],
  ["RE‑17 1.234,51 €", []],
  ["RE-17 1\u202f234,51", []],
  ["RE-17: 1 234,51", []],
  ["RE-17 CHF 1’234.51", []],
  ["RE-170 1234.51", ['The XML has the number "RE-17"']],
  ["RE-17 11,234.51", ["The XML has the total 1234.51"]],
  ["RE-17 123,451", ["The XML has the total 1234.51"]],
])("compares the XML with %j", async (text, warnings) => {
  expect((await pdfWith(XML, text)).warnings).toEqual(warnings);
});

it.each([
  [XML.slice(0, -40), "not well-formed"],
  [XML.replace("?>", "?><!DOCTYPE a>"), "DOCTYPE"],
  ['<Invoice xmlns="urn:oasis:names:specification:ubl:schema:xsd:Invoice-2"/>', "neither UBL"],
  [XML.replace(":2017", ":2017#compliant#urn:xeinkauf.de:kosit:xrechnung_3.0"), "xrechnung_3.0"],
  [XML.replace("<ram:ID>RE-17</ram:ID>", ""), "no ExchangedDocument/ID"],
  [XML.replace(">1234.51</ram:Grand", ">1.234,51</ram:Grand"), "no amount"],
])("refuses faulty XML %#", async (xml, cause) => {
  const { code, message } = await failure(pdfWith(xml));
  expect([code, message]).toEqual(["INVALID_DATA", expect.stringContaining(cause)]);
  expect(message).toContain("pdf.invoiceXml");
});

it("is refused by a template that writes its own", async () => {
  const options = { format: "PDF", pdf: { invoiceXml: Buffer.from(XML) } };
  expect((await failure(electronic.render({ invoice: INVOICE }, options))).message).toContain("writes its own");
});
