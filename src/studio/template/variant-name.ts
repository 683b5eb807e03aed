/** As the menu of variants shows it. */
export function variantName(locale: string | null | undefined): string {
  return locale ?? "Default locale";
}
