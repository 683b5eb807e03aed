import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import pg from "pg";
import { SqliteAdapter } from "../../dist/catalog/database/sqlite-adapter.js";
import { ROOT, schemaFor } from "./schema.js";

// The package's own entry imports its .wasm as a module, which Node 20 cannot do.
const engineFolder = dirname(createRequire(import.meta.url).resolve("@prisma/schema-engine-wasm"));
const { instance } = await WebAssembly.instantiate(readFileSync(join(engineFolder, "schema_engine_bg.wasm")), {
  "./schema_engine_bg.js": bindings,
});
bindings.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

export const migrationsFolder = (provider) => join(ROOT, "prisma/migrations", provider);

function migrationsOf(provider) {
  const folder = migrationsFolder(provider);
  const files = readdirSync(folder).map((name) => join(folder, name, "migration.sql"));
  return files
    .filter(existsSync)
    .sort()
    .map((file) => readFileSync(file, "utf8"));
}

/** Each gives a Prisma adapter on a database in memory that has run the scripts. */
const SCRATCH_DATABASES = {
  async sqlite(scripts) {
    const adapter = new SqliteAdapter(":memory:");
    for (const script of scripts) await adapter.executeScript(script);
    const connect = async () => adapter;
    const factory = { provider: "sqlite", adapterName: adapter.adapterName, connect, connectToShadowDb: connect };
    return { factory, close: () => adapter.dispose() };
  },
  async postgresql(scripts) {
    const database = await PGlite.create();
    for (const script of scripts) await database.exec(script);
    const pool = new pg.Pool();
    pool.query = async ({ text, values, types }) => {
      const parsers = new Proxy({}, { get: (_, oid) => types.getTypeParser(Number(oid), "text") });
      const { fields, rows } = await database.query(text, values, { rowMode: "array", parsers });
      // The adapter refuses the type "char", which PostgreSQL's own tables use.
      const { CHAR, TEXT } = pg.types.builtins;
      for (const field of fields) if (field.dataTypeID === CHAR) field.dataTypeID = TEXT;
      return { fields, rows };
    };
    return { factory: new PrismaPg(pool), close: () => database.close() };
  },
};

/** The SQL that a database needs, after all migrations, to match the schema. Empty when they are in step. */
export async function missingSql(provider, schema = schemaFor(provider)) {
  const { factory, close } = await SCRATCH_DATABASES[provider](migrationsOf(provider));
  try {
    const files = [{ path: "schema.prisma", content: schema }];
    const engine = await bindings.SchemaEngine.new(
      { datamodels: [["schema.prisma", schema]] },
      () => {},
      bindMigrationAwareSqlAdapterFactory(factory),
    );
    const { exitCode, stdout } = await engine.diff({
      from: { tag: "schemaDatasource", files, configDir: ROOT },
      to: { tag: "schemaDatamodel", files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? "" : stdout;
  } finally {
    await close();
  }
}
