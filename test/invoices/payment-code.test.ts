import { describe, expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { drawCode } from "../../src/pictures/draw-code.js";
import { readResult } from "../support/read-result.js";
import { kindsOf, render } from "../support/render.js";
import { docx } from "../support/word.js";
import { eInvoiceOf, IBAN, INVOICE } from "./invoices.js";

const linesOf = (name) => docx(`\${${name}?epc_text?replace("\\n", "|")}`);
const textOf = async (template, data) => readResult(await template.render(data)).text;

describe("of an e-invoice", async () => {
  const template = await eInvoiceOf(linesOf("invoice"));
  const codeOf = (changes) => textOf(template, { invoice: { ...INVOICE, ...changes } });

  it("asks for what is left to pay, under the invoice's number", async () => {
    expect(await codeOf({ prepaid: 2.62, payment: { iban: IBAN, bic: "BYLADEM1001" } })).toBe(
      `BCD|002|1|SCT|BYLADEM1001|Sample Works & Co|${IBAN}|EUR80.00|||RE-17`,
    );
  });

  it.each([
    { kind: "CREDIT_NOTE" },
    { currency: "CHF" },
    { prepaid: 82.62 },
    { payment: undefined },
    { payment: { iban: "SA0380000000608010167519" } },
  ])("is empty with %j", async (changes) => {
    expect(await codeOf(changes)).toBe("");
  });

  it("is drawn by ?epc_qr", async () => {
    const result = await render(docx("@{invoice?epc_qr}"), { invoice: INVOICE }, { compile: { eInvoice: true } });
    const { bytes } = await drawCode("epc", (await codeOf()).replaceAll("|", "\n"));
    expect(result.pictures()).toEqual([bytes]);
  });
});

describe("of any transfer", async () => {
  const template = await compile(linesOf("pay"));
  const transfer = { name: "Zoë", iban: "de02 1203 0000 0000 2020 51", amount: 5 };

  it("gives the object four members, and a sample that can be paid", async () => {
    const file = docx("@{pay?epc_qr}");
    const members = { "pay.name": "TEXT", "pay.iban": "TEXT", "pay.amount": "NUMBER", "pay.reference": "TEXT" };
    expect(await kindsOf(file)).toEqual({ pay: "OBJECT", ...members });
    expect((await render(file)).pictures()).toHaveLength(1);
  });

  it.each([
    [{}, `Zoë|${IBAN}|EUR5.00`],
    [{ reference: "RF18 5390 0754 7034" }, `Zoë|${IBAN}|EUR5.00||RF18539007547034`],
    [{ reference: "RF19 5390 0754 7034" }, `Zoë|${IBAN}|EUR5.00|||RF19 5390 0754 7034`],
    [{ name: "Zoë\r\nMüller", reference: "a\nb" }, `Zoë Müller|${IBAN}|EUR5.00|||a b`],
    [{ name: "x".repeat(80) }, `${"x".repeat(70)}|${IBAN}|EUR5.00`],
  ])("writes %j", async (changes, rest) => {
    expect(await textOf(template, { pay: { ...transfer, ...changes } })).toBe(`BCD|002|1|SCT||${rest}`);
  });

  it.each([
    [{ iban: "DE03120300000000202051" }, "pay.iban", "check digits"],
    [{ iban: "SA0380000000608010167519" }, "pay.iban", "outside the SEPA area"],
    [{ amount: 1.005 }, "pay.amount", "whole cents"],
    [{ reference: "x".repeat(141) }, "pay.reference", "140 characters"],
    [{ reference: "€".repeat(100) }, "pay.reference", "331 bytes"],
  ])("refuses %j", async (changes, path, cause) => {
    const problems = await template.validate({ pay: { ...transfer, ...changes } });
    expect(problems).toMatchObject([{ path, message: expect.stringContaining(cause) }]);
  });
});
