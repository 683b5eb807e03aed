import { readdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { canonicalLocale } from "../../fields/render-options.js";
import type { TemplateFile } from "./template-file.js";

const DATA_ENDING = ".data.json";

/**
 * The paths of a template's test data: `letter.data.json` and `letter.overdue.data.json`. `letter.de.data.json` is
 * only for the German variant, if there is one.
 */
export async function dataFilesOf(template: TemplateFile, all: readonly TemplateFile[]): Promise<string[]> {
  const folder = dirname(template.path);
  const isOwn = (file: string): boolean => {
    const namesakes = all.filter(({ spelledName }) => file.startsWith(`${spelledName}.`));
    const longest = Math.max(...namesakes.map(({ spelledName }) => spelledName.length));
    if (!namesakes.includes(template) || template.spelledName.length < longest) return false;
    const [tag] = file.slice(longest + 1).split(".");
    const variant = namesakes.find(({ locale }) => locale === canonicalLocale(tag!));
    return variant === undefined || variant === template;
  };
  const files = await readdir(folder);
  return files
    .filter((file) => file.endsWith(DATA_ENDING) && isOwn(file))
    .sort()
    .map((file) => join(folder, file));
}
