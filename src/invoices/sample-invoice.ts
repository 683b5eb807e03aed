import { fieldTree, type FieldNode } from "../fields/field-tree.js";
import type { Field, Json } from "../fields/field.js";
import { memberAt } from "./invoice-fields.js";

type Members = Record<string, Json>;

/** The one that manuals give as an example. */
export const SAMPLE_IBAN = "DE89 3704 0044 0532 0130 00";

const SAMPLE: Members = {
  number: "2026-0042",
  issued: "2026-03-16",
  due: "2026-04-15",
  delivered: "2026-03-13",
  currency: "EUR",
  orderReference: "PO-7731",
  seller: {
    name: "Sample Works GmbH",
    street: "12 Example Street",
    postcode: "10115",
    city: "Berlin",
    country: "DE",
    vatId: "DE123456789",
    email: "office@example.com",
  },
  buyer: {
    name: "Example Trading GmbH",
    street: "48 Sample Road",
    postcode: "20095",
    city: "Hamburg",
    country: "DE",
    vatId: "DE987654321",
  },
  payment: { iban: SAMPLE_IBAN, bic: "COBADEFFXXX", terms: "Payable within 30 days." },
  lines: [
    { name: "Steel bracket", quantity: 12, unit: "H87", price: 49.9, vatRate: 19 },
    { name: "On-site installation", quantity: 2.5, unit: "HUR", price: 120, vatRate: 19 },
    { name: "Operating manual", quantity: 1, unit: "H87", price: 24.5, vatRate: 7 },
  ],
  allowances: [{ reason: "Loyalty discount", amount: 25, vatRate: 19 }],
  charges: [{ reason: "Shipping", amount: 14.9, vatRate: 19 }],
};

/** Replaces the `invoice` of sample data, whose members were guessed one by one, with one that keeps the rules. */
export function withSampleInvoice(guessed: Json, fields: readonly Field[]): Json {
  const node = fieldTree(fields).find(({ name }) => name === "invoice")!;
  const data = guessed as Members;
  const invoice = fitted(node, SAMPLE, data.invoice!) as Members;
  // A template may print a reason in every line.
  for (const line of invoice.lines as Members[])
    if (line.exemptionReason) Object.assign(line, { vatCategory: "E", vatRate: 0 });
  return { ...data, invoice };
}

/** Keeps the guess where the template demands more than the sample has, or a setting demands something else. */
function fitted({ field, children }: FieldNode, sample: Json | undefined, guess: Json): Json {
  const object = (own: Json | undefined, guesses: Json): Json =>
    Object.fromEntries(
      children.flatMap((child) => {
        const { name, field: member } = child;
        const value = (own as Members | undefined)?.[name];
        const isDemanded = member.required || (member.demandedWhen && name !== "exemptionReason");
        const isWanted = value !== undefined || isDemanded || member.default !== undefined;
        return isWanted ? [[name, fitted(child, value, (guesses as Members)[name]!)]] : [];
      }),
    );
  if (field.kind === "OBJECT") return object(sample, guess);
  if (field.kind === "LIST") return (sample as Json[]).map((item) => object(item, (guess as Json[])[0] ?? {}));
  const { kind, default: usual } = memberAt(field.path)!;
  if (field.default !== undefined && field.default !== usual) return field.default;
  const isNarrowed = field.kind !== kind || [field.pattern, field.min, field.max].some((rule) => rule !== undefined);
  return isNarrowed ? guess : (sample ?? usual ?? guess);
}
