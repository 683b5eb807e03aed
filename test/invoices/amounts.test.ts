import { Decimal } from "decimal.js";
import { describe, expect, it } from "vitest";
import { readResult } from "../support/read-result.js";
import { failure } from "../support/render.js";
import { eInvoiceOf, INVOICE, PRINTS_TOTALS, randomInvoices, valuesIn } from "./invoices.js";

const template = await eInvoiceOf(PRINTS_TOTALS);
const dataWith = (changes) => ({ invoice: { ...INVOICE, ...changes } });
const printed = async (changes) => readResult(await template.render(dataWith(changes))).paragraphs.slice(1);
const xmlOf = async (changes) => String(await template.render(dataWith(changes), { format: "INVOICE_XML" }));
const line = (changes) => ({ name: "Work", quantity: 1, price: 100, vatRate: 19, ...changes });
const untaxed = (vatCategory, changes) => ({ lines: [line({ vatCategory, vatRate: 0, ...changes })] });
const seller = (changes) => ({ seller: { ...INVOICE.seller, ...changes } });
const buyer = (changes) => ({ buyer: { ...INVOICE.buyer, ...changes } });

describe("the amounts", () => {
  it("round each line, and then the VAT of each rate", async () => {
    expect(await printed()).toEqual(["S 19 59.98 11.4;S 7 10.5 0.74;", "70.48 12.14 82.62 82.62"]);
  });

  it("of a credit mirror its charge", async () => {
    const lines = INVOICE.lines.map((own) => ({ ...own, quantity: -own.quantity }));
    expect(await printed({ lines })).toEqual(["S 19 -59.98 -11.4;S 7 -10.5 -0.74;", "-70.48 -12.14 -82.62 -82.62"]);
  });

  it("take in discounts, allowances, charges and what is paid", async () => {
    const changes = {
      lines: [line({ quantity: 3, discount: 20 }), line({ vatRate: "19.0" })],
      allowances: [{ reason: "Loyalty", amount: 30, vatRate: 19 }],
      charges: [{ reason: "Shipping", amount: 10, vatRate: 7 }],
      prepaid: 27.2,
    };
    expect(await printed(changes)).toEqual(["S 19 350 66.5;S 7 10 0.7;", "360 67.2 427.2 400"]);
  });

  it("are whole in a currency without decimals", async () => {
    expect((await printed({ currency: "JPY", lines: [line({ price: 99.5, vatRate: 8.5 })] }))[1]).toBe("100 9 109 109");
  });

  it("keep every digit of a large product", async () => {
    const lines = [line({ quantity: "123456789012.345", price: "987654321098.765" })];
    expect(valuesIn(await xmlOf({ lines }), "LineTotalAmount")[0]).toBe("121932631137021071359549.25");
  });

  it("are the same on the pages as in the XML, and add up, for random invoices", async () => {
    for (const invoice of randomInvoices(40, 7)) {
      const xml = await template.render({ invoice }, { format: "INVOICE_XML" });
      const sum = (name) => Decimal.sum(0, ...valuesIn(xml, name));
      const totals = ["TaxBasisTotalAmount", "TaxTotalAmount", "GrandTotalAmount", "DuePayableAmount"].map(sum);
      expect(readResult(await template.render({ invoice })).paragraphs.at(-1)).toBe(totals.join(" "));
      expect([sum("BasisAmount"), sum("CalculatedAmount")].join()).toBe(totals.slice(0, 2).join());
    }
  });
});

describe("the XML", () => {
  it("keeps text as text, and writes codes as machines take them", async () => {
    const payment = { iban: "de02 1203 0000 0000 2020 51", bic: "byladem1001" };
    const xml = await xmlOf({ note: "<b>R&D</b>", kind: "CREDIT_NOTE", payment, ...seller({ vatId: "DE 123 456" }) });
    expect(valuesIn(xml, "Content")).toEqual(["&lt;b&gt;R&amp;D&lt;/b&gt;"]);
    expect([...valuesIn(xml, "IBANID"), ...valuesIn(xml, "BICID")]).toEqual([INVOICE.payment.iban, "BYLADEM1001"]);
    expect(valuesIn(xml, "TypeCode")[0]).toBe("381");
    expect(xml).toContain('<ram:ID schemeID="VA">DE123456</ram:ID>');
    expect(xml).toContain('<udt:DateTimeString format="102">20260302<');
  });

  it("gives reverse charge its reason, and the rate 0", async () => {
    const xml = await xmlOf({ ...untaxed("AE", { vatRate: undefined }), ...buyer({ vatId: "FR12345678901" }) });
    expect(valuesIn(xml, "ExemptionReasonCode")).toEqual(["VATEX-EU-AE"]);
    expect(valuesIn(xml, "RateApplicablePercent")).toEqual(["0", "0"]);
  });

  it("joins the reasons of exempt lines", async () => {
    const lines = ["A", "B", "A"].flatMap((exemptionReason) => untaxed("E", { exemptionReason }).lines);
    expect(valuesIn(await xmlOf({ lines }), "ExemptionReason")).toEqual(["A; B"]);
  });
});

describe("data that breaks a rule", () => {
  const taxNumberOnly = seller({ vatId: undefined, taxNumber: "12/345/67890" });
  it.each([
    [{ number: undefined }, "number", "BR-02"],
    [{ number: " " }, "number", "BR-02"],
    [{ lines: [] }, "lines", "BR-16"],
    [{ lines: [line(), null] }, "lines[1]", "required"],
    [{ currency: "DEM" }, "currency", "BR-CL-04"],
    [{ prepaid: 0.001 }, "prepaid", "BR-DEC-16"],
    [buyer({ country: "Germany" }), "buyer.country", "BR-CL-14"],
    [seller({ vatId: "123456789" }), "seller.vatId", "BR-CO-09"],
    [seller({ vatId: undefined }), "seller.vatId", "BR-S-02"],
    [{ lines: [line({ price: -1 })] }, "lines[0].price", "BR-27"],
    [{ lines: [line({ unit: "pcs" })] }, "lines[0].unit", "BR-CL-23"],
    [{ lines: [line({ vatRate: 0 })] }, "lines[0].vatRate", "BR-S-05"],
    [{ lines: [line({ vatRate: undefined })] }, "lines[0].vatRate", "BR-S-05"],
    [{ lines: [line({ vatRate: 0.19 })] }, "lines[0].vatRate", "in percent"],
    [{ lines: [line({ quantity: "1e40" })] }, "lines[0].quantity", "15 digits"],
    [{ lines: [line({ discount: 1.005 })] }, "lines[0].discount", "BR-DEC-24"],
    [{ lines: [line({ exemptionReason: "§ 4" })] }, "lines[0].exemptionReason", "BR-S-10"],
    [untaxed("Z", { vatRate: 7 }), "lines[0].vatRate", "BR-Z-05"],
    [untaxed("E"), "lines[0].exemptionReason", "BR-E-10"],
    [untaxed("AE"), "buyer.vatId", "BR-AE-02"],
    [{ ...untaxed("K"), ...buyer({ vatId: "FR1" }) }, "delivered", "BR-IC-11"],
    [{ ...untaxed("G"), ...taxNumberOnly }, "seller.vatId", "BR-G-02"],
    [untaxed("O"), "seller.vatId", "BR-O-02"],
    [{ ...untaxed("O"), ...seller({ vatId: undefined }) }, "seller.taxNumber", "BR-CO-26"],
    [{ lines: [...untaxed("O").lines, line()], ...taxNumberOnly }, "lines[1].vatCategory", "BR-O-12"],
    [{ allowances: [{ amount: 1, vatRate: 19 }] }, "allowances[0].reason", "BR-33"],
    [{ charges: [{ reason: "Post", amount: 1 }] }, "charges[0].vatRate", "BR-S-07"],
    [{ payment: { bic: "BYLADEM1001" } }, "payment.iban", "BR-61"],
    [{ payment: { iban: "DE02120300000000202052" } }, "payment.iban", "check digits"],
    [{ payment: { iban: "DE0212030000000020205" } }, "payment.iban", "22 characters, not 21"],
    [{ payment: { ...INVOICE.payment, bic: "BANK" } }, "payment.bic", "8 or 11"],
    [{ totals: { gross: 1 } }, "totals", "works this out"],
    [{ lines: [line({ net: 1 })] }, "lines[0].net", "works this out"],
  ])("%j is refused at %s: %s", async (changes, path, cause) => {
    const { code, problems } = await failure(template.render(dataWith(changes)));
    expect([code, problems]).toMatchObject([
      "INVALID_DATA",
      [{ path: `invoice.${path}`, message: expect.stringContaining(cause) }],
    ]);
  });

  it("is warned of when only older validators refuse it", async () => {
    const problems = await template.validate(dataWith({ due: undefined }), { strict: true });
    expect(problems).toMatchObject([{ code: "NO_DUE_DATE", path: "invoice.due" }]);
  });
});
