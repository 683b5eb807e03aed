import { useQuery } from "@tanstack/react-query";
import { fetchSummary } from "../api/operations.js";
import type { TemplateSummary } from "../api/types.js";
import { useDebounced } from "../ui/use-debounced.js";

/** The template that already has this name. */
export function useNamesake(name: string): { namesake?: TemplateSummary; isPending: boolean } {
  const settled = useDebounced(name);
  const { data, isLoading } = useQuery({
    queryKey: ["taken", settled],
    queryFn: () => fetchSummary({ name: settled }),
    enabled: settled !== "",
    gcTime: 0,
  });
  return { namesake: (settled === name && data) || undefined, isPending: isLoading || settled !== name };
}

/** An edited file replaces the variant that callers get. Undefined when that could be one of several. */
export function impliedLocale(namesake: TemplateSummary | null | undefined): string | undefined {
  if (!namesake || namesake.locales.includes(null)) return "";
  return namesake.locales.length === 1 ? namesake.locales[0]! : undefined;
}

function variantFor(existing: TemplateSummary, locale: string): { version: number } | undefined {
  const wanted = locale.trim().replaceAll("_", "-").toLowerCase();
  return existing.variants.find((variant) => (variant.locale ?? "").toLowerCase() === wanted);
}

/** The version that the dialog has said an upload builds on, which is 0 for a new template. */
export function basisOf(existing: TemplateSummary | undefined, locale = ""): number {
  return existing ? (variantFor(existing, locale) ?? existing.variants[0]!).version : 0;
}

export function localeHint(existing: TemplateSummary | undefined, locale: string | undefined): string {
  if (!existing?.locales.some(Boolean)) return "Such as de or fr-CH. Each locale of a template has its own file.";
  const variants = `The template has: ${existing.locales.map((one) => one ?? "no locale").join(", ")}.`;
  if (locale === undefined) return `${variants} Say which this file is for.`;
  return `${variants} ${variantFor(existing, locale) ? "This file replaces that variant." : "This adds a variant, and callers of the others keep their file."}`;
}
