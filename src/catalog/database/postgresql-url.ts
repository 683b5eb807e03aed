import { existsSync } from "node:fs";
import pg from "pg";

const TLS_FILES = ["sslrootcert", "sslcert", "sslkey"] as const;

/** Values for the parameters that a URL lacks. Each has a variable too, such as PGSSLMODE. */
export type TlsDefaults = Partial<Record<"sslmode" | (typeof TLS_FILES)[number], string>>;

function parametersOf(url: string): URLSearchParams {
  return new URLSearchParams(url.split("?")[1]);
}

function withParameter(url: string, name: string, value: string): string {
  // The driver takes the last of a name.
  return `${url}${url.includes("?") ? "&" : "?"}${name}=${encodeURI(value)}`;
}

export function schemaOf(url: string): string {
  return parametersOf(url).get("schema") ?? "public";
}

/** Adds the mode and the files that psql would take from its environment. */
function withTlsDefaults(url: string, defaults: TlsDefaults): string {
  const given = parametersOf(url);
  const defaultOf = (name: keyof TlsDefaults): string | undefined =>
    given.has(name) ? undefined : (defaults[name] ?? process.env[`PG${name.toUpperCase()}`]);
  // For such a URL the driver demands a valid certificate, and `prefer` would undo that.
  const setsUpTls = ["sslmode", "sslnegotiation", ...TLS_FILES].some((name) => given.has(name));
  const mode = defaultOf("sslmode") || (setsUpTls ? undefined : "prefer");
  let whole = mode && !given.has("ssl") ? withParameter(url, "sslmode", mode) : url;
  for (const name of parametersOf(whole).has("sslmode") ? TLS_FILES : []) {
    const file = defaultOf(name);
    if (file && existsSync(file)) whole = withParameter(whole, name, file);
  }
  return whole;
}

/**
 * The connection strings that make `sslmode` mean what it does to psql, in the order in which to try them. Left to
 * itself, the driver takes no mode for `disable`, and every other for `verify-full`.
 */
export function connectionStrings(given: string, defaults: TlsDefaults = {}): string[] {
  const plain = withParameter(given, "sslmode", "disable");
  // The driver knows all the ways to name a host. With this mode it neither warns nor refuses other parameters.
  const { host } = new pg.Client(withParameter(given, "sslmode", "verify-full"));
  const isSocket = host.startsWith("/");
  if (isSocket) return [plain];

  const url = withTlsDefaults(given, defaults);
  const parameters = parametersOf(url);
  const mode = parameters.get("sslmode");
  const likePsql = parameters.has("uselibpqcompat") ? url : withParameter(url, "uselibpqcompat", "true");
  if (mode === "prefer") return [likePsql, plain];
  if (mode === "allow") return [plain, withParameter(likePsql, "sslmode", "prefer")];
  // Anyone can have a certificate from a public authority, so then its name must count.
  if (mode === "verify-ca" && !parameters.has("sslrootcert")) return [withParameter(url, "sslmode", "verify-full")];
  return [mode === "require" || mode === "verify-ca" ? likePsql : url];
}
