// The fixed field `invoice`, and how it joins the fields that a template's markers give.
import { didYouMean } from "../errors/did-you-mean.js";
import type { Problem } from "../errors/docgate-error.js";
import { leadsThrough, splitPath } from "../fields/field-tree.js";
import type { Condition, FieldKind, FieldSettings, InferredField } from "../fields/field.js";
import { KINDS, VAT_CATEGORIES } from "./codes.js";

interface Member extends Partial<Pick<InferredField, "required" | "description" | "default" | "options" | "format">> {
  kind: FieldKind;
  /** The rule of EN 16931 that demands it. */
  rule?: string;
  /** True when docgate works it out, so that it is no input. */
  isWorkedOut?: boolean;
}

type Members = Record<string, Member>;

const text = (description?: string, rule?: string): Member => ({ kind: "TEXT", description, rule });
const date = (description: string, rule?: string): Member => ({ kind: "DATE", description, rule });
const number = (description: string, rule?: string): Member => ({ kind: "NUMBER", description, rule });
const workedOut = (kind: FieldKind): Member => ({ kind, isWorkedOut: true });

const below = (parent: string, members: Members): Members =>
  Object.fromEntries(Object.entries(members).map(([name, member]) => [`${parent}.${name}`, member]));

const party = (nameRule: string, countryRule: string): Members => ({
  name: text(undefined, nameRule),
  street: text(),
  postcode: text(),
  city: text(),
  country: text("Two capital letters, such as DE.", countryRule),
  vatId: text("With its country's prefix, such as DE123456789."),
  taxNumber: text("The number at the national tax office."),
  email: { kind: "TEXT", format: "EMAIL" },
});

const TAXED: Members = {
  vatRate: number("In percent, such as 19. Only the category S needs one."),
  vatCategory: {
    kind: "CHOICE",
    options: [...VAT_CATEGORIES.keys()],
    default: "S",
    description: `${[...VAT_CATEGORIES].map(([code, { name }]) => `${code}: ${name}`).join(". ")}.`,
  },
};

const adjustment = (reasonRule: string, amountRule: string): Members => ({
  reason: text(undefined, reasonRule),
  amount: number("Without VAT.", amountRule),
  ...TAXED,
});

/** By path, a parent before its children. */
export const INVOICE_MEMBERS: ReadonlyMap<string, Member> = new Map(
  Object.entries({
    invoice: { kind: "OBJECT", required: true, description: "docgate works out its net amounts, VAT and totals." },
    ...below("invoice", {
      number: text(undefined, "BR-02"),
      kind: { kind: "CHOICE", options: [...KINDS.keys()], default: "INVOICE" },
      issued: date("The date of the invoice.", "BR-03"),
      due: date("When payment is due."),
      delivered: date("When the goods or services were supplied."),
      currency: text("Three capital letters, such as EUR.", "BR-05"),
      buyerReference: text("What the buyer asked to be quoted, to route the invoice."),
      orderReference: text("The number of the buyer's order."),
      precedingNumber: text("The invoice that this one credits or corrects."),
      note: text(),
      prepaid: number("What has been paid already, with VAT."),
      seller: { kind: "OBJECT", rule: "BR-06" },
      ...below("seller", party("BR-06", "BR-09")),
      buyer: { kind: "OBJECT", rule: "BR-07" },
      ...below("buyer", party("BR-07", "BR-11")),
      payment: { kind: "OBJECT" },
      ...below("payment", {
        iban: text("The account to pay into."),
        bic: text(),
        reference: text("What the payer should quote. The payment code otherwise takes the invoice's number."),
        terms: text(),
      }),
      lines: { kind: "LIST", rule: "BR-16" },
      ...below("lines[]", {
        name: text(undefined, "BR-25"),
        description: text(),
        quantity: number("Negative for what is taken back.", "BR-22"),
        unit: { ...text("A UN/ECE code, such as C62 for one, H87 for a piece or HUR for an hour."), default: "C62" },
        price: number("Of one unit, without VAT.", "BR-26"),
        discount: number("An amount off the whole line, without VAT. It is no percentage."),
        ...TAXED,
        exemptionReason: text("Why the line bears no VAT. The category E needs one."),
        net: workedOut("NUMBER"),
      }),
      allowances: { kind: "LIST", description: "Amounts off the whole invoice." },
      ...below("allowances[]", adjustment("BR-33", "BR-31")),
      charges: { kind: "LIST", description: "Amounts on top of the lines, such as shipping." },
      ...below("charges[]", adjustment("BR-38", "BR-36")),
      vat: workedOut("LIST"),
      ...below("vat[]", {
        category: workedOut("TEXT"),
        rate: workedOut("NUMBER"),
        base: workedOut("NUMBER"),
        amount: workedOut("NUMBER"),
        exemptionReason: workedOut("TEXT"),
      }),
      totals: workedOut("OBJECT"),
      ...below("totals", {
        lines: workedOut("NUMBER"),
        allowances: workedOut("NUMBER"),
        charges: workedOut("NUMBER"),
        net: workedOut("NUMBER"),
        vat: workedOut("NUMBER"),
        gross: workedOut("NUMBER"),
        payable: workedOut("NUMBER"),
      }),
    }),
  } satisfies Members),
);

/** Tells the inference of fields what each member is. */
export const INVOICE_KINDS: readonly FieldSettings[] = [...INVOICE_MEMBERS].map(([path, { kind }]) => ({ path, kind }));

/** Takes a path into the data too, such as `invoice.lines[2].net`. */
export function memberAt(path: string): Member | undefined {
  return INVOICE_MEMBERS.get(path.replace(/\[\d+\]/g, "[]"));
}

/** Puts the given members of the invoice in place of those that the markers use. `faults` hears of uses that do not fit. */
export function withInvoiceFields(inferred: readonly InferredField[], faults: Problem[]): InferredField[] {
  const all = inferred.map(withoutWorkedOutConditions);
  const uses = new Map(all.filter(({ path }) => leadsThrough(path, "invoice")).map((use) => [use.path, use]));
  for (const use of uses.values()) {
    const message = misuse(use);
    if (message) faults.push({ code: "INVOICE_FIELD", message, path: use.path, location: use.locations[0] });
  }
  const given = [...INVOICE_MEMBERS].filter(([, { isWorkedOut }]) => !isWorkedOut);
  const fixed = given.map(([path, member]) => fieldOf(path, member, uses.get(path)));
  return [...fixed, ...all.filter(({ path }) => !uses.has(path))];
}

/** A form cannot test what is worked out later. */
function withoutWorkedOutConditions(use: InferredField): InferredField {
  const isGiven = ({ path }: Condition): boolean => !memberAt(path)?.isWorkedOut;
  const demandedWhen = use.demandedWhen?.filter(isGiven);
  return { ...use, usedWhen: use.usedWhen?.filter(isGiven), demandedWhen };
}

function misuse({ path, kind }: InferredField): string | undefined {
  const member = memberAt(path);
  if (member)
    return member.kind === kind ? undefined : `In an e-invoice this is ${member.kind}, but it is used as ${kind}.`;
  const { parent, name } = splitPath(path);
  // The parent's own fault says it all.
  if (!memberAt(parent)) return undefined;
  const siblings = [...INVOICE_MEMBERS.keys()].map(splitPath).filter((other) => other.parent === parent);
  const names = siblings.map((other) => other.name);
  return `An e-invoice has no such member.${didYouMean(name, names)} Fields of your own go outside of invoice.`;
}

function fieldOf(path: string, { rule, ...member }: Member, use: InferredField | undefined): InferredField {
  const field = { path, required: rule !== undefined, options: [], alternatives: [], locations: [], ...member };
  if (!use) return field;
  const used = { ...field, locations: use.locations };
  const isAlwaysThere = field.required || member.default !== undefined || path.endsWith(".vatRate");
  if (isAlwaysThere || !(use.required || use.demandedWhen)) return used;
  // Most invoices have no allowances, and a row that repeats for them must not demand any.
  if (member.kind === "LIST") return { ...used, blank: [] };
  return { ...used, required: use.required, demandedWhen: use.demandedWhen, mayBeEmpty: use.mayBeEmpty };
}
