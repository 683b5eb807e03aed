function parametersOf(url: string): URLSearchParams {
  return new URLSearchParams(url.split("?")[1]);
}

function withParameter(url: string, name: string, value: string): string {
  // The driver takes the last of a name.
  return `${url}${url.includes("?") ? "&" : "?"}${name}=${value}`;
}

export function schemaOf(url: string): string {
  return parametersOf(url).get("schema") ?? "public";
}

/**
 * The connection strings that make `sslmode` mean what it does to psql: the one to try first, and the one for a server
 * without TLS. Left to itself, the driver takes every mode for verify-full.
 */
export function connectionStrings(url: string): { preferred: string; plain?: string } {
  const parameters = parametersOf(url);
  const mode = parameters.get("sslmode");
  if (parameters.has("uselibpqcompat")) return { preferred: url };
  const likePsql = withParameter(url, "uselibpqcompat", "true");
  if (mode === "prefer" || mode === "allow") {
    return { preferred: withParameter(likePsql, "sslmode", "prefer"), plain: withParameter(url, "sslmode", "disable") };
  }
  const isLaxer = mode === "require" || (mode === "verify-ca" && parameters.has("sslrootcert"));
  return { preferred: isLaxer ? likePsql : url };
}
