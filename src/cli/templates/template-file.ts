import { existsSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join, relative, resolve } from "node:path";
import { TEMPLATE_EXTENSIONS } from "../../engine/formats.js";
import { limitExceeded, type Limits } from "../../errors/limits.js";
import { listChoices } from "../../errors/list-choices.js";
import { canonicalLocale } from "../../fields/render-options.js";
import { templateNameOf } from "../../formats/contract/template-name.js";
import { CliError } from "../cli-error.js";
import { concerning } from "../describe-failure.js";
import { readTemplateSettings, type TemplateSettings } from "./template-settings.js";

export const TEMPLATE_ENDINGS = listChoices(TEMPLATE_EXTENSIONS.map((extension) => `.${extension}`));
const TEMPLATE_ENDING = new RegExp(`\\.(xml\\.ftl|${TEMPLATE_EXTENSIONS.join("|").replaceAll(".", "\\.")})$`, "i");
// Such a file is a template only when it is named by itself. In a folder it is mostly a document, or data.
const PLAIN_ENDING = /\.(pdf|json)$/i;
// Word's lock files, hidden files, and sample data.
const NOT_A_TEMPLATE = /^(~\$|\.)|\.data\.\w+$/i;
export const SETTINGS_ENDING = ".settings.json";

/** What the name `<name>[.<locale>].docx` says. */
export interface TemplatePath {
  path: string;
  /** As the file spells it. */
  spelledName: string;
  name: string;
  locale?: string;
  settingsPath?: string;
}

export interface TemplateFile extends TemplatePath, TemplateSettings {
  bytes: Buffer;
  baseBytes?: Buffer;
}

/** What the command line says in place of the settings file. */
export interface TemplateFlags {
  asFreemarker?: boolean;
  eInvoice?: boolean;
  base?: string;
}

export function templatePath(path: string): TemplatePath {
  const withoutEnding = basename(path).replace(TEMPLATE_ENDING.test(path) ? TEMPLATE_ENDING : PLAIN_ENDING, "");
  const [, before = withoutEnding, last = ""] = /^(.+)\.([^.]+)$/.exec(withoutEnding) ?? [];
  // "old" and "new" have the form of a language tag too.
  const [locale] = canonicalLocale(last) ? Intl.NumberFormat.supportedLocalesOf(canonicalLocale(last)) : [];
  const own = locale ? before : withoutEnding;
  const settingsPath = [withoutEnding, own]
    .map((start) => join(dirname(path), start + SETTINGS_ENDING))
    .find(existsSync);
  // Other files name an .ftl, so its owner cannot rename it to suit the catalog.
  const name = /\.ftl$/i.test(path) ? templateNameOf(own) || own : own;
  return { path, spelledName: own, name, locale, settingsPath };
}

export async function templatePaths(folder: string): Promise<TemplatePath[]> {
  const names = await concerning(folder, () => readdir(folder));
  return names
    .filter((name) => TEMPLATE_ENDING.test(name) && !NOT_A_TEMPLATE.test(name))
    .sort()
    .map((name) => templatePath(join(folder, name)));
}

/** The .ftl that an include names by its path. FreeMarker's root may lie above the folder; the file never does. */
export function includedPath(folder: string, written: string): TemplatePath | undefined {
  const steps = written.split(/[/\\]/).filter((step) => step !== "" && step !== "." && step !== "..");
  const path = steps
    .map((_, index) => join(folder, ...steps.slice(index)))
    .find((each) => /\.(ftl|xml)$/i.test(each) && existsSync(each));
  return path === undefined ? undefined : { ...templatePath(path), name: templateNameOf(relative(folder, path)) };
}

export async function readTemplateFile(
  found: TemplatePath,
  limits: Limits,
  flags: TemplateFlags = {},
): Promise<TemplateFile> {
  const read = (path: string): Promise<Buffer> =>
    concerning(path, async () => {
      const { size } = await stat(path);
      if (size > limits.templateBytes) throw limitExceeded(limits, "templateBytes", "The template is too large");
      return readFile(path);
    });
  const bytes = await read(found.path);
  const settings = found.settingsPath ? await readTemplateSettings(found.settingsPath) : {};
  const base = flags.base ?? (settings.base && resolve(dirname(found.settingsPath!), settings.base));
  return {
    ...found,
    ...settings,
    locale: found.locale ?? settings.locale,
    asFreeMarker: flags.asFreemarker ?? settings.asFreeMarker,
    eInvoice: flags.eInvoice ?? settings.eInvoice,
    base,
    baseBytes: base ? await read(base) : undefined,
    bytes,
  };
}

export function refuseTwins(files: readonly TemplateFile[]): void {
  for (const file of files) {
    const first = files.find(({ name, locale }) => name === file.name && locale === file.locale)!;
    if (first === file) continue;
    throw new CliError(`${first.path} and ${file.path} are both the template "${file.name}". Rename one of them.`);
  }
}
