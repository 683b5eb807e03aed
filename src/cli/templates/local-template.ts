import { dirname } from "node:path";
import { compile } from "../../engine/compile.js";
import type { Template } from "../../engine/template.js";
import type { Limits } from "../../errors/limits.js";
import { chooseVariant } from "../../fields/choose-variant.js";
import type { IncludedTemplate } from "../../formats/shared/source.js";
import { concerning, listProblems } from "../describe-failure.js";
import { readTemplateFile, refuseTwins, templatePath, templatePaths } from "./template-file.js";

export interface TemplateOptions {
  settings?: string;
}

export interface LocalTemplate {
  template: Template;
  name: string;
  /** Every file that went into it. */
  inputs: string[];
}

/** Compiles a template file, with the files beside it for its includes, and prints its warnings. */
export async function compileFile(path: string, options: TemplateOptions, limits: Limits): Promise<LocalTemplate> {
  const found = templatePath(path);
  const main = await readTemplateFile({ ...found, settingsPath: options.settings ?? found.settingsPath }, limits);
  const used = [main];

  async function include(name: string): Promise<IncludedTemplate | undefined> {
    const siblings = (await templatePaths(dirname(path))).filter((sibling) => sibling.name === name);
    const variants = await Promise.all(siblings.map((sibling) => readTemplateFile(sibling, limits)));
    refuseTwins(variants);
    used.push(...variants);
    return variants.length > 0 ? chooseVariant(variants, main.locale) : undefined;
  }

  const { bytes, name, locale, fields } = main;
  const template = await concerning(path, () => compile(bytes, { name, locale, fields, include, limits }));
  if (template.warnings.length > 0) console.error(`${path}:${listProblems(template.warnings, "warning: ")}`);
  const inputs = used.flatMap((file) => (file.settingsPath ? [file.path, file.settingsPath] : [file.path]));
  return { template, name, inputs };
}
