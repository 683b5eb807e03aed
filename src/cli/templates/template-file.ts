import { existsSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { TEMPLATE_EXTENSIONS } from "../../engine/formats.js";
import { limitExceeded, type Limits } from "../../errors/limits.js";
import { listChoices } from "../../errors/list-choices.js";
import { canonicalLocale } from "../../fields/render-options.js";
import { CliError } from "../cli-error.js";
import { concerning } from "../describe-failure.js";
import { readTemplateSettings, type TemplateSettings } from "./template-settings.js";

export const TEMPLATE_ENDINGS = listChoices(TEMPLATE_EXTENSIONS.map((extension) => `.${extension}`));
const TEMPLATE_ENDING = new RegExp(`\\.(xml\\.ftl|${TEMPLATE_EXTENSIONS.join("|")})$`, "i");
// Word's lock files, hidden files, and sample data.
const NOT_A_TEMPLATE = /^(~\$|\.)|\.data\.\w+$/i;
export const SETTINGS_ENDING = ".settings.json";

/** What the name `<name>[.<locale>].docx` says. */
export interface TemplatePath {
  path: string;
  name: string;
  locale?: string;
  settingsPath?: string;
}

export interface TemplateFile extends TemplatePath, TemplateSettings {
  bytes: Buffer;
}

export function templatePath(path: string): TemplatePath {
  const stem = basename(path).replace(TEMPLATE_ENDING, "");
  const [, before = stem, last = ""] = /^(.+)\.([^.]+)$/.exec(stem) ?? [];
  // "old" and "new" have the form of a language tag too.
  const [locale] = canonicalLocale(last) ? Intl.NumberFormat.supportedLocalesOf(canonicalLocale(last)) : [];
  const name = locale ? before : stem;
  const settingsPath = [stem, name].map((start) => join(dirname(path), start + SETTINGS_ENDING)).find(existsSync);
  return { path, name, locale, settingsPath };
}

export async function templatePaths(folder: string): Promise<TemplatePath[]> {
  const names = await concerning(folder, () => readdir(folder));
  return names
    .filter((name) => TEMPLATE_ENDING.test(name) && !NOT_A_TEMPLATE.test(name))
    .sort()
    .map((name) => templatePath(join(folder, name)));
}

export async function readTemplateFile(found: TemplatePath, limits: Limits): Promise<TemplateFile> {
  const bytes = await concerning(found.path, async () => {
    const { size } = await stat(found.path);
    if (size > limits.templateBytes) throw limitExceeded(limits, "templateBytes", "The template is too large");
    return readFile(found.path);
  });
  const settings = found.settingsPath ? await readTemplateSettings(found.settingsPath) : {};
  return { ...found, ...settings, locale: found.locale ?? settings.locale, bytes };
}

export function refuseTwins(files: readonly TemplateFile[]): void {
  for (const file of files) {
    const first = files.find(({ name, locale }) => name === file.name && locale === file.locale)!;
    if (first === file) continue;
    throw new CliError(`${first.path} and ${file.path} are both the template "${file.name}". Rename one of them.`);
  }
}
