// Installs docgate outside the checkout and uses it there. The git install takes the last commit.
// Usage: node scripts/check-package.js [tarball] [git]. Without names, both.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { downloadPermit, fetchOk, runIn, STARTS, useServer } from "./checks/use-server.js";
import { inProject, readJson, ROOT } from "./setup/project.js";

const DOCGATE = "node_modules/.bin/docgate";
const TEMPLATE = "node_modules/docgate/examples/templates/work-permit.docx";
const MODULE_SPY = pathToFileURL(inProject("test/support/refuse-server-modules.js")).href;
const TYPED_USE = `import { readFileSync } from "node:fs";
import { compile, DocgateError, type Template } from "docgate";

const template: Template = await compile(readFileSync("${TEMPLATE}"));
const document: Uint8Array = await template.render(await template.sampleData());
// @ts-expect-error Were the types missing, this would pass.
const wrong: number = template.fields[0]?.path;
const refusal = await template.render({ unknown: wrong }).catch((error: unknown) => error);
console.log(String.fromCharCode(...document.subarray(0, 2)), refusal instanceof DocgateError && refusal.code);
`;

const scratch = mkdtempSync(join(tmpdir(), "docgate-package-"));

const SOURCES = {
  tarball() {
    runIn(ROOT, "npm", ["pack", "--loglevel=error", "--pack-destination", scratch]);
    const name = readdirSync(scratch).find((file) => file.endsWith(".tgz"));
    return join(scratch, name);
  },
  git: () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`,
};

const CHECKS = {
  "docgate render works, without server or database code"(app) {
    const spied = { NODE_OPTIONS: `--import=${MODULE_SPY}` };
    writeFileSync(join(app, "data.json"), runIn(app, DOCGATE, ["fields", TEMPLATE, "--sample"], spied));
    runIn(app, DOCGATE, ["render", TEMPLATE, "data.json", "-o", "permit.docx"], spied);
    assert.ok(readFileSync(join(app, "permit.docx")).includes("word/document.xml"));
  },

  "compile is exported with types, without server or database code"(app) {
    writeFileSync(join(app, "use.ts"), TYPED_USE);
    const options = ["--strict", "--module", "nodenext", "--target", "es2023", "--types", "node"];
    runIn(app, "node_modules/.bin/tsc", [...options, "use.ts"]);
    assert.equal(runIn(app, process.execPath, ["--import", MODULE_SPY, "use.js"]), "PK INVALID_DATA\n");
  },

  async "docgate serve serves the studio, the playground and the examples"(app) {
    await useServer(app, DOCGATE, ["serve"], async (url) => {
      for (const page of ["/", "/graphql"]) await fetchPage(url + page);
    });
  },

  async [`docgate serve starts ${STARTS} times of ${STARTS}`](app) {
    for (let start = 0; start < STARTS; start++) await useServer(app, DOCGATE, ["serve"], downloadPermit);
  },
};

async function fetchPage(url) {
  const html = await (await fetchOk(url, { headers: { accept: "text/html" } })).text();
  const assets = html.match(/\.\/assets\/[^"]+/g);
  assert.ok(assets, `${url} loads no script.`);
  for (const asset of assets) await (await fetchOk(new URL(asset, url))).arrayBuffer();
}

try {
  for (const source of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
    const app = join(scratch, source);
    mkdirSync(app);
    const { allowScripts, devDependencies } = readJson("package.json");
    writeFileSync(join(app, "package.json"), JSON.stringify({ private: true, type: "module", allowScripts }));
    const tools = ["typescript", "@types/node"].map((name) => `${name}@${devDependencies[name]}`);
    runIn(app, "npm", ["install", "--no-audit", "--no-fund", "--loglevel=error", SOURCES[source](), ...tools]);
    for (const [name, check] of Object.entries(CHECKS)) {
      await check(app);
      console.log(`ok  ${source}: ${name}`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
