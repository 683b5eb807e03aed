import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import pg from "pg";
import { describe } from "vitest";
import { afterFile } from "./clean-up.js";
import { folderWith } from "./cli.js";
import { freePort, owner } from "./postgres.js";
import { eventually } from "./server.js";

const program = ["/usr/sbin", ...(process.env.PATH ?? "").split(delimiter)]
  .map((folder) => join(folder, "pgbouncer"))
  .find(existsSync);

export const withPgBouncer = describe.skipIf(!program);

/** Gives the URL of the same database behind a PgBouncer that pools by transaction. */
export async function behindPgBouncer(databaseUrl) {
  const url = new URL(databaseUrl);
  const port = await freePort();
  const settings = `[databases]
* = host=127.0.0.1 port=${url.port} user=${url.username}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 3
`;
  const folder = folderWith({ "pgbouncer.ini": settings });
  chmodSync(folder, 0o755);
  const child = spawn(program, ["pgbouncer.ini"], { ...owner(), cwd: folder, stdio: "ignore" });
  afterFile(() => child.kill("SIGKILL") && once(child, "exit"));
  url.port = String(port);
  await eventually(() => {
    const client = new pg.Client(url.href);
    return client.connect().then(
      () => client.end().then(() => true),
      () => false,
    );
  }, "PgBouncer");
  return url.href;
}
