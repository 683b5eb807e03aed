import { existsSync } from "node:fs";
import { join } from "node:path";
import { openCatalog, type Catalog } from "../catalog/catalog.js";
import { readSettings } from "../settings/settings.js";
import { CliError } from "./cli-error.js";

/** Without `create`, a mistyped DATA_DIR is refused, where it would pass for an empty catalog. */
export async function withCatalog<Result>(
  { create }: { create: boolean },
  work: (catalog: Catalog, files: string[]) => Promise<Result>,
): Promise<Result> {
  const { dataDir, databaseUrl, databaseTls } = readSettings();
  const file = join(dataDir, "catalog.db");
  if (!create && !databaseUrl && !existsSync(file)) {
    throw new CliError(`There is no catalog in ${dataDir}. Set DATA_DIR or DATABASE_URL as the server has them.`);
  }
  const catalog = await openCatalog({ dataDir, databaseUrl, databaseTls });
  try {
    return await work(catalog, [file, `${file}-wal`]);
  } finally {
    await catalog.close();
  }
}
