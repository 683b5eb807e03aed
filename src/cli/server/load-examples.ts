import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DocgateError } from "../../errors/docgate-error.js";
import { DEFAULT_LIMITS } from "../../errors/limits.js";
import type { Generation } from "../../generation/generation.js";
import type { Logger } from "../../http/logger.js";
import type { TemplateFile } from "../templates/template-file.js";
import { readTemplateFolder } from "../templates/template-folder.js";

const EXAMPLES = fileURLToPath(new URL("../../../examples/templates", import.meta.url));

/** The data beside an example's file becomes its test data, which the studio offers for the empty form. */
async function loadExample({ publisher, catalog }: Generation, example: TemplateFile): Promise<void> {
  const { name, locale, title, description, fields, eInvoice, bytes } = example;
  await publisher.upload({ name, locale, title, description, fields, eInvoice, file: bytes });
  const dataPath = join(EXAMPLES, `${name}.data.json`);
  if (!existsSync(dataPath)) return;
  await catalog.dataSets.save(name, { name: "Example", data: JSON.parse(await readFile(dataPath, "utf8")) });
}

/** An upload of the same file again changes nothing, so a crash or a second server meanwhile does no harm. */
export async function loadExamples(generation: Generation, log: Logger): Promise<void> {
  // In turn, as a second worker is slow to start. One that includes another is refused until that is there.
  for (let waiting = await readTemplateFolder(EXAMPLES, DEFAULT_LIMITS); waiting.length > 0;) {
    const refusals = new Map<TemplateFile, string>();
    for (const example of waiting) {
      await loadExample(generation, example).catch((error: unknown) => {
        if (!(error instanceof DocgateError) || error.code === "UNAVAILABLE") throw error;
        refusals.set(example, error.message);
      });
    }
    if (refusals.size === waiting.length) {
      // Limits may be set too low for an example.
      for (const [{ name }, refusal] of refusals) log.warn(`The example "${name}" was left out. ${refusal}`);
      return;
    }
    waiting = [...refusals.keys()];
  }
}
