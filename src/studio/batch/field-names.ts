import type { Field } from "../api/types.js";

/** A place in the data by the labels that lead to it: `lines[1].sku` is “Lines 2 › Article”. */
export function nameOfPath(fields: readonly Field[], path: string): string {
  const steps = path.split(".");
  const names = steps.map((step, index) => {
    const own = [...steps.slice(0, index).map((above) => above.replace(/\[\d+\]/g, "[]")), step.replace(/\[.*/, "")];
    const label = fields.find((field) => field.path === own.join("."))?.label ?? own.at(-1);
    const numbers = [...step.matchAll(/\[(\d+)\]/g)].map(([, number]) => Number(number) + 1);
    return [label, ...numbers].join(" ");
  });
  return names.join(" › ");
}
