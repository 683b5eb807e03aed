import { Decimal } from "decimal.js";
import { getOrAdd } from "../collections/get-or-add.js";
import { createHash } from "../fields/value.js";
import { decimalsOf } from "./codes.js";
import { hasText, type Adjustment, type Invoice, type Taxed, type VatGroup } from "./invoice.js";

// No product of numbers that pass the rules has this many digits, so only `round` rounds.
const Exact = Decimal.clone({ precision: 100 });
const ZERO = new Exact(0);

const asHash = <Members extends object>(members: Members): Members => Object.assign(createHash(), members);
const sum = (amounts: Decimal[]): Decimal => amounts.reduce((total, amount) => total.plus(amount), ZERO);
const sumOf = (adjustments: Adjustment[]): Decimal => sum(adjustments.map(({ amount }) => amount));

/**
 * Adds the amounts to an invoice that has passed the rules. Each line is rounded, and VAT is worked out once for each
 * category and rate. Halves round away from zero, so that a credit mirrors its charge.
 */
export function workOut(invoice: Invoice): void {
  const { lines, allowances = [], charges = [], prepaid = ZERO } = invoice;
  const decimals = decimalsOf(invoice.currency);
  // Adding zero takes the sign from a negative zero.
  const round = (amount: Decimal): Decimal => amount.toDP(decimals, Decimal.ROUND_HALF_UP).plus(ZERO);

  const groups = new Map<string, VatGroup>();
  const addTo = (taxed: Taxed, amount: Decimal): void => {
    taxed.vatRate ??= ZERO;
    const { vatCategory: category, vatRate: rate } = taxed;
    const group = getOrAdd(groups, `${category} ${rate}`, () => asHash({ category, rate, base: ZERO, amount: ZERO }));
    group.base = group.base.plus(amount);
  };
  for (const line of lines) {
    line.net = round(new Exact(line.quantity).times(line.price)).minus(line.discount ?? ZERO);
    addTo(line, line.net);
  }
  for (const allowance of allowances) addTo(allowance, allowance.amount.neg());
  for (const charge of charges) addTo(charge, charge.amount);

  invoice.vat = [...groups.values()];
  for (const group of invoice.vat) {
    group.amount = round(group.base.times(group.rate).div(100));
    if (group.category !== "S") group.exemptionReason = reasonsOf(invoice, group.category);
  }

  const net = sum(invoice.vat.map(({ base }) => base));
  const vat = sum(invoice.vat.map(({ amount }) => amount));
  const gross = net.plus(vat);
  invoice.totals = asHash({
    lines: sum(lines.map((line) => line.net)),
    allowances: sumOf(allowances),
    charges: sumOf(charges),
    net,
    vat,
    gross,
    payable: gross.minus(prepaid),
  });
}

/** A category has one entry in the breakdown, whatever reasons its lines give. */
function reasonsOf({ lines }: Invoice, category: string): string | undefined {
  const reasons = lines.filter((line) => line.vatCategory === category).map((line) => line.exemptionReason?.trim());
  return [...new Set(reasons.filter(hasText))].join("; ") || undefined;
}
