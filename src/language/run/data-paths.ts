import { entriesOf, isHash, type Hash, type Value } from "../../fields/value.js";

/** Tells where in the data a value came from, however it was sorted, filtered or passed on. Built only on failure. */
export class DataPaths {
  private readonly parents = new Map<object, { parent: object; step: string | number }>();

  constructor(data: Hash) {
    const pending: (Hash | Value[])[] = [data];
    for (let parent = pending.pop(); parent; parent = pending.pop()) {
      for (const [step, value] of Array.isArray(parent) ? parent.entries() : entriesOf(parent)) {
        if (typeof value !== "object" || this.parents.has(value)) continue;
        this.parents.set(value, { parent, step });
        if (Array.isArray(value) || isHash(value)) pending.push(value);
      }
    }
  }

  /** Undefined for text and booleans, which have no identity, and for what the template computed. */
  of(value: Value | object): string | undefined {
    const origin = typeof value === "object" ? this.parents.get(value) : undefined;
    if (!origin) return undefined;
    const { parent, step } = origin;
    const above = this.of(parent);
    if (above === undefined) return String(step);
    return typeof step === "number" ? `${above}[${step}]` : `${above}.${step}`;
  }
}
