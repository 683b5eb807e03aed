import type { Problem } from "../errors/docgate-error.js";
import { leadsThrough, splitPath } from "../fields/field-tree.js";
import type { Validation } from "../fields/validator.js";
import { isHash, memberOf, type Hash, type Value } from "../fields/value.js";
import { brokenRule, checkRules } from "./check-rules.js";
import { INVOICE_MEMBERS, memberAt } from "./invoice-fields.js";
import { hasText, type Invoice } from "./invoice.js";
import { workOut } from "./work-out.js";

const COMPLETED = new WeakSet<object>();

/** The rules that demand members, by the path of the object or list that holds them. */
const DEMANDS = new Map<string, { name: string; rule: string }[]>();
for (const [path, { rule }] of INVOICE_MEMBERS) {
  const { parent, name } = splitPath(path);
  if (rule) DEMANDS.set(parent, [...(DEMANDS.get(parent) ?? []), { name, rule }]);
}

/** The invoice that a value of the data is, if its amounts have been worked out. */
export function asInvoice(value: Value | number): Invoice | undefined {
  return typeof value === "object" && COMPLETED.has(value) ? (value as unknown as Invoice) : undefined;
}

/** Checks the `invoice` of validated data, and adds its amounts. It adds what it finds to the problems and warnings. */
export function completeInvoice({ value: data, problems, warnings }: Validation): void {
  const own = problems.filter(({ path }) => path === undefined || leadsThrough(path, "invoice"));
  for (const problem of own) Object.assign(problem, explained(problem));
  if (own.length > 0) return;

  const missing: Problem[] = [];
  settle(data.invoice as Value, "invoice", "invoice", missing);
  const invoice = data.invoice as unknown as Invoice;
  const broken = missing.length > 0 ? missing.slice(0, 1000) : checkRules(invoice);
  problems.push(...broken);
  if (broken.length > 0) return;

  workOut(invoice);
  COMPLETED.add(invoice);
  const { kind, totals, due, payment } = invoice;
  if (kind !== "CREDIT_NOTE" && totals.payable.gt(0) && !due && !hasText(payment?.terms)) {
    const message = "Give a due date or payment.terms. Receivers that check the rule BR-CO-25 refuse the invoice.";
    warnings.push({ code: "NO_DUE_DATE", path: "invoice.due", message });
  }
}

/** Says what the validator cannot know. */
function explained(problem: Problem): Partial<Problem> {
  const { code, path = "", message } = problem;
  const member = memberAt(path);
  if (code === "UNKNOWN_FIELD" && member?.isWorkedOut) return { message: "docgate works this out. Leave it out." };
  if (code === "REQUIRED" && member?.rule) return { message: brokenRule(path, member.rule, message).message };
  return {};
}

/**
 * Makes each number a Decimal, and finds what the validator lets through although the standard demands it: blank
 * text, an empty list, a null in a list, and what a field setting has made optional.
 */
function settle(value: Value, path: string, fieldPath: string, missing: Problem[]): void {
  if (Array.isArray(value))
    return value.forEach((item, index) => settle(item, `${path}[${index}]`, fieldPath, missing));
  if (!isHash(value)) return void missing.push({ code: "REQUIRED", path, message: "A value is required." });
  for (const { name, rule } of DEMANDS.get(fieldPath) ?? []) {
    if (isEmpty(value[name])) missing.push(brokenRule(`${path}.${name}`, rule, "A value is required."));
  }
  for (const name in value) {
    const member = memberOf(value, name);
    if (Array.isArray(member) || isHash(member)) settle(member, `${path}.${name}`, `${fieldPath}.${name}`, missing);
  }
}

function isEmpty(value: Hash[string]): boolean {
  if (typeof value === "string") return !hasText(value);
  return Array.isArray(value) ? value.length === 0 : value === undefined;
}
