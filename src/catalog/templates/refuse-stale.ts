import { DocgateError } from "../../errors/docgate-error.js";
import type { Variant } from "./template-head.js";

/** A write to a template, with the version that its author saw. */
export interface Basis {
  name: string;
  locale?: string;
  /** 0 for a template that does not exist yet. Without it, nothing is checked. */
  basedOn?: number;
}

/** A write is based on the variant that it replaces. One that adds a locale may be based on any current variant. */
export function refuseStale({ name, locale, basedOn }: Basis, variants: readonly Variant[]): void {
  if (basedOn === undefined) return;
  const replaced = variants.find((variant) => variant.locale === locale);
  const current = (replaced ? [replaced] : variants).map(({ version }) => version);
  if (current.length === 0 ? basedOn === 0 : current.includes(basedOn)) return;
  throw new DocgateError("VERSION_CONFLICT", `The template "${name}" ${whatHappened(basedOn, current)}.`);
}

function whatHappened(basedOn: number, current: readonly number[]): string {
  if (current.length === 0) return `does not exist, so it has no version ${basedOn}`;
  if (basedOn === 0) return "exists already";
  return `is at version ${Math.max(...current)}, and this change is based on version ${basedOn}`;
}
