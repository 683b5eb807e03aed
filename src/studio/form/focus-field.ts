/** Moves the focus to the innermost control or group that holds the path. */
export function focusField(form: HTMLElement, path: string): void {
  const holds = ({ dataset }: HTMLElement): boolean =>
    `${path}.`.replaceAll("[", ".[").startsWith(`${dataset.path}.`.replaceAll("[", ".["));
  const field = [...form.querySelectorAll<HTMLElement>("[data-path]")].findLast(holds);
  field?.closest("details")?.setAttribute("open", "");
  field?.querySelector<HTMLElement>("input, textarea, select, button")?.focus();
}
