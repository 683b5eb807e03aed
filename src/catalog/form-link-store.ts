import type { Client, Database } from "./database/database.js";
import type { FormLink as LinkRow } from "./generated/sqlite/client.js";
import { historyFilter, type HistoryQuery, type Page } from "./history.js";
import { createId, isId } from "./ids.js";
import { withRevokedKeys } from "./key-store.js";
import type { Outbox } from "./outbox.js";
import type { Principal } from "./principal.js";
import type { Erasure } from "./reference.js";

export type FormLinkState = "OPEN" | "USED" | "EXPIRED" | "REVOKED";

/** Why a link takes no answers. */
export type Ending = Exclude<FormLinkState, "OPEN"> | "UNKNOWN";

type Summary = Omit<LinkRow, "hash" | "preset">;

export interface FormLink extends Omit<Summary, "editable" | "reference" | "isRevoked"> {
  editable: readonly string[];
  reference?: string;
  state: FormLinkState;
}

export interface NewFormLink extends Omit<FormLink, "id" | "usesLeft" | "state"> {
  hash: string;
  preset: object;
}

const SUMMARY = { omit: { hash: true, preset: true } } as const;
const SWEPT_ROWS = 50;
/** For so long, a link that has expired still says what became of it. */
const REMEMBERED_MS = 30 * 24 * 60 * 60_000;

function stateOf({ usesLeft, isRevoked, expiresAt }: Summary, isKeyRevoked: boolean): FormLinkState {
  if (usesLeft === 0) return "USED";
  if (isRevoked || isKeyRevoked) return "REVOKED";
  return expiresAt > new Date() ? "OPEN" : "EXPIRED";
}

/** Undefined for a link that is open. */
export function endingOf(link: FormLink | undefined): Ending | undefined {
  return link?.state === "OPEN" ? undefined : (link?.state ?? "UNKNOWN");
}

async function toLinks(client: Client, rows: Summary[]): Promise<FormLink[]> {
  const owners = rows.map(({ ownerId }) => ownerId);
  const revoked = await withRevokedKeys(client, owners);
  return rows.map((row) => ({
    ...row,
    editable: JSON.parse(row.editable),
    reference: row.reference ?? undefined,
    state: stateOf(row, revoked.has(row.ownerId)),
  }));
}

async function findLink(client: Client, where: { id: string } | { hash: string }): Promise<FormLink | undefined> {
  const row = await client.formLink.findUnique({ where, ...SUMMARY });
  return row ? (await toLinks(client, [row]))[0] : undefined;
}

/** Nothing here is cached, so a link ends on all servers at once. */
export class FormLinkStore {
  constructor(
    private readonly database: Database,
    private readonly outbox: Outbox,
  ) {}

  /** Returns its id. */
  async create({ editable, preset, ...link }: NewFormLink): Promise<string> {
    const json = { editable: JSON.stringify(editable), preset: JSON.stringify(preset) };
    const data = { ...link, ...json, id: createId(), usesLeft: link.uses };
    await this.database.run((client) => client.formLink.createMany({ data }));
    return data.id;
  }

  async find(id: string): Promise<FormLink | undefined> {
    return isId(id) ? this.database.run((client) => findLink(client, { id })) : undefined;
  }

  findByHash(hash: string): Promise<FormLink | undefined> {
    return this.database.run((client) => findLink(client, { hash }));
  }

  /** Undefined once the link has ended. */
  async presetOf<Preset>(id: string): Promise<Preset | undefined> {
    const query = { where: { id }, select: { preset: true } } as const;
    const row = await this.database.run((client) => client.formLink.findUnique(query));
    return row?.preset ? JSON.parse(row.preset) : undefined;
  }

  /** Newest first. */
  async list(principal: Principal, { template, reference, size, after }: HistoryQuery): Promise<Page<FormLink>> {
    const { owner, templateName } = historyFilter(principal, template);
    const where = { ownerId: owner, templateName, reference };
    const page = { where: { ...where, id: { lt: after } }, orderBy: { id: "desc" }, take: size + 1 } as const;
    const links = await this.database.run(async (client) =>
      toLinks(client, await client.formLink.findMany({ ...page, ...SUMMARY })),
    );
    return {
      items: links.slice(0, size),
      hasMore: links.length > size,
      count: () => this.database.run((client) => client.formLink.count({ where })),
    };
  }

  /** False when it has ended already. */
  async revoke(id: string): Promise<boolean> {
    const change = { where: whereOpen(id), data: { isRevoked: true, preset: null } };
    return (await this.database.run((client) => client.formLink.updateMany(change))).count > 0;
  }

  /** Takes one use, in the transaction that stores the document. Returns why not, if the link has ended. */
  async use(client: Client, link: FormLink, documentId: string): Promise<Ending | undefined> {
    const { id, ownerId: owner, templateName: template, reference } = link;
    if ((await withRevokedKeys(client, [owner])).size > 0) return "REVOKED";
    // One statement tests and counts, so two submissions never get the same use.
    const { count } = await client.formLink.updateMany({ where: whereOpen(id), data: { usesLeft: { decrement: 1 } } });
    if (count === 0) return endingOf(await findLink(client, { id })) ?? "EXPIRED";
    await client.formLink.updateMany({ where: { id, usesLeft: 0 }, data: { preset: null } });
    const about = reference === undefined ? undefined : { ownerId: owner, reference };
    await this.outbox.add(client, "form.submitted", { id, template, owner, reference, documentId }, about);
    return undefined;
  }

  async erase(where: Erasure): Promise<void> {
    await this.database.run((client) => client.formLink.deleteMany({ where }));
  }

  /** Forgets the data of a few expired links, and a few links that expired long ago. True when there may be more. */
  sweep(now = new Date()): Promise<boolean> {
    const expired = { expiresAt: { lte: now }, preset: { not: null } };
    const old = { expiresAt: { lte: new Date(now.getTime() - REMEMBERED_MS) } };
    return this.database.run(async (client) => {
      const emptied = await client.formLink.updateMany({ where: expired, data: { preset: null }, limit: SWEPT_ROWS });
      const deleted = await client.formLink.deleteMany({ where: old, limit: SWEPT_ROWS });
      return emptied.count + deleted.count >= SWEPT_ROWS;
    });
  }
}

function whereOpen(id: string): { id: string; isRevoked: false; usesLeft: { gt: number }; expiresAt: { gt: Date } } {
  return { id, isRevoked: false, usesLeft: { gt: 0 }, expiresAt: { gt: new Date() } };
}
