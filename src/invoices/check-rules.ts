// The rules of EN 16931 that data can break. Those on sums hold because docgate works the sums out.
import type { Decimal } from "decimal.js";
import { isValidBIC } from "ibantools";
import type { Problem } from "../errors/docgate-error.js";
import { listChoices } from "../errors/list-choices.js";
import { quote } from "../fields/quote.js";
import { decimalsOf, ibanFault, isCountry, isCurrency, KINDS, UNITS, VAT_CATEGORIES } from "./codes.js";
import { compact, hasText, type Adjustment, type Invoice, type Line, type Party, type Taxed } from "./invoice.js";

const MOST_PROBLEMS = 1000;
const MOST_DIGITS = 15;

/** Where the lists differ in the numbers of their rules. Each VAT category numbers its own alike. */
const LIST_RULES = {
  lines: { ids: "02", rate: "05", others: "BR-O-12" },
  allowances: { ids: "03", rate: "06", others: "BR-O-13", decimals: "BR-DEC-01" },
  charges: { ids: "04", rate: "07", others: "BR-O-14", decimals: "BR-DEC-05" },
};
type ListName = keyof typeof LIST_RULES;

export function brokenRule(path: string, rule: string, message: string): Problem {
  return { code: "INVOICE_RULE", path, message: `${message} (EN 16931, ${rule})` };
}

/** Takes an invoice that has all its required members. */
export function checkRules(invoice: Invoice): Problem[] {
  return new RuleCheck(invoice).problems();
}

class RuleCheck {
  readonly #problems: Problem[] = [];
  /** The categories in use, each with the first list that has it. */
  readonly #categories = new Map<string, ListName>();

  constructor(private readonly invoice: Invoice) {}

  problems(): Problem[] {
    const { kind, currency, prepaid, seller, buyer, lines, allowances = [], charges = [] } = this.invoice;
    if (!KINDS.has(kind)) this.#refuse("kind", "BR-CL-01", `Expected ${listChoices([...KINDS.keys()])}.`);
    if (!isCurrency(currency))
      this.#refuse("currency", "BR-CL-04", `Expected a currency's code such as "EUR", not ${quote(currency)}.`);
    this.#amount("prepaid", prepaid, "BR-DEC-16");
    this.#party("seller", seller);
    this.#party("buyer", buyer);
    this.#payment();
    lines.forEach((line, index) => this.#line(`lines[${index}]`, line));
    allowances.forEach((allowance, index) => this.#adjustment("allowances", index, allowance));
    charges.forEach((charge, index) => this.#adjustment("charges", index, charge));
    for (const [category, list] of this.#categories) this.#demandsOf(category, list);
    if (this.#categories.has("O")) this.#notSubjectToVat();
    const isSellerFaulty = this.#problems.some(({ path }) => path === "invoice.seller.vatId");
    if (!isSellerFaulty && !hasText(seller.vatId) && !hasText(seller.taxNumber))
      this.#refuse("seller.taxNumber", "BR-CO-26", "The seller needs a taxNumber or a vatId to be identified by.");
    return this.#problems.slice(0, MOST_PROBLEMS);
  }

  #refuse(path: string, rule: string, message: string): void {
    this.#problems.push(brokenRule(`invoice.${path}`, rule, message));
  }

  /** For what the standard lets pass, although no one could use it. */
  #invalid(path: string, code: string, message: string): void {
    this.#problems.push({ code, path: `invoice.${path}`, message });
  }

  #number(path: string, number: Decimal | undefined): void {
    if (number && (number.e >= MOST_DIGITS || number.dp() > MOST_DIGITS))
      this.#invalid(path, "OUT_OF_RANGE", `Expected at most ${MOST_DIGITS} digits on either side of the point.`);
  }

  #amount(path: string, amount: Decimal | undefined, rule: string): void {
    const { currency } = this.invoice;
    const decimals = decimalsOf(currency);
    if (amount && amount.dp() > decimals)
      this.#refuse(path, rule, `An amount in ${currency} has ${decimals ? "at most two" : "no"} decimals.`);
    else this.#number(path, amount);
  }

  #party(path: string, { country, vatId }: Party): void {
    if (!isCountry(country))
      this.#refuse(`${path}.country`, "BR-CL-14", `Expected a country's code such as "DE", not ${quote(country)}.`);
    if (!hasText(vatId)) return;
    const prefix = /^(..)./.exec(compact(vatId))?.[1] ?? "";
    // Greece's prefix is not its country code.
    if (!isCountry(prefix) && prefix !== "EL") {
      const message = `Expected a country's code and a number, such as "DE123456789", not ${quote(vatId)}.`;
      this.#refuse(`${path}.vatId`, "BR-CO-09", message);
    }
  }

  #payment(): void {
    const { iban, bic } = this.invoice.payment ?? {};
    const fault = hasText(iban) && ibanFault(iban);
    if (fault) this.#invalid("payment.iban", "INVALID_FORMAT", fault);
    if (!hasText(bic)) return;
    if (!hasText(iban)) this.#refuse("payment.iban", "BR-61", "A transfer needs an IBAN beside its BIC.");
    if (!isValidBIC(compact(bic)))
      this.#invalid("payment.bic", "INVALID_FORMAT", `Expected a BIC of 8 or 11 characters, not ${quote(bic)}.`);
  }

  #line(path: string, line: Line): void {
    const { quantity, unit, price, discount, vatCategory, exemptionReason } = line;
    this.#number(`${path}.quantity`, quantity);
    if (!UNITS.has(unit)) {
      const common = "C62 (one), H87 (piece), HUR (hour), DAY, MON (month), KGM, MTR, LTR or LS (lump sum)";
      const message = `${quote(unit)} is none of the UN/ECE units that docgate knows, such as ${common}.`;
      this.#refuse(`${path}.unit`, "BR-CL-23", message);
    }
    this.#number(`${path}.price`, price);
    if (price.lt(0))
      this.#refuse(`${path}.price`, "BR-27", "A price must not be negative. Make the quantity negative instead.");
    this.#amount(`${path}.discount`, discount, "BR-DEC-24");
    this.#taxed("lines", path, line);
    const category = VAT_CATEGORIES.get(vatCategory);
    if (category && !category.isExempt && hasText(exemptionReason)) {
      const message = `The VAT category ${vatCategory} takes no reason for an exemption. An exempt line has the category E.`;
      this.#refuse(`${path}.exemptionReason`, `${category.rules}-10`, message);
    }
  }

  #adjustment(list: "allowances" | "charges", index: number, adjustment: Adjustment): void {
    this.#amount(`${list}[${index}].amount`, adjustment.amount, LIST_RULES[list].decimals);
    this.#taxed(list, `${list}[${index}]`, adjustment);
  }

  #taxed(list: ListName, path: string, { vatCategory, vatRate }: Partial<Taxed>): void {
    const category = VAT_CATEGORIES.get(vatCategory!);
    if (!category)
      return this.#refuse(`${path}.vatCategory`, "BR-CL-18", `Expected ${listChoices([...VAT_CATEGORIES.keys()])}.`);
    if (!this.#categories.has(vatCategory!)) this.#categories.set(vatCategory!, list);
    const refuse = (message: string): void =>
      this.#refuse(`${path}.vatRate`, `${category.rules}-${LIST_RULES[list].rate}`, message);
    if (vatCategory !== "S") {
      if (vatRate && !vatRate.isZero()) refuse(`The VAT category ${vatCategory} (${category.name}) has the rate 0.`);
    } else if (!vatRate?.gt(0)) {
      refuse("The VAT category S needs a rate above 0. For no VAT, give a vatCategory such as E, AE or Z.");
    } else if (vatRate.lt(0.5) || vatRate.gt(100) || vatRate.dp() > 4) {
      const message = "Expected a rate in percent from 0.5 to 100, such as 19 or 5.5, with at most four decimals.";
      this.#invalid(`${path}.vatRate`, "OUT_OF_RANGE", message);
    }
  }

  /** What the rest of the invoice must hold once a category is used. */
  #demandsOf(code: string, list: ListName): void {
    const { seller, buyer, delivered, lines } = this.invoice;
    const { name, rules } = VAT_CATEGORIES.get(code)!;
    const demand = (path: string, rule: string, what: string): void =>
      this.#refuse(path, `${rules}-${rule}`, `The VAT category ${code} (${name}) needs ${what}.`);
    const { ids } = LIST_RULES[list];
    if (code !== "O" && !hasText(seller.vatId)) {
      if (code === "K" || code === "G") demand("seller.vatId", ids, "the seller's vatId");
      else if (!hasText(seller.taxNumber)) demand("seller.vatId", ids, "the seller's vatId or taxNumber");
    }
    if ((code === "AE" || code === "K") && !hasText(buyer.vatId)) demand("buyer.vatId", ids, "the buyer's vatId");
    if (code === "K" && !delivered) demand("delivered", "11", "the date of delivery");
    if (code === "E" && !lines.some((line) => line.vatCategory === "E" && hasText(line.exemptionReason))) {
      const index = lines.findIndex((line) => line.vatCategory === "E");
      demand(index < 0 ? list : `lines[${index}].exemptionReason`, "10", "a line with an exemptionReason");
    }
  }

  #notSubjectToVat(): void {
    const subject = "An invoice that is not subject to VAT (category O)";
    const rule = `BR-O-${LIST_RULES[this.#categories.get("O")!].ids}`;
    for (const party of ["seller", "buyer"] as const) {
      if (hasText(this.invoice[party].vatId))
        this.#refuse(`${party}.vatId`, rule, `${subject} has no VAT ids. Give a taxNumber instead.`);
    }
    for (const [code, list] of this.#categories) {
      if (code === "O") continue;
      const index = this.invoice[list]!.findIndex(({ vatCategory }) => vatCategory === code);
      this.#refuse(`${list}[${index}].vatCategory`, LIST_RULES[list].others, `${subject} has no other category.`);
    }
  }
}
