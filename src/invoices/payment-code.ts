// The text of a SEPA payment code, as the European Payments Council's guideline EPC069-12 lays it out.
import type { Decimal } from "decimal.js";
import { isSEPACountry } from "ibantools";
import { ibanFault } from "./codes.js";
import { compact, hasText, type Invoice } from "./invoice.js";

export interface Transfer {
  name: string;
  iban: string;
  bic?: string;
  /** In euros. */
  amount: Decimal;
  reference?: string;
}

export interface TransferFault {
  member: keyof Transfer;
  /** Goes on from the marker that draws the code. */
  message: string;
}

const LONGEST_NAME = 70;
const LONGEST_REFERENCE = 140;
const MOST_BYTES = 331;
const LARGEST_AMOUNT = "999999999.99";

/** Undefined for an invoice that the buyer cannot pay by a SEPA transfer. */
export function transferOf({ kind, currency, seller, payment, totals, number }: Invoice): Transfer | undefined {
  if (kind === "CREDIT_NOTE" || currency !== "EUR" || !hasText(payment?.iban) || !isInSepa(payment.iban))
    return undefined;
  const reference = hasText(payment.reference) ? payment.reference : number;
  return { name: seller.name, iban: payment.iban, bic: payment.bic, amount: totals.payable, reference };
}

/** Returns an empty text when there is nothing to pay. */
export function paymentCode({ iban, bic = "", amount, ...texts }: Transfer): string | TransferFault {
  // A transfer carries no more of a name than this.
  const name = [...oneLine(texts.name)].slice(0, LONGEST_NAME).join("");
  const reference = oneLine(texts.reference ?? "");
  const wrongIban = ibanFault(iban) ?? (!isInSepa(iban) && "the account is outside the SEPA area.");
  if (wrongIban) return { member: "iban", message: wrongIban };
  if (name === "") return { member: "name", message: "a payment code needs the payee's name." };
  if (amount.dp() > 2 || amount.gt(LARGEST_AMOUNT))
    return { member: "amount", message: `a payment code takes whole cents, up to ${LARGEST_AMOUNT} euros.` };
  if ([...reference].length > LONGEST_REFERENCE)
    return { member: "reference", message: `a payment code's reference has at most ${LONGEST_REFERENCE} characters.` };
  if (amount.lte(0)) return "";

  const remittance = isCreditorReference(compact(reference)) ? [compact(reference)] : ["", reference];
  const lines = ["BCD", "002", "1", "SCT", compact(bic), name, compact(iban), `EUR${amount.toFixed(2)}`, ""];
  const code = [...lines, ...remittance].join("\n").trimEnd();
  if (Buffer.byteLength(code) <= MOST_BYTES) return code;
  return { member: "reference", message: `a payment code holds ${MOST_BYTES} bytes, so shorten the reference.` };
}

function isInSepa(iban: string): boolean {
  return isSEPACountry(compact(iban).slice(0, 2));
}

/** A line break would start the code's next element. */
function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

/** A reference by ISO 11649 has a line of its own. Its check digits work as those of an IBAN do. */
function isCreditorReference(reference: string): boolean {
  if (!/^RF\d\d[A-Z\d]{1,21}$/.test(reference)) return false;
  const digits = [...reference.slice(4), ...reference.slice(0, 4)].map((character) => parseInt(character, 36));
  return BigInt(digits.join("")) % 97n === 1n;
}
