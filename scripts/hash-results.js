// Prints a hash of the fields, the problems and the output of every template below some folders. A change that is meant
// to alter no result leaves the listing equal: node scripts/hash-results.js examples/templates > before.txt
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, DocgateError } from "../dist/index.js";

const TEMPLATE = /\.(docx|dotx|xlsx|xltx|pptx|potx|xml|ftl)$/i;
const NOW = new Date("2026-01-15T12:00:00Z");

function hash(value) {
  const bytes = Buffer.isBuffer(value) ? value : JSON.stringify(value);
  return createHash("sha256").update(bytes).digest("hex").slice(0, 12);
}

async function orRefusal(work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof DocgateError)) throw error;
    return `${error.code} ${hash([error.message, error.problems])}`;
  }
}

async function describeOutput(template, data, format) {
  const warnings = [];
  const bytes = await template.render(data, { format, now: NOW, onWarning: (warning) => warnings.push(warning) });
  return `${format} ${hash(bytes)} ${hash(warnings)}`;
}

async function describe(path) {
  const template = await compile(readFileSync(path));
  const dataPath = path.replace(TEMPLATE, ".data.json");
  const data = existsSync(dataPath) ? JSON.parse(readFileSync(dataPath)) : await template.sampleData();
  const isWord = ["DOCX", "WORD_XML"].includes(template.defaultFormat);
  const facts = [`fields ${hash(template.fields)}`, `problems ${hash(template.warnings)}`];
  for (const format of isWord ? ["DOCX", "WORD_XML"] : [template.defaultFormat])
    facts.push(await orRefusal(() => describeOutput(template, data, format)));
  return facts.join(", ");
}

for (const folder of process.argv.slice(2)) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => TEMPLATE.test(name));
  for (const name of names.sort()) console.log(`${name}: ${await orRefusal(() => describe(join(folder, name)))}`);
}
