// Writes an invoice as a UN/CEFACT Cross Industry Invoice, in the profile EN 16931. The schema fixes the order of elements.
import type { Decimal } from "decimal.js";
import { isSEPACountry } from "ibantools";
import type { Moment } from "../fields/value.js";
import { escapeText } from "../package/xml/escape.js";
import { KINDS, VAT_CATEGORIES } from "./codes.js";
import { EN_16931 } from "./factur-x.js";
import { compact, hasText, type Adjustment, type Invoice, type Line, type Party, type VatGroup } from "./invoice.js";

type Content = string | false | undefined;

export const CII_NAMESPACE = "urn:un:unece:uncefact:data:standard:CrossIndustryInvoice:100";
const NAMESPACES = [
  `xmlns:rsm="${CII_NAMESPACE}"`,
  'xmlns:ram="urn:un:unece:uncefact:data:standard:ReusableAggregateBusinessInformationEntity:100"',
  'xmlns:udt="urn:un:unece:uncefact:data:standard:UnqualifiedDataType:100"',
].join(" ");
const SEPA_TRANSFER = "58";
const OTHER_TRANSFER = "30";
const DISCOUNT = "95";

/** An element without content is left out, as the standard asks. */
function group(name: string, ...children: Content[]): string {
  const content = children.filter(Boolean).join("");
  return content && `<ram:${name}>\n${content}</ram:${name}>\n`;
}

function text(name: string, value: string | undefined, attributes = ""): string {
  return hasText(value) ? `<ram:${name}${attributes}>${escapeText(value.trim())}</ram:${name}>\n` : "";
}

function amount(name: string, value: Decimal | undefined, attributes?: string): string {
  return text(name, value?.toFixed(2), attributes);
}

function date(name: string, value: Moment | undefined): string {
  if (!value) return "";
  const day = new Date(value.epochMs).toISOString().slice(0, 10).replaceAll("-", "");
  return group(name, `<udt:DateTimeString format="102">${day}</udt:DateTimeString>\n`);
}

export function writeCii(invoice: Invoice): Buffer {
  const { number, kind, issued, note, lines } = invoice;
  return Buffer.from(
    [
      `<?xml version="1.0" encoding="UTF-8"?>\n<rsm:CrossIndustryInvoice ${NAMESPACES}>\n`,
      "<rsm:ExchangedDocumentContext>\n",
      group("GuidelineSpecifiedDocumentContextParameter", text("ID", EN_16931)),
      "</rsm:ExchangedDocumentContext>\n<rsm:ExchangedDocument>\n",
      text("ID", number),
      text("TypeCode", KINDS.get(kind)),
      date("IssueDateTime", issued),
      group("IncludedNote", text("Content", note)),
      "</rsm:ExchangedDocument>\n<rsm:SupplyChainTradeTransaction>\n",
      lines.map(lineItem).join(""),
      agreement(invoice),
      delivery(invoice),
      settlement(invoice),
      "</rsm:SupplyChainTradeTransaction>\n</rsm:CrossIndustryInvoice>\n",
    ].join(""),
  );
}

function lineItem(line: Line, index: number): string {
  const { name, description, price, quantity, unit, discount, net } = line;
  return group(
    "IncludedSupplyChainTradeLineItem",
    group("AssociatedDocumentLineDocument", text("LineID", String(index + 1))),
    group("SpecifiedTradeProduct", text("Name", name), text("Description", description)),
    group("SpecifiedLineTradeAgreement", group("NetPriceProductTradePrice", text("ChargeAmount", price.toFixed()))),
    group("SpecifiedLineTradeDelivery", text("BilledQuantity", quantity.toFixed(), ` unitCode="${unit}"`)),
    group(
      "SpecifiedLineTradeSettlement",
      tax("ApplicableTradeTax", line),
      discount?.isZero() === false && allowanceOrCharge(false, discount, text("ReasonCode", DISCOUNT)),
      group("SpecifiedTradeSettlementLineMonetarySummation", amount("LineTotalAmount", net)),
    ),
  );
}

function rate(category: string, percent: Decimal): Content {
  return category !== "O" && text("RateApplicablePercent", percent.toFixed());
}

function tax(name: string, { vatCategory, vatRate }: Line | Adjustment): string {
  return group(name, text("TypeCode", "VAT"), text("CategoryCode", vatCategory), rate(vatCategory, vatRate));
}

function allowanceOrCharge(isCharge: boolean, value: Decimal, ...details: Content[]): string {
  const indicator = group("ChargeIndicator", `<udt:Indicator>${isCharge}</udt:Indicator>\n`);
  return group("SpecifiedTradeAllowanceCharge", indicator, amount("ActualAmount", value), ...details);
}

function agreement({ buyerReference, seller, buyer, orderReference }: Invoice): string {
  // The standard has no tax number for a buyer, and does not let one alone identify a seller. Both then serve as ids.
  const sellerId = !hasText(seller.vatId) && text("ID", seller.taxNumber);
  return group(
    "ApplicableHeaderTradeAgreement",
    text("BuyerReference", buyerReference),
    group("SellerTradeParty", sellerId, party(seller), registration("FC", seller.taxNumber)),
    group("BuyerTradeParty", text("ID", buyer.taxNumber), party(buyer)),
    group("BuyerOrderReferencedDocument", text("IssuerAssignedID", orderReference)),
  );
}

function party(one: Party): string {
  const email = group("URIUniversalCommunication", text("URIID", one.email, ' schemeID="EM"'));
  return nameAndAddress(one) + email + registration("VA", one.vatId && compact(one.vatId));
}

function nameAndAddress({ name, postcode, street, city, country }: Party): string {
  const address = [
    text("PostcodeCode", postcode),
    text("LineOne", street),
    text("CityName", city),
    text("CountryID", country),
  ];
  return text("Name", name) + group("PostalTradeAddress", ...address);
}

function registration(scheme: string, id: string | undefined): string {
  return group("SpecifiedTaxRegistration", text("ID", id, ` schemeID="${scheme}"`));
}

function delivery({ vat, buyer, delivered }: Invoice): string {
  // A supply within the EU must say where it went.
  const shipTo = vat.some(({ category }) => category === "K") && group("ShipToTradeParty", nameAndAddress(buyer));
  const event = group("ActualDeliverySupplyChainEvent", date("OccurrenceDateTime", delivered));
  return group("ApplicableHeaderTradeDelivery", shipTo, event) || "<ram:ApplicableHeaderTradeDelivery/>\n";
}

function settlement(invoice: Invoice): string {
  const { currency, payment, vat, allowances = [], charges = [], due, precedingNumber } = invoice;
  const adjustment = (isCharge: boolean, one: Adjustment): string =>
    allowanceOrCharge(isCharge, one.amount, text("Reason", one.reason), tax("CategoryTradeTax", one));
  return group(
    "ApplicableHeaderTradeSettlement",
    text("PaymentReference", payment?.reference),
    text("InvoiceCurrencyCode", currency),
    paymentMeans(invoice),
    vat.map(breakdown).join(""),
    allowances.map((allowance) => adjustment(false, allowance)).join(""),
    charges.map((charge) => adjustment(true, charge)).join(""),
    group("SpecifiedTradePaymentTerms", text("Description", payment?.terms), date("DueDateDateTime", due)),
    summation(invoice),
    group("InvoiceReferencedDocument", text("IssuerAssignedID", precedingNumber)),
  );
}

function paymentMeans({ payment, currency }: Invoice): Content {
  if (!hasText(payment?.iban)) return undefined;
  const iban = compact(payment.iban);
  return group(
    "SpecifiedTradeSettlementPaymentMeans",
    text("TypeCode", currency === "EUR" && isSEPACountry(iban.slice(0, 2)) ? SEPA_TRANSFER : OTHER_TRANSFER),
    group("PayeePartyCreditorFinancialAccount", text("IBANID", iban)),
    group("PayeeSpecifiedCreditorFinancialInstitution", text("BICID", payment.bic && compact(payment.bic))),
  );
}

function breakdown(vat: VatGroup): string {
  return group(
    "ApplicableTradeTax",
    amount("CalculatedAmount", vat.amount),
    text("TypeCode", "VAT"),
    text("ExemptionReason", vat.exemptionReason),
    amount("BasisAmount", vat.base),
    text("CategoryCode", vat.category),
    text("ExemptionReasonCode", VAT_CATEGORIES.get(vat.category)!.reasonCode),
    rate(vat.category, vat.rate),
  );
}

function summation({ totals, currency, prepaid, allowances, charges }: Invoice): string {
  return group(
    "SpecifiedTradeSettlementHeaderMonetarySummation",
    amount("LineTotalAmount", totals.lines),
    Boolean(charges?.length) && amount("ChargeTotalAmount", totals.charges),
    Boolean(allowances?.length) && amount("AllowanceTotalAmount", totals.allowances),
    amount("TaxBasisTotalAmount", totals.net),
    amount("TaxTotalAmount", totals.vat, ` currencyID="${currency}"`),
    amount("GrandTotalAmount", totals.gross),
    amount("TotalPrepaidAmount", prepaid),
    amount("DuePayableAmount", totals.payable),
  );
}
