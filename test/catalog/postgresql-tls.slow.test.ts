import { spawnSync } from "node:child_process";
import { appendFileSync, copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, it, vi } from "vitest";
import { openCatalog } from "../../src/catalog/catalog.js";
import { readSettings } from "../../src/settings/settings.js";
import { folderWith } from "../support/cli.js";
import { needsPosix } from "../support/platform.js";
import { PSQL, startPostgres, withPostgres } from "../support/postgres.js";

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
const USES_TLS = "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()";
const RULES = [
  "local all all trust",
  "hostssl only_tls all 127.0.0.1/32 trust",
  "hostnossl only_plain all 127.0.0.1/32 trust",
  "hostssl by_certificate all 127.0.0.1/32 trust clientcert=verify-ca",
  "host postgres all 127.0.0.1/32 trust",
];

withPostgres("TLS to PostgreSQL", () => {
  let cluster, home, port;
  const urlOf = (database, host = "127.0.0.1") => `postgresql://docgate@${host}:${port}/${database}`;
  afterEach(() => vi.unstubAllEnvs());
  afterAll(() => cluster.remove());
  beforeAll(async () => {
    cluster = await startPostgres();
    home = folderWith();
    ({ port } = new URL(await cluster.createDatabase()));
  });

  function byPsql(url, variables) {
    const { stdout, status } = spawnSync(PSQL, ["-XAtc", USES_TLS, url], { env: { HOME: home, ...variables } });
    if (status !== 0) return "refused";
    return String(stdout).trim() === "t" ? "tls" : "plain";
  }

  const open = (url, variables) => openCatalog(readSettings({ DATABASE_URL: url, ...variables }));

  async function byDocgate(url, variables) {
    const catalog = await open(url, variables).catch((error) => void expect(error.code).toBe("UNAVAILABLE"));
    if (!catalog) return "refused";
    const [{ ssl }] = await catalog.database.run((client) => client.$queryRawUnsafe(USES_TLS));
    await catalog.close();
    return ssl ? "tls" : "plain";
  }

  async function likePsql(url, variables = {}) {
    const outcome = await byDocgate(url, variables);
    expect(outcome, `${url} ${JSON.stringify(variables)}`).toBe(byPsql(url, variables));
    return outcome;
  }

  /** Returns the outcome without a mode. */
  async function tryEachMode(url) {
    for (const mode of MODES) {
      await likePsql(`${url}?sslmode=${mode}`);
      await likePsql(url, { PGSSLMODE: mode });
    }
    return likePsql(url);
  }

  it("is as for psql on a server without it", async () => {
    expect(await tryEachMode(urlOf("postgres"))).toBe("plain");
  });

  it("is as for psql on a server that offers, demands or refuses it", async (context) => {
    needsPosix(context, "a Unix socket");
    for (const name of ["only_tls", "only_plain", "by_certificate"]) await cluster.query(`CREATE DATABASE ${name}`);
    writeFileSync(join(cluster.data, "pg_hba.conf"), RULES.join("\n"));
    const settings = `ssl_ca_file = 'server.crt'\nunix_socket_directories = '${cluster.data}'\n`;
    appendFileSync(join(cluster.data, "postgresql.conf"), settings);
    await cluster.useSelfSignedTls();
    expect(await tryEachMode(urlOf("postgres"))).toBe("tls");
    expect(await tryEachMode(urlOf("only_tls"))).toBe("tls");
    expect(await tryEachMode(urlOf("only_plain"))).toBe("plain");
    expect(await likePsql(`${urlOf("postgres")}?sslmode=disable`, { PGSSLMODE: "require" })).toBe("plain");
    expect(await likePsql(`${urlOf("postgres")}?host=${cluster.data}`, { PGSSLMODE: "require" })).toBe("plain");
    await expect(open(urlOf("catalog_1"))).rejects.toThrow(/SSL encryption; then .* no encryption\.$/);
  });

  it("takes certificates as psql does", async (context) => {
    needsPosix(context, "the server of the test before");
    const [certificate, key] = ["server.crt", "server.key"].map((name) => {
      copyFileSync(join(cluster.data, name), join(home, name));
      return join(home, name);
    });
    const trusting = (mode) => ({ PGSSLMODE: mode, PGSSLROOTCERT: certificate });
    expect(await likePsql(urlOf("postgres"), trusting("verify-ca"))).toBe("tls");
    expect(await likePsql(urlOf("postgres", "localhost"), trusting("verify-full"))).toBe("tls");
    expect(await likePsql(urlOf("postgres"), trusting("verify-full"))).toBe("refused");
    expect(await likePsql(`${urlOf("postgres")}?sslrootcert=${certificate}`, { PGSSLMODE: "verify-ca" })).toBe("tls");
    expect(await likePsql(urlOf("by_certificate"))).toBe("refused");
    expect(await likePsql(urlOf("by_certificate"), { PGSSLCERT: certificate, PGSSLKEY: key })).toBe("tls");
  });

  it("still checks the certificate where the driver's own spelling or the process's environment asks for it", async (context) => {
    needsPosix(context, "the server of the test before");
    await expect(open(`${urlOf("postgres")}?ssl=true`)).rejects.toThrow(/self.signed/);
    vi.stubEnv("PGSSLMODE", "verify-full");
    await expect(open(urlOf("postgres"))).rejects.toThrow(/self.signed/);
  });
});
