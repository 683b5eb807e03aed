import { setTimeout } from "node:timers/promises";
import type { ApiKey } from "../../catalog/key-store.js";
import type { Role } from "../../catalog/principal.js";
import { createKeySecret, hashKey, KEY_CACHE_MS } from "../../http/access/keys.js";
import { CliError } from "../cli-error.js";
import { table } from "../table.js";
import { withCatalog } from "../with-catalog.js";

const isLiveAdmin = (key: ApiKey): boolean => key.role === "admin" && !key.revokedAt;
const NO_ADMIN = 'No stored admin key is in force. For one, set ADMIN_KEY or run "docgate keys create --role admin".';

export async function createKey(options: {
  name: string;
  role: Role;
  template?: string[];
  sign?: boolean;
}): Promise<void> {
  const { name, role } = options;
  const templates = options.template?.flatMap((names) => names.split(",").map((item) => item.trim()));
  if (templates && role === "admin") throw new CliError("An admin key may use every template. Leave out --template.");
  const secret = createKeySecret();
  await withCatalog({ create: true }, async (catalog) => {
    const known = new Set((await catalog.templates.list()).map((template) => template.name));
    const { id } = await catalog.keys.create({ name, role, templates, maySign: options.sign, hash: hashKey(secret) });
    await setTimeout(KEY_CACHE_MS);
    console.log(secret);
    console.error(`Created the ${role} key ${id}. Keep the secret above: it is never shown again.`);
    for (const unknown of templates?.filter((template) => !known.has(template)) ?? []) {
      console.error(`The catalog has no template "${unknown}" yet.`);
    }
    if (!(await catalog.keys.list()).some(isLiveAdmin)) console.error(NO_ADMIN);
  });
}

export async function listKeys({ json }: { json?: boolean }): Promise<void> {
  const keys = await withCatalog({ create: false }, (catalog) => catalog.keys.list());
  const day = (date?: Date): string => date?.toISOString().slice(0, 10) ?? "";
  const row = ({ id, name, role, templates, maySign, createdAt, revokedAt }: ApiKey): string[] => {
    return [
      id,
      name,
      maySign ? `${role}, signs` : role,
      templates?.join(", ") ?? "all",
      day(createdAt),
      day(revokedAt),
    ];
  };
  if (json) console.log(JSON.stringify(keys, null, 2));
  else if (keys.length === 0) console.log("The catalog has no keys.");
  else console.log(table(["ID", "NAME", "ROLE", "TEMPLATES", "CREATED", "REVOKED"], keys.map(row)));
}

export async function revokeKey(idOrName: string): Promise<void> {
  await withCatalog({ create: false }, async ({ keys }) => {
    const live = (await keys.list()).filter((key) => !key.revokedAt);
    const [key, another] = live.filter(({ id, name }) => id === idOrName || name === idOrName);
    // The argument is not repeated, since it may be the secret itself.
    if (!key) throw new CliError('No key in force has that id or name. "docgate keys list" shows them.');
    if (another) throw new CliError('Several keys have that name. Give the id, which "docgate keys list" shows.');
    await keys.revoke(key.id);
    await setTimeout(KEY_CACHE_MS);
    console.log(`Revoked the key ${key.id}.`);
    if (!live.some((other) => other !== key && isLiveAdmin(other))) {
      console.error(`The server still asks for a credential. ${NO_ADMIN}`);
    }
  });
}
