import { isHash, memberOf, type Hash, type Value } from "../../fields/value.js";
import { asInvoice } from "../../invoices/complete-invoice.js";
import { paymentCode, transferOf, type Transfer } from "../../invoices/payment-code.js";
import { plain } from "../literal-markup.js";
import { asNumber, wrongKind } from "../run/coerce.js";
import { Failure, MISSING } from "../run/failure.js";
import type { Implementation, Run } from "../run/run.js";

/** Where an e-invoice has what a transfer needs. */
const IN_INVOICE: Record<keyof Transfer, string> = {
  name: "seller.name",
  iban: "payment.iban",
  bic: "payment.bic",
  amount: "totals.payable",
  reference: "payment.reference",
};

function failureAt(run: Run, holder: Hash, member: string, failure: Failure): Failure {
  const path = run.paths.of(holder);
  if (path !== undefined) failure.path = `${path}.${member}`;
  return failure;
}

function readTransfer(run: Run, given: Hash): Transfer {
  const demand = (member: string): Value => {
    const value = memberOf(given, member);
    if (value !== undefined) return value;
    throw failureAt(run, given, member, new Failure(`a payment code needs the member ${member}`, MISSING));
  };
  const text = (value: Value): string => plain(run.formats.text(value));
  return {
    name: text(demand("name")),
    iban: text(demand("iban")),
    amount: asNumber(demand("amount")),
    reference: text(memberOf(given, "reference") ?? ""),
  };
}

export const PAYMENT_BUILTINS: Record<string, Implementation> = {
  epc_text: (run, target) => {
    if (target === "") return target;
    if (!isHash(target)) throw wrongKind("an object", target);
    const invoice = asInvoice(target);
    const transfer = invoice ? transferOf(invoice) : readTransfer(run, target);
    const code = transfer ? paymentCode(transfer) : "";
    if (typeof code === "string") return code;
    const failure = new Failure(code.message.replace(/\.$/, ""), "INVALID_FORMAT");
    throw failureAt(run, target, invoice ? IN_INVOICE[code.member] : code.member, failure);
  },
};
