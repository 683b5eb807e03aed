import { basename } from "node:path";
import type { Problem } from "../../errors/docgate-error.js";
import type { DataSetVerdict } from "../../generation/publishing/try-data-sets.js";
import { CliError } from "../cli-error.js";
import { readJson } from "../read-json.js";
import { Refusal, type RemoteApi } from "../remote-api.js";

/** The variables of `checkTemplate`. */
export interface Upload {
  input: object;
  drafts: object[];
}

const STORED = `query ($input: UploadTemplateInput!, $drafts: [UploadTemplateInput!]) {
  checkTemplate(input: $input, drafts: $drafts) { dataSets { name outcome message } }
}`;

const PREVIEW = `query ($input: UploadTemplateInput!, $drafts: [UploadTemplateInput!], $data: JSON!) {
  checkTemplate(input: $input, drafts: $drafts) { preview(data: $data) { fileName } }
}`;

/** Fills an upload with the server's test data and with data files. Returns why it refuses any of them. */
export async function tryTestData(api: RemoteApi, upload: Upload, paths: readonly string[]): Promise<Problem[]> {
  const { checkTemplate } = await api.ask<{ checkTemplate: { dataSets: DataSetVerdict[] | null } }>(STORED, upload);
  const refusals: Problem[] = (checkTemplate.dataSets ?? [])
    .filter(({ outcome }) => outcome === "REFUSED")
    .map(({ name, outcome, message }) => ({ code: outcome, message, location: `test data "${name}"` }));
  for (const path of paths) refusals.push(...(await tryFile(api, upload, path)));
  return refusals;
}

async function tryFile(api: RemoteApi, upload: Upload, path: string): Promise<Problem[]> {
  let content: unknown;
  try {
    content = await readJson(path);
  } catch (error) {
    if (!(error instanceof CliError)) throw error;
    return [{ code: "INVALID_DATA", message: error.message }];
  }
  for (const [index, data] of [content].flat().entries()) {
    try {
      await api.ask(PREVIEW, { ...upload, data });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const location = basename(path) + (Array.isArray(content) ? `, record ${index + 1}` : "");
      return error.problems.map((problem) => ({ ...problem, location }));
    }
  }
  return [];
}
