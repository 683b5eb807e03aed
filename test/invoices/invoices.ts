import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { compile } from "../../src/index.js";
import { UNITS } from "../../src/invoices/codes.js";
import { folderWith } from "../support/cli.js";
import { docx } from "../support/word.js";

export const IBAN = "DE02120300000000202051";

export const INVOICE = {
  number: "RE-17",
  issued: "2026-03-02",
  due: "2026-04-01",
  currency: "EUR",
  seller: { name: "Sample Works & Co", country: "DE", vatId: "DE123456789" },
  buyer: { name: "Example Trading", country: "DE" },
  payment: { iban: IBAN },
  lines: [
    { name: "Design", quantity: "1.5", price: "19.99", vatRate: 19 },
    { name: "Design", quantity: "1.5", price: "19.99", vatRate: 19 },
    { name: "Book", quantity: 1, price: "10.50", vatRate: 7 },
  ],
};

export const PRINTS_TOTALS = docx(
  "${invoice.number}",
  "<#list invoice.vat as v>${v.category} ${v.rate} ${v.base?c} ${v.amount?c};</#list>",
  "${invoice.totals.net?c} ${invoice.totals.vat?c} ${invoice.totals.gross?c} ${invoice.totals.payable?c}",
);

export const eInvoiceOf = (file, options = {}) => compile(file, { eInvoice: true, ...options });

/** The texts of the elements of one name. */
export const valuesIn = (xml, name) =>
  [...String(xml).matchAll(new RegExp(`<ram:${name}(?: [^>]*)?>([^<]*)<`, "g"))].map(([, value]) => value);

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const decimal = (min, max, places) => fc.integer({ min, max }).map((units) => (units / 10 ** places).toFixed(places));
const text = fc.constantFrom("Beratung", "R&D <phase 2>", 'Œuvre "Zoë"', "]]> two\nlines", "  padded  ", "Žluťoučký");
const day = fc.constantFrom("2026-01-31", "2026-03-02", "2028-02-29");

function invoiceIn(currency, categories) {
  const amount = decimal(0, 50_000, currency === "JPY" ? 0 : 2);
  const isOutsideVat = categories.includes("O");
  const taxed = fc
    .tuple(fc.constantFrom(...categories), fc.constantFrom(19, 7, "5.5", "2.1", 20), optional(fc.constant(0)))
    .map(([vatCategory, rate, zero]) => ({ vatCategory, vatRate: vatCategory === "S" ? rate : zero }));
  const withTax = (members) => fc.tuple(fc.record(members), taxed).map(([own, tax]) => ({ ...own, ...tax }));
  const line = withTax({
    name: text,
    description: optional(text),
    quantity: decimal(-2000, 40_000, 3),
    unit: optional(fc.constantFrom(...UNITS)),
    price: decimal(0, 9_999_999, 4),
    discount: optional(amount),
  }).map((own) => ({ ...own, exemptionReason: own.vatCategory === "E" ? `§ 4 ${own.name}` : undefined }));
  const party = (vatId) =>
    fc.record({
      name: text,
      street: optional(text),
      postcode: optional(fc.constant("10115")),
      city: optional(text),
      country: fc.constantFrom("DE", "FR", "GR", "CH", "XI"),
      email: optional(fc.constant("office@example.com")),
      vatId,
      taxNumber: fc.constant("12/345/67890"),
    });
  const vatId = (isNeeded) => {
    const id = fc.constantFrom("DE123456789", "EL 123 456 789", "fr12345678901");
    if (isOutsideVat) return fc.constant(undefined);
    return isNeeded ? id : optional(id);
  };
  const has = (...codes) => codes.some((code) => categories.includes(code));
  // An exempt allowance takes its reason from a line.
  const adjustment = withTax({ reason: text, amount }).filter(({ vatCategory }) => vatCategory !== "E");
  return fc.record({
    number: fc.integer({ min: 1, max: 99_999 }).map((serial) => `RE-${serial}`),
    kind: optional(fc.constantFrom("INVOICE", "CREDIT_NOTE", "CORRECTION")),
    issued: day,
    due: optional(day),
    delivered: has("K") ? day : optional(day),
    currency: fc.constant(currency),
    buyerReference: optional(text),
    orderReference: optional(text),
    precedingNumber: optional(text),
    note: optional(text),
    prepaid: optional(amount),
    seller: party(vatId(has("K", "G"))),
    buyer: party(vatId(has("K", "AE"))),
    payment: optional(
      fc.record({
        iban: fc.constantFrom(IBAN, "fr14 2004 1010 0505 0001 3m02 606", "SA0380000000608010167519"),
        bic: optional(fc.constant("BYLADEM1001")),
        reference: optional(text),
        terms: optional(text),
      }),
    ),
    lines: fc.array(line, { minLength: 1, maxLength: 12 }),
    allowances: optional(fc.array(adjustment, { maxLength: 3 })),
    charges: optional(fc.array(adjustment, { maxLength: 3 })),
  });
}

/** Valid invoices of every kind and VAT category. */
export function randomInvoices(count, seed) {
  const categories = fc.constantFrom(["S"], ["S"], ["AE"], ["K"], ["G"], ["O"], ["S", "Z", "E"], ["S", "AE", "K", "G"]);
  const invoices = fc.tuple(fc.constantFrom("EUR", "EUR", "CHF", "JPY"), categories).chain((own) => invoiceIn(...own));
  return fc.sample(invoices, { numRuns: count, seed });
}

/** The XML that Poppler finds in a PDF. */
export function attachedXml(pdf) {
  const cwd = folderWith({ "in.pdf": pdf });
  execFileSync("pdfdetach", ["-savefile", "factur-x.xml", "in.pdf"], { cwd });
  return readFileSync(join(cwd, "factur-x.xml"));
}
