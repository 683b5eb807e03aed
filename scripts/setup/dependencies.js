import { existsSync } from "node:fs";
import { withLock } from "./lock.js";
import { inProject, readJson, run } from "./project.js";

// npm writes this last, so an interrupted install has none.
const INSTALLED = "node_modules/.package-lock.json";

/** Set for npm's children, so that `prepare` leaves the building to us. */
export const INSTALLING = "DOCGATE_INSTALLING";

/** True when every package that the lock file asks for is installed at its version. */
export function isInstalled({ dev }) {
  const installed = readJson(INSTALLED)?.packages;
  const wanted = readJson("package-lock.json")?.packages;
  if (!wanted) throw new Error("package-lock.json is missing or is not JSON.");
  if (!installed) return false;
  return Object.entries(wanted).every(([path, entry]) => {
    if (path === "" || (!dev && (entry.dev || entry.devOptional))) return true;
    // Packages for other platforms are optional.
    if (!installed[path]) return entry.optional === true;
    return installed[path].version === entry.version && existsSync(inProject(path, "package.json"));
  });
}

export async function ensureDependencies({ dev }) {
  if (isInstalled({ dev })) return;
  await withLock("install", async () => {
    if (isInstalled({ dev })) return;
    console.error("Installing dependencies.");
    // An update in place is quicker, and leaves a running server its files.
    const command = existsSync(inProject(INSTALLED)) ? ["install", "--no-save"] : ["ci"];
    await npm(...command, dev ? "--include=dev" : "--omit=dev");
  });
}

function npm(...args) {
  // The flags of an outer `npm pack --dry-run` or `npm install --global` reach us through the environment.
  const flags = ["--no-audit", "--no-fund", "--no-dry-run", "--no-global"];
  return run("npm", [...args, ...flags], { env: { [INSTALLING]: "1" }, shell: process.platform === "win32" });
}
