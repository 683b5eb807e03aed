import { dirname } from "node:path";
import { compile } from "../../engine/compile.js";
import type { Template } from "../../engine/template.js";
import { chooseVariant } from "../../fields/choose-variant.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { IncludedTemplate } from "../../formats/contract/source.js";
import { readRenderSettings } from "../../settings/settings.js";
import { concerning, listProblems } from "../describe-failure.js";
import {
  includedPath,
  readTemplateFile,
  refuseTwins,
  templatePath,
  templatePaths,
  type TemplateFlags,
} from "./template-file.js";

export interface TemplateOptions extends TemplateFlags {
  settings?: string;
}

export interface LocalTemplate {
  template: Template;
  name: string;
  pinnedEngine?: PdfEngine;
  /** Every file that went into it. */
  inputs: string[];
}

/** Compiles a template file, with the files beside it for its includes, and prints its warnings. */
export async function compileFile(path: string, options: TemplateOptions): Promise<LocalTemplate> {
  const { limits, fontDirs } = readRenderSettings();
  const found = templatePath(path);
  const main = await readTemplateFile(
    { ...found, settingsPath: options.settings ?? found.settingsPath },
    limits,
    options,
  );
  const used = [main];

  async function include(name: string): Promise<IncludedTemplate | undefined> {
    const siblings = (await templatePaths(dirname(path))).filter((sibling) => sibling.name === name);
    const byPath = siblings.length === 0 && includedPath(dirname(path), name);
    if (byPath) siblings.push(byPath);
    const variants = await Promise.all(siblings.map((sibling) => readTemplateFile(sibling, limits)));
    refuseTwins(variants);
    used.push(...variants);
    return variants.length > 0 ? chooseVariant(variants, main.locale) : undefined;
  }

  const { bytes, name, locale, fields, asFreeMarker, eInvoice, baseBytes: base } = main;
  const template = await concerning(path, () =>
    compile(bytes, { name, locale, fields, asFreeMarker, eInvoice, base, include, limits, fontDirs }),
  );
  if (template.warnings.length > 0) console.error(`${path}:${listProblems(template.warnings, "warning: ")}`);
  const inputs = used.flatMap((file) =>
    [file.path, file.settingsPath, file.base].filter((input) => input !== undefined),
  );
  return { template, name: main.spelledName, pinnedEngine: main.pdfEngine, inputs };
}
