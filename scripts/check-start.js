// Takes a fresh clone of the last commit to a downloaded permit, again and again, and then prunes it for production.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { downloadPermit, runIn, STARTS, useServer } from "./checks/use-server.js";
import { ROOT } from "./setup/project.js";

const MOST_MEGABYTES = 250;
// As docs/operators/deployment.md gives it.
const PRUNE = ["prune", "--omit=dev", "--legacy-peer-deps", "--no-save"];

const clone = mkdtempSync(join(tmpdir(), "docgate-start-"));
try {
  runIn(ROOT, "git", ["clone", "--quiet", ".", clone]);
  // This is what `npm start` runs. npm itself would hide how the server ended.
  for (let start = 0; start < STARTS; start++)
    await useServer(clone, process.execPath, ["scripts/start.js"], downloadPermit);
  console.log(`ok  Node ${process.versions.node}: a clone starts ${STARTS} times of ${STARTS}`);

  runIn(clone, "npm", PRUNE);
  const megabytes = parseInt(runIn(clone, "du", ["-sm", "node_modules"]));
  assert.ok(megabytes < MOST_MEGABYTES, `The production install takes ${megabytes} MB.`);
  await useServer(clone, process.execPath, ["dist/cli/main.js", "serve"], downloadPermit);
  console.log(`ok  the production install takes ${megabytes} MB, and serves`);
} finally {
  rmSync(clone, { recursive: true, force: true });
}
