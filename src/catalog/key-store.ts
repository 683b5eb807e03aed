import type { ApiKey as KeyRow } from "./generated/sqlite/client.js";
import type { Database } from "./database/database.js";
import { createId, isId } from "./ids.js";
import type { Role } from "./principal.js";

export interface ApiKey extends Pick<KeyRow, "id" | "name" | "createdAt"> {
  role: Role;
  templates?: readonly string[];
  revokedAt?: Date;
}

export interface NewKey extends Pick<ApiKey, "name" | "role" | "templates"> {
  /** Of the secret, which the catalog never sees. */
  hash: string;
}

function toKey({ id, name, role, templates, createdAt, revokedAt }: KeyRow): ApiKey {
  return {
    id,
    name,
    role: role as Role,
    templates: templates === null ? undefined : JSON.parse(templates),
    createdAt,
    revokedAt: revokedAt ?? undefined,
  };
}

export class KeyStore {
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

  /** Counts revoked keys too: revoking the last key must not open the server to all. */
  async any(): Promise<boolean> {
    return (await this.database.run((client) => client.apiKey.findFirst({ select: { id: true } }))) !== null;
  }
}
