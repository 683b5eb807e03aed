// Runs the real scripts and the real npm in a small project whose dependencies are local tarballs.
import { cpSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folderWith, launch, launchNpm } from "../support/cli.js";
import { needsSignals } from "../support/platform.js";
import { eventually } from "../support/server.js";

const { scripts } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
const MAIN = `#!/usr/bin/env node
const command: string = process.argv[2];
console.log("ran", command);
if (process.env.STAY) {
  const timer = setTimeout(() => {}, 50_000);
  process.on("SIGTERM", () => (console.log("stopping"), clearTimeout(timer)));
  console.log("waiting");
}`;
const writing = (path) =>
  `import fs from "node:fs"; fs.mkdirSync("${path}", { recursive: true }); fs.writeFileSync("${path}/made.txt", "");`;
const PACKAGES = {
  runtime: { "index.js": "" },
  esbuild: {
    "index.js": `export * from ${JSON.stringify(new URL("../../node_modules/esbuild/lib/main.js", import.meta.url))};`,
  },
  vite: { "bin/vite.js": writing("dist/studio") },
};

let project;
const path = (name) => join(project, name);
const inProject = (env) => ({ cwd: project, env: { npm_config_offline: "true", ...env } });
const npm = (args, env) => launchNpm(args, inProject(env));
const start = (env) => launch(process.execPath, ["scripts/start.js"], inProject(env)).ended;
const announced = ({ stderr }) => stderr.match(/^(Installing|Building) [\w ]+/gm) ?? [];

beforeAll(async () => {
  const tarball = (name) => ({ [name]: `file:${name}-1.0.0.tgz` });
  project = folderWith({
    "package.json": {
      type: "module",
      scripts,
      dependencies: tarball("runtime"),
      devDependencies: { ...tarball("esbuild"), ...tarball("vite") },
    },
    "tsconfig.json": {},
    "src/cli/main.ts": MAIN,
    "src/studio/page.tsx": "",
  });
  cpSync(new URL("../../scripts", import.meta.url), path("scripts"), { recursive: true });
  writeFileSync(path("scripts/generate-clients.js"), writing("src/catalog/generated"));
  const folders = Object.entries(PACKAGES).map(([name, files]) => {
    return folderWith({ "package.json": { name, version: "1.0.0", type: "module" }, ...files });
  });
  await npm(["pack", ...folders]).ended;
  await npm(["install", "--package-lock-only", "--ignore-scripts"]).ended;
});

test("an install without the development tools does not fail in prepare", async () => {
  expect(await npm(["ci", "--omit=dev"]).ended).toMatchObject({ status: 0 });
  expect(existsSync(path("dist/cli/main.js"))).toBe(false);
});

test("starts at the same moment install and build a fresh clone once, also in production", async () => {
  rmSync(path("node_modules"), { recursive: true });
  const results = await Promise.all([1, 2, 3].map(() => start({ NODE_ENV: "production" })));
  expect(results).toMatchObject(Array(3).fill({ status: 0, stdout: "ran serve\n" }));
  expect(results.flatMap(announced).sort()).toEqual([
    "Building the database clients",
    "Building the server",
    "Building the studio",
    "Installing dependencies",
  ]);
});

test.each([
  ["nothing", () => {}, []],
  ["only a timestamp", () => writeFileSync(path("package-lock.json"), readFileSync(path("package-lock.json"))), []],
  ["a source", () => writeFileSync(path("src/extra.ts"), "export const a: 1 = 1;"), ["Building the server"]],
  ["the studio", () => writeFileSync(path("src/studio/page.tsx"), "changed"), ["Building the studio"]],
  ["an output", () => rmSync(path("dist/cli/main.js")), ["Building the server"]],
  ["a dependency", () => rmSync(path("node_modules/runtime"), { recursive: true }), ["Installing dependencies"]],
])("when %s has changed, only what is stale is done", async (_, change, expected) => {
  change();
  const result = await start();
  expect([result.stdout, announced(result)]).toEqual(["ran serve\n", expected]);
});

test("a removed source loses its output, and other outputs are left untouched", async () => {
  const before = statSync(path("dist/cli/main.js"));
  rmSync(path("src/extra.ts"));
  // The lock of a build that was killed.
  writeFileSync(path("dist/.build/server.lock"), String(2 ** 31 - 1));
  await start();
  expect(existsSync(path("dist/extra.js"))).toBe(false);
  expect(statSync(path("dist/cli/main.js")).ino).toBe(before.ino);
});

test("a source that cannot be read stops the start with its place", async () => {
  writeFileSync(path("src/broken.ts"), "const = 1;");
  const result = await start();
  rmSync(path("src/broken.ts"));
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("src/broken.ts:1:6") });
});

test("SIGTERM to npm reaches the server", async (context) => {
  needsSignals(context);
  const { child, bytes, ended } = npm(["start"], { STAY: "1" });
  await eventually(() => bytes("stdout").includes("waiting"));
  child.kill("SIGTERM");
  expect((await ended).stdout).toContain("stopping");
});

test("a finished build starts without the development tools", async () => {
  await npm(["prune", "--omit=dev"]).ended;
  expect(await start()).toEqual({ status: 0, stdout: "ran serve\n", stderr: "" });
  expect(existsSync(path("node_modules/vite"))).toBe(false);
});
