import type { ApiKey as KeyRow } from "./generated/sqlite/client.js";
import type { Client, Database } from "./database/database.js";
import { createId, isId } from "./ids.js";
import type { Role } from "./principal.js";

export interface ApiKey extends Pick<KeyRow, "id" | "name" | "maySign" | "createdAt"> {
  role: Role;
  templates?: readonly string[];
  revokedAt?: Date;
}

export interface NewKey extends Pick<ApiKey, "name" | "role" | "templates"> {
  /** Of the secret, which the catalog never sees. */
  hash: string;
  maySign?: boolean;
}

function toKey({ id, name, role, templates, maySign, createdAt, revokedAt }: KeyRow): ApiKey {
  return {
    id,
    name,
    role: role as Role,
    templates: templates === null ? undefined : JSON.parse(templates),
    maySign,
    createdAt,
    revokedAt: revokedAt ?? undefined,
  };
}

const OWNER_PREFIX = "key:";

/** The id under which a key owns what it makes. */
export const ownerIdOf = (key: ApiKey): string => OWNER_PREFIX + key.id;

/** Those of the owners that are revoked keys. */
export async function withRevokedKeys(client: Client, ownerIds: readonly string[]): Promise<Set<string>> {
  const ids = ownerIds.filter((id) => id.startsWith(OWNER_PREFIX)).map((id) => id.slice(OWNER_PREFIX.length));
  if (ids.length === 0) return new Set();
  const rows = await client.apiKey.findMany({ where: { id: { in: [...new Set(ids)] }, revokedAt: { not: null } } });
  return new Set(rows.map(toKey).map(ownerIdOf));
}

export class KeyStore {
  /** A key's name never changes. */
  private readonly names = new Map<string, string>();

  constructor(private readonly database: Database) {}

  async create(key: NewKey): Promise<ApiKey> {
    const templates = key.templates && JSON.stringify(key.templates);
    const data = { ...key, id: createId(), templates, createdAt: new Date() };
    return toKey(await this.database.run((client) => client.apiKey.create({ data })));
  }

  /** Oldest first, revoked keys included. */
  async list(): Promise<ApiKey[]> {
    const rows = await this.database.run((client) => client.apiKey.findMany({ orderBy: { createdAt: "asc" } }));
    return rows.map(toKey);
  }

  /** False when no live key has the id. */
  async revoke(id: string): Promise<boolean> {
    if (!isId(id)) return false;
    const change = { where: { id, revokedAt: null }, data: { revokedAt: new Date() } };
    return (await this.database.run((client) => client.apiKey.updateMany(change))).count > 0;
  }

  async findByHash(hash: string): Promise<ApiKey | undefined> {
    const row = await this.database.run((client) => client.apiKey.findUnique({ where: { hash } }));
    return row && !row.revokedAt ? toKey(row) : undefined;
  }

  /** Undefined for an owner that is no stored key. A revoked key keeps its name. */
  async nameOfOwner(ownerId: string): Promise<string | undefined> {
    if (!ownerId.startsWith(OWNER_PREFIX)) return undefined;
    if (!this.names.has(ownerId)) for (const key of await this.list()) this.names.set(ownerIdOf(key), key.name);
    return this.names.get(ownerId);
  }

  /** Counts revoked keys too: revoking the last key must not open the server to all. */
  async any(): Promise<boolean> {
    return (await this.database.run((client) => client.apiKey.findFirst({ select: { id: true } }))) !== null;
  }
}
