import { mayRead, mayUse, type Principal } from "./principal.js";

export interface HistoryQuery {
  template?: string;
  reference?: string;
  size: number;
  /** The id that the page before ended with. */
  after?: string;
}

export interface Page<Item> {
  items: Item[];
  hasMore: boolean;
  /** Of all pages. */
  count(): Promise<number>;
}

/** Whether it is in the principal's history. One whose template is not known is there only for the unconfined. */
export function mayManage(principal: Principal, ownerId: string | null, templateName?: string | null): boolean {
  return mayRead(principal, ownerId) && mayUse(principal, templateName ?? "");
}

/** `mayManage` as the values of a filter, in which undefined matches all. */
export function historyFilter(
  principal: Principal,
  template?: string,
): { owner?: string; templateName?: { in: string[] } } {
  const isAdmin = principal.role === "admin";
  const allowed = isAdmin ? undefined : principal.templates;
  const names = template === undefined ? allowed : [template].filter((name) => mayUse(principal, name));
  return {
    owner: isAdmin ? undefined : principal.id,
    // No template has another name, and PostgreSQL would fail on some, such as one with NUL.
    templateName: names && { in: names.filter((name) => /^[a-z\d-]+$/.test(name)) },
  };
}
