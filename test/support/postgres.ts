// Starts a throwaway PostgreSQL cluster on a free loopback port.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import pg from "pg";
import { describeUnless } from "./needs-program.js";

const EXTENSION = process.platform === "win32" ? ".exe" : "";
const DEBIAN = "/usr/lib/postgresql";
const debianFolders = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : [];
const binaries = [...debianFolders.reverse(), ...(process.env.PATH ?? "").split(delimiter)].find((folder) =>
  ["initdb", "pg_ctl", "postgres"].every((name) => existsSync(join(folder, name + EXTENSION))),
);

export const PSQL = binaries && join(binaries, `psql${EXTENSION}`);
export const withPostgres = describeUnless(!binaries && "PostgreSQL (Debian: postgresql)");

// PostgreSQL refuses to run as root.
export function owner() {
  if (process.getuid?.() !== 0) return {};
  const id = (flag) => Number(execFileSync("id", [flag, "postgres"]));
  return { uid: id("-u"), gid: id("-g") };
}

export function freePort() {
  return new Promise((resolve) => {
    const probe = createServer().listen(0, "127.0.0.1", () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    });
  });
}

/** `createDatabase()` gives the URL of an empty database. `stop()` is a crash, and `start()` recovers from it. */
export async function startPostgres() {
  const user = owner();
  const folder = mkdtempSync(join(tmpdir(), "docgate-postgres-"));
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const data = join(folder, "data");
  async function run(name, ...args) {
    // On Windows the server inherits the pipes of pg_ctl, so they do not close when it ends.
    const child = spawn(join(binaries, name), ["-D", data, ...args], {
      ...user,
      cwd: folder,
      stdio: ["ignore", "ignore", "pipe"],
    });
    let complaint = "";
    child.stderr.on("data", (chunk) => (complaint += chunk));
    const [status] = await once(child, "exit");
    if (status !== 0) throw new Error(`${name} ${args.join(" ")} failed: ${complaint}`);
  }

  await run("initdb", "--username=docgate", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync");
  const port = await freePort();
  // A stopped server loses nothing without fsync; only a stopped machine would.
  const settings = [`port = ${port}`, "listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", "fsync = off"];
  appendFileSync(join(data, "postgresql.conf"), `${settings.join("\n")}\n`);

  const urlOf = (database) => `postgresql://docgate@127.0.0.1:${port}/${database}`;
  let isRunning = false;
  let databases = 0;
  const cluster = {
    async start() {
      if (!isRunning) await run("pg_ctl", "start", "--wait", "--log", join(folder, "log"));
      isRunning = true;
    },
    async stop() {
      if (isRunning) await run("pg_ctl", "stop", "--wait", "--mode=immediate");
      isRunning = false;
    },
    async query(text, url = urlOf("postgres")) {
      const client = new pg.Client(url);
      await client.connect();
      return (await client.query(text).finally(() => client.end())).rows;
    },
    async createDatabase() {
      const name = `catalog_${++databases}`;
      await cluster.query(`CREATE DATABASE ${name}`);
      return urlOf(name);
    },
    /** Holds postgresql.conf and pg_hba.conf, which count from the next start. */
    data,
    /** Makes server.crt and server.key for `localhost`, which nobody trusts, and restarts it with them. */
    async useSelfSignedTls() {
      const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout server.key -out server.crt";
      execFileSync("openssl", request.split(" "), { ...user, cwd: data, stdio: "ignore" });
      appendFileSync(join(data, "postgresql.conf"), "ssl = on\n");
      await cluster.stop();
      await cluster.start();
    },
    async remove() {
      await cluster.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await cluster.start();
  return cluster;
}
