import { basename } from "node:path";
import type { Problem } from "../../errors/docgate-error.js";
import { readRenderSettings } from "../../settings/settings.js";
import { CliError } from "../cli-error.js";
import { listProblems, printable } from "../describe-failure.js";
import { Refusal, RemoteApi, type RemoteOptions } from "../remote-api.js";
import { dataFilesOf } from "../templates/data-files.js";
import { includeOrder } from "../templates/include-order.js";
import { TEMPLATE_ENDINGS, type TemplateFile } from "../templates/template-file.js";
import { readTemplateFolder } from "../templates/template-folder.js";
import { tryTestData, type Upload } from "../templates/try-test-data.js";

interface PushOptions extends RemoteOptions {
  asFreemarker?: boolean;
  label?: string;
  check?: boolean;
  strict?: boolean;
  allowBreaking?: boolean;
}

type Findings = Record<"faults" | "breakingChanges" | "warnings", readonly Problem[]> & { unchanged: boolean };

const CHECK = `query ($input: UploadTemplateInput!, $drafts: [UploadTemplateInput!]) {
  checkTemplate(input: $input, drafts: $drafts) {
    unchanged faults { ...problem } breakingChanges { ...problem } warnings { ...problem }
  }
}
fragment problem on Problem { code message path location }`;

const UPLOAD = "mutation ($input: UploadTemplateInput!) { uploadTemplate(input: $input) { version } }";

/** Checks every template before it uploads any. */
export async function push(
  folder: string,
  { check, strict, allowBreaking = false, asFreemarker, label, ...remote }: PushOptions,
): Promise<void> {
  const api = new RemoteApi(remote);
  const { limits } = readRenderSettings();
  const templates = await includeOrder(await readTemplateFolder(folder, limits, { asFreemarker }), limits);
  if (templates.length === 0) throw new CliError(`${folder} holds no ${TEMPLATE_ENDINGS} file.`);

  const refused = [];
  const changed = new Set<TemplateFile>();
  for (const template of templates) {
    const drafts = [...template.included].filter(({ name }) => [...changed].some((other) => other.name === name));
    const variables = { input: { ...inputOf(template), label }, drafts: drafts.map(inputOf) };
    const { faults, breakingChanges, warnings, unchanged } = await checkTemplate(api, variables);
    if (!unchanged) changed.add(template);
    const triesData = (check || strict) && faults.length === 0;
    const refusedData = triesData ? await tryTestData(api, variables, await dataFilesOf(template, templates)) : [];
    const isFaulty = faults.length > 0 || (strict && refusedData.length > 0);
    const isRefused = isFaulty || (breakingChanges.length > 0 && !allowBreaking);
    if (isRefused) refused.push({ isBreakingOnly: !isFaulty });
    const problems =
      listProblems(faults, "fault: ") +
      listProblems(breakingChanges, "breaks: ") +
      listProblems(refusedData, "refuses: ") +
      listProblems(warnings, "warning: ");
    if (check || problems) report(template, (isRefused ? "refused" : unchanged ? "unchanged" : "ok") + problems);
  }
  if (refused.length > 0) {
    const hint = refused.every(({ isBreakingOnly }) => isBreakingOnly)
      ? " To break callers, add --allow-breaking."
      : "";
    throw new CliError(`Refused ${refused.length} of ${templates.length}. Nothing was uploaded.${hint}`);
  }
  if (!check)
    for (const template of templates) await upload(api, template, { allowBreaking, label }, !changed.has(template));
}

/** `drafts` stand in for the included templates that the server does not have yet. */
async function checkTemplate(api: RemoteApi, variables: Upload): Promise<Findings> {
  try {
    return (await api.ask<{ checkTemplate: Findings }>(CHECK, variables)).checkTemplate;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { faults: error.problems, breakingChanges: [], warnings: [], unchanged: false };
  }
}

async function upload(
  api: RemoteApi,
  template: TemplateFile,
  options: Pick<PushOptions, "allowBreaking" | "label">,
  isUnchanged: boolean,
): Promise<void> {
  try {
    const input = { ...inputOf(template), ...options };
    const { uploadTemplate } = await api.ask<{ uploadTemplate: { version: number } }>(UPLOAD, { input });
    report(template, `${isUnchanged ? "unchanged, " : ""}version ${uploadTemplate.version}`);
  } catch (error) {
    // Two files that each suit the catalog may still clash with one another.
    if (!(error instanceof Refusal)) throw error;
    report(template, `refused${listProblems(error.problems, "fault: ")}`);
    throw new CliError("Only the templates listed with a version were uploaded.");
  }
}

function inputOf(template: TemplateFile): object {
  const { name, locale, title, description, fields, asFreeMarker, eInvoice, pdfEngine, bytes, baseBytes } = template;
  return {
    name,
    locale,
    title,
    description,
    fields,
    asFreeMarker,
    eInvoice,
    pdfEngine,
    base: baseBytes?.toString("base64"),
    file: bytes.toString("base64"),
  };
}

function report({ path }: TemplateFile, outcome: string): void {
  console.log(`${printable(basename(path))}: ${outcome}`);
}
