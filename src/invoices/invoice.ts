// An invoice as the validator leaves it, and as a template sees it. `invoice-fields.ts` describes each member.
import type { Decimal } from "decimal.js";
import type { Moment } from "../fields/value.js";

export interface Party {
  name: string;
  street?: string;
  postcode?: string;
  city?: string;
  country: string;
  vatId?: string;
  taxNumber?: string;
  email?: string;
}

export interface Payment {
  iban?: string;
  bic?: string;
  reference?: string;
  terms?: string;
}

/** What VAT is charged on. */
export interface Taxed {
  vatCategory: string;
  vatRate: Decimal;
}

export interface Line extends Taxed {
  name: string;
  description?: string;
  quantity: Decimal;
  unit: string;
  price: Decimal;
  discount?: Decimal;
  exemptionReason?: string;
  net: Decimal;
}

/** An allowance or a charge on the whole invoice. */
export interface Adjustment extends Taxed {
  reason: string;
  amount: Decimal;
}

export interface VatGroup {
  category: string;
  rate: Decimal;
  base: Decimal;
  amount: Decimal;
  exemptionReason?: string;
}

/** `lines[].net`, `vat`, `totals` and a rate that was left out are there only once `workOut` has run. */
export interface Invoice {
  number: string;
  kind: string;
  issued: Moment;
  due?: Moment;
  delivered?: Moment;
  currency: string;
  buyerReference?: string;
  orderReference?: string;
  precedingNumber?: string;
  note?: string;
  prepaid?: Decimal;
  seller: Party;
  buyer: Party;
  payment?: Payment;
  lines: Line[];
  allowances?: Adjustment[];
  charges?: Adjustment[];
  vat: VatGroup[];
  totals: Record<"lines" | "allowances" | "charges" | "net" | "vat" | "gross" | "payable", Decimal>;
}

/** Text of only spaces counts as none. */
export function hasText(text: string | undefined): text is string {
  return text !== undefined && text.trim() !== "";
}

/** An IBAN, a BIC or a VAT id as machines take it. People write them in groups. */
export function compact(code: string): string {
  return code.replace(/\s/g, "").toUpperCase();
}
