// The caller's own XML of an invoice. docgate reads three facts from it, and attaches it unchanged.
import { Decimal } from "decimal.js";
import { DocgateError, type Problem } from "../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../errors/limits.js";
import { listChoices } from "../errors/list-choices.js";
import { quote, shorten } from "../fields/quote.js";
import { decodeXml } from "../package/xml/decode.js";
import { parseXml } from "../package/xml/parse.js";
import { elementsOf, localName, textOf, type XmlElement } from "../package/xml/tree.js";
import { PROFILES, type InvoiceXml } from "./factur-x.js";
import { CII_NAMESPACE } from "./write-cii.js";

export interface GivenXml extends InvoiceXml {
  number: string;
  /** With VAT. */
  total: Decimal;
}

const LOCATION = "pdf.invoiceXml";
const AMOUNT = /^[+-]?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})$/;
/** Digits, with the signs that languages put between them. */
const PRINTED_NUMBER = /\d+(?:[.,'’ \u00a0\u202f\u2009]\d+)*/g;

function refusal(message: string): DocgateError {
  return DocgateError.fromProblems("INVALID_DATA", [{ code: "INVALID_INVOICE_XML", message, location: LOCATION }]);
}

export function readGivenXml(bytes: Uint8Array, limits: Limits): GivenXml {
  const root = parse(bytes, limits);
  if (localName(root.name) !== "CrossIndustryInvoice" || !Object.values(root.attributes).includes(CII_NAMESPACE))
    throw refusal(`Factur-X takes a CrossIndustryInvoice, and neither UBL nor ZUGFeRD 1. This is ${quote(root.name)}.`);
  const demand = (...path: string[]): string => {
    const text = textAt(root, path);
    if (!text) throw refusal(`The XML has no ${path.join("/")}.`);
    return text;
  };
  const profile = demand("ExchangedDocumentContext", "GuidelineSpecifiedDocumentContextParameter", "ID");
  if (!PROFILES.has(profile)) {
    const levels = listChoices([...PROFILES.values()].map(({ level }) => level));
    throw refusal(`The XML's profile "${shorten(profile, 120)}" is not Factur-X's ${levels}.`);
  }
  const number = demand("ExchangedDocument", "ID");
  const sums = ["ApplicableHeaderTradeSettlement", "SpecifiedTradeSettlementHeaderMonetarySummation"];
  const total = demand("SupplyChainTradeTransaction", ...sums, "GrandTotalAmount");
  if (!AMOUNT.test(total)) throw refusal(`The GrandTotalAmount ${quote(total)} is no amount such as 1234.50.`);
  return { bytes, profile, number, total: new Decimal(total) };
}

function parse(bytes: Uint8Array, limits: Limits): XmlElement {
  if (bytes.length > limits.templateBytes) throw limitExceeded(limits, "templateBytes", `${LOCATION} is too large`);
  try {
    return parseXml(decodeXml(Buffer.from(bytes), LOCATION), LOCATION, limits);
  } catch (error) {
    const isMalformed = error instanceof DocgateError && error.code === "INVALID_TEMPLATE";
    throw isMalformed ? DocgateError.fromProblems("INVALID_DATA", error.problems) : error;
  }
}

function textAt(element: XmlElement | undefined, [name, ...rest]: string[]): string | undefined {
  if (!element || name === undefined) return element && textOf(element).trim();
  const child = elementsOf(element).find((other) => localName(other.name) === name);
  return textAt(child, rest);
}

/** Warns of XML that belongs to another invoice than the lines of the document do. */
export function compareWithPages({ number, total }: GivenXml, lines: readonly string[]): Problem[] {
  const missing = [
    !lines.some((line) => showsWhole(line, number)) && `number ${quote(number)}`,
    !lines.some((line) => showsAmount(line, total)) && `total ${total.toFixed(Math.max(2, total.dp()))}`,
  ];
  return missing.filter(Boolean).map((fact) => ({
    code: "INVOICE_MISMATCH",
    message: `The XML has the ${fact}, which is not on the pages. Check that both are of the same invoice.`,
    location: LOCATION,
  }));
}

/** `RE-1` is not shown by `RE-17`. Word has hyphens and spaces of its own, which look the same. */
function showsWhole(line: string, wanted: string): boolean {
  const plain = (text: string): string => text.replace(/\p{Pd}/gu, "-").replace(/\s+/g, " ");
  const parts = plain(line).split(plain(wanted));
  return parts.some((after, index) => index > 0 && !/^\d/.test(after) && !/\d$/.test(parts[index - 1]!));
}

/** In any language's spelling, and without its sign, which a credit note may print or not. */
function showsAmount(line: string, amount: Decimal): boolean {
  const wanted = amount.abs();
  // A space may stand between two numbers as well as within one.
  const printed = (line.match(PRINTED_NUMBER) ?? []).flatMap((text) => [text, ...text.split(" ")]);
  return printed.some((text) => {
    const [, whole = text, decimals = "0"] = /^(.*)[.,](\d{1,2}|\d{4,})$/.exec(text) ?? [];
    // A spreadsheet's sum may have more decimals than its cell shows.
    return new Decimal(`${whole.replace(/\D/g, "")}.${decimals}`).toDP(2).eq(wanted.toDP(2));
  });
}
