// Adds a migration for each database that is behind prisma/schema.prisma.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PROVIDERS } from "./prisma/schema.js";
import { build } from "./setup/build.js";

const [name = ""] = process.argv.slice(2);
if (!/^[a-z0-9_]+$/.test(name)) {
  console.error("Usage: node scripts/write-migration.js NAME, where NAME is like add_document_tags");
  process.exit(2);
}

await build(["prisma", "server"]);
const { migrationsFolder, missingSql } = await import("./prisma/missing-sql.js");

const stamp = new Date().toISOString().replace(/\D/g, "").slice(0, 14);
for (const provider of PROVIDERS) {
  const sql = await missingSql(provider);
  if (sql) {
    const folder = join(migrationsFolder(provider), `${stamp}_docgate_${name}`);
    mkdirSync(folder);
    writeFileSync(join(folder, "migration.sql"), `${sql.trimEnd()}\n`);
    console.log(`Wrote ${folder}`);
  } else {
    console.log(`The ${provider} migrations match the schema.`);
  }
}
