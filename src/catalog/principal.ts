import { DocgateError } from "../errors/docgate-error.js";

export const ROLES = ["admin", "generate"] as const;
export type Role = (typeof ROLES)[number];

/** Who is asking. */
export interface Principal {
  /** Owns the documents and batches that it makes. */
  id: string;
  role: Role;
  /** The only templates that a generate principal may use. Default: all. */
  templates?: readonly string[];
  /** Lets a generate principal sign PDFs with the operator's key. */
  maySign?: boolean;
}

/** `action` completes "Only an admin may …". */
export function requireAdmin(principal: Principal, action: string): void {
  if (principal.role !== "admin") throw new DocgateError("FORBIDDEN", `Only an admin may ${action}.`);
}

export function mayUse({ role, templates }: Principal, templateName: string): boolean {
  return role === "admin" || templates === undefined || templates.includes(templateName);
}

export function maySign(principal: Principal): boolean {
  return principal.role === "admin" || principal.maySign === true;
}

export function mayRead(principal: Principal, ownerId: string | null): boolean {
  return principal.role === "admin" || principal.id === ownerId;
}
