// Runs the built command line as a user does, away from this checkout's .env and this shell's settings.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { settingNames } from "../../src/settings/settings.js";
import { afterFile } from "./clean-up.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** A new folder with these files, removed after the file's tests. A plain object or a list is written as JSON. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "docgate-test-"));
  afterFile(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}

/** This process's environment, with `env` in place of its settings. */
export function environmentWith(env) {
  const inherited = { ...process.env };
  for (const name of settingNames()) if (name !== "LIBREOFFICE_PATH") delete inherited[name];
  return { ...inherited, ...env };
}

/** `ended` resolves to { status, stdout, stderr }. Whatever still runs after the file's tests is killed. */
export function launch(command, args, { cwd = folderWith(), env = {}, shell = false } = {}) {
  const child = spawn(command, args, { cwd, env: environmentWith(env), shell });
  afterFile(() => child.kill("SIGKILL") && once(child, "exit"));
  const chunks = { stdout: [], stderr: [] };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => chunks[name].push(chunk));
  const bytes = (name) => Buffer.concat(chunks[name]);
  const ended = once(child, "close").then(([status, signal]) => ({
    status: status ?? signal,
    stdout: bytes("stdout").toString(),
    stderr: bytes("stderr").toString(),
  }));
  return { child, bytes, ended };
}

/** On Windows npm is a batch file, which only a shell can run. */
export function launchNpm(args, options) {
  if (process.platform !== "win32") return launch("npm", args, options);
  return launch(`npm ${args.map((arg) => `"${arg}"`).join(" ")}`, [], { ...options, shell: true });
}

export const launchDocgate = (args, options) => launch(process.execPath, [MAIN, ...args], options);

export function docgate(args, { input = "", ...options } = {}) {
  const { child, ended } = launchDocgate(args, options);
  child.stdin.on("error", () => {}).end(input);
  return ended;
}
