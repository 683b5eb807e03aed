import { history, type HistoryQuery, type Page } from "./operations.js";
import { result } from "./request.js";
import type { FormLink, FormLinkInput, FormLinkSummary } from "./types.js";

export type ListedLink = Omit<FormLinkSummary, "templateName" | "showDocument">;

export function fetchFormLinks(query: HistoryQuery): Promise<Page<ListedLink>> {
  return history("formLinks", "state editable uses usesLeft expiresAt", query);
}

export function createFormLink(input: FormLinkInput): Promise<Pick<FormLink, "id" | "url">> {
  return result("mutation CreateLink($input: FormLinkInput!) { result: createFormLink(input: $input) { id url } }", {
    input,
  });
}

export function revokeFormLink(id: string): Promise<boolean> {
  return result("mutation RevokeLink($id: ID!) { result: revokeFormLink(id: $id) }", { id });
}
