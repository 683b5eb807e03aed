import type { PdfCheck, RenderOptions, Template } from "../../engine/template.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { BATCH_TASKS } from "../batch/batch-tasks.js";
import { FileNamer, hasMarkers } from "../batch/file-namer.js";
import { readOutline } from "../batch/read-outline.js";
import { recordFields } from "../batch/record-fields.js";
import type { DocumentInput } from "../generate-options.js";
import { hidingPassword, keepingPassword, passwordIn } from "../pdf/password-field.js";
import { renderWithWarnings, type Rendered } from "../render-with-warnings.js";
import { readPrintout } from "./read-printout.js";

/** A file name's markers and the password may use keys that the template does not. */
function optionsOf(
  template: Template,
  { options, fileName, passwordField }: DocumentInput,
  limits: Limits,
): RenderOptions {
  if (!hasMarkers(fileName) && !passwordField) return options;
  return {
    ...options,
    sharedFields: recordFields(options.sharedFields ?? template.fields, fileName, limits, passwordField),
  };
}

async function fileNameOf(template: Template, input: DocumentInput, limits: Limits): Promise<string> {
  const { data, options, fileName, templateLocale } = input;
  if (!hasMarkers(fileName)) return fileName;
  return new FileNamer(fileName, template.fields, limits).name(data, options, templateLocale);
}

async function render(template: Template, input: DocumentInput, limits: Limits): Promise<Rendered> {
  const { data, passwordField } = input;
  const { now, locale = input.templateLocale } = input.options;
  const asPdf = input.pdf && { pdf: input.pdf, now, locale, limits };
  const { bytes, warnings, pdf } = await keepingPassword(passwordField, () =>
    renderWithWarnings(template, data, optionsOf(template, input, limits), asPdf),
  );
  const fileName = await fileNameOf(template, input, limits);
  const password = passwordField && passwordIn(data, passwordField, template.fields);
  return { bytes, fileName, warnings: hidingPassword(warnings, passwordField), pdf: pdf && { ...pdf, password } };
}

async function validate(template: Template, input: DocumentInput, limits: Limits): Promise<readonly Problem[]> {
  try {
    const problems = await template.validate(input.data, optionsOf(template, input, limits));
    if (problems.length > 0) return hidingPassword(problems, input.passwordField);
    await fileNameOf(template, input, limits);
    if (input.passwordField) passwordIn(input.data, input.passwordField, template.fields);
    return [];
  } catch (error) {
    if (error instanceof DocgateError && error.code === "INVALID_DATA") return error.problems;
    throw error;
  }
}

const checkPdf: (template: Template, input: object) => Promise<PdfCheck> = (template) => template.checkPdf();

/** What a worker can do with a compiled template. */
export const TEMPLATE_TASKS = { render, validate, checkPdf, readOutline, readPrintout, ...BATCH_TASKS };

export type TaskName = keyof typeof TEMPLATE_TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TEMPLATE_TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TEMPLATE_TASKS)[Name]>>;
