import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { PEERS } from "./engines.js";
import { stopAll } from "./processes/children.js";
import { batch } from "./sections/batch.js";
import { eInvoice } from "./sections/e-invoice.js";
import { endurance } from "./sections/endurance.js";
import { excel } from "./sections/excel.js";
import { finishing } from "./sections/finishing.js";
import { ftl } from "./sections/ftl.js";
import { http } from "./sections/http.js";
import { pdf } from "./sections/pdf.js";
import { pdfBatch } from "./sections/pdf-batch.js";
import { render } from "./sections/render.js";
import { rows } from "./sections/rows.js";
import { slides } from "./sections/slides.js";
import { templates } from "./sections/templates.js";
import { reportingStolenTime } from "./stolen-time.js";

const SECTIONS = {
  render,
  ftl,
  excel,
  slides,
  http,
  rows,
  templates,
  pdf,
  "pdf-batch": pdfBatch,
  "e-invoice": eInvoice,
  finishing,
  endurance,
  batch,
};

const args = process.argv.slice(2);
const quick = args.includes("--quick");
const names = args.filter((arg) => arg !== "--quick");
if (names.some((name) => !Object.hasOwn(SECTIONS, name))) {
  console.error(`Usage: npm run bench -- [--quick] [${Object.keys(SECTIONS).join("] [")}]`);
  process.exit(names.includes("--help") ? 0 : 2);
}

const versionIn = (folder) => JSON.parse(readFileSync(new URL(`${folder}/package.json`, import.meta.url))).version;
const versions = [`docgate ${versionIn("..")}`, ...PEERS.map((name) => `${name} ${versionIn(`node_modules/${name}`)}`)];
console.log(`# Benchmark

- Command: \`${["npm run bench", ...(args.length > 0 ? ["--", ...args] : [])].join(" ")}\`${quick ? ". Quick mode shows that it runs; its figures mean little." : ""}
- Versions: ${versions.join(", ")}, on Node ${process.versions.node}
- Hardware: ${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB, ${process.platform} ${process.arch}; load ${loadavg()[0].toFixed(1)} at the start
- Every call has other data, and every document's text is checked.
`);

const root = mkdtempSync(join(tmpdir(), "docgate-bench-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
for (const name of names.length > 0 ? names : Object.keys(SECTIONS)) {
  console.error(`Measuring: ${name}`);
  const folder = mkdtempSync(join(root, `${name}-`));
  try {
    await reportingStolenTime(() => SECTIONS[name]({ quick, folder }));
  } catch (error) {
    console.log(`## ${name}\n\nFailed: ${error.message}\n`);
    process.exitCode = 1;
  }
  await stopAll();
  rmSync(folder, { recursive: true });
}
