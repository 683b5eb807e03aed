import { request, result } from "./request.js";
import type {
  Batch,
  ColumnMapping,
  ConvertTemplateInput,
  DocumentFormat,
  FieldChange,
  GeneratedDocument,
  GenerateOptions,
  Json,
  ListedBatch,
  PdfEngine,
  RecordTable,
  StoredDocument,
  Template,
  TemplateCheck,
  TemplateConversion,
  TemplateSummary,
  Upload,
  UploadReview,
  Version,
} from "./types.js";

const SUMMARY =
  "name title version locale locales description createdAt asFreeMarker eInvoice variants { version locale }";
const PROBLEM = "code message path location";
const RULES = "path kind required label description default format pattern min max";
export const FIELD = `${RULES} requiredInBranch graphqlName options { label value } locations suggestions usedWhen { path values negated }`;
const CHANGE = "path type message breaking";
const BATCH = `id state total done templateVersion url problems { ${PROBLEM} } warnings { ${PROBLEM} }`;

export function fetchAccess(): Promise<{
  viewer: { id: string; role: "ADMIN" | "GENERATE"; maySign: boolean };
  formats: DocumentFormat[];
  pdfEngines: PdfEngine[];
}> {
  return request("query Access { viewer { id role maySign } formats pdfEngines }");
}

export interface Page<Item> {
  nodes: Item[];
  totalCount: number;
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export function fetchTemplates(variables: {
  first: number;
  after?: string;
  search?: string;
}): Promise<Page<TemplateSummary>> {
  return result(
    `query Templates($first: Int!, $after: String, $search: String) {
      result: templates(first: $first, after: $after, search: $search) {
        nodes { ${SUMMARY} } totalCount pageInfo { hasNextPage endCursor }
      }
    }`,
    variables,
  );
}

interface Selector {
  name: string;
  version?: number;
  locale?: string | null;
}

function selectTemplate<Result>({ name, version, locale }: Selector, selection: string): Promise<Result | null> {
  return result(
    `query Template($name: String!, $version: Int, $locale: String) {
      result: template(name: $name, version: $version, locale: $locale) { ${selection} }
    }`,
    { name, version, locale },
  );
}

export function fetchTemplate(selector: Selector): Promise<Template | null> {
  return selectTemplate(
    selector,
    `${SUMMARY} current defaultFormat mutation inputType sdl sampleData
    pdfEngine pinnedPdfEngine pdfLimits { ${PROBLEM} }
    fields { ${FIELD} }
    settings { ${RULES} options }
    variants { fields { path required format pattern min max } settings { ${RULES} options } }
    warnings { ${PROBLEM} }`,
  );
}

/** Of all locales, newest first. */
export async function fetchVersions(selector: Selector): Promise<Version[]> {
  const selection = `versions { version locale createdAt current fileSize title description pinnedPdfEngine changes { ${CHANGE} } }`;
  return (await selectTemplate<{ versions: Version[] }>(selector, selection))?.versions ?? [];
}

export async function fetchChanges(selector: Selector, from: number): Promise<FieldChange[]> {
  return (await selectTemplate<Version>(selector, `changes(from: ${from}) { ${CHANGE} }`))?.changes ?? [];
}

/** When the first version was uploaded, or null if there is no such template. */
export async function fetchFirstUpload(selector: Selector): Promise<string | null> {
  const template = await selectTemplate<{ versions: Version[] }>(selector, "versions { createdAt }");
  return template?.versions.at(-1)?.createdAt ?? null;
}

export function fetchSummary(selector: Selector): Promise<TemplateSummary | null> {
  return selectTemplate(selector, SUMMARY);
}

export async function fetchTemplateFile(selector: Selector): Promise<string> {
  const template = await selectTemplate<{ file: string }>(selector, "file");
  if (!template) throw new Error("The template has been deleted.");
  return template.file;
}

/** Every write names the version that the page shows, so that an older tab erases nothing. */
interface Based {
  basedOn: number;
}

export function uploadTemplate(input: Upload & Based): Promise<TemplateSummary> {
  return result(
    `mutation Upload($input: UploadTemplateInput!) { result: uploadTemplate(input: $input) { ${SUMMARY} } }`,
    { input },
  );
}

export function updateTemplate(input: Omit<Upload, "file" | "base"> & Based): Promise<TemplateSummary> {
  return result(
    `mutation Update($input: UpdateTemplateInput!) { result: updateTemplate(input: $input) { ${SUMMARY} } }`,
    { input },
  );
}

export function restoreTemplate(variables: Selector & Based & { allowBreaking: boolean }): Promise<TemplateSummary> {
  return result(
    `mutation Restore($name: String!, $version: Int!, $basedOn: Int!, $allowBreaking: Boolean!) {
      result: restoreTemplate(name: $name, version: $version, basedOn: $basedOn, allowBreaking: $allowBreaking) { ${SUMMARY} }
    }`,
    variables,
  );
}

/** With a locale, only that variant. */
export function deleteTemplate(variables: Based & { name: string; locale?: string }): Promise<boolean> {
  return result(
    `mutation Delete($name: String!, $locale: String, $basedOn: Int!) {
      result: deleteTemplate(name: $name, locale: $locale, basedOn: $basedOn)
    }`,
    variables,
  );
}

export interface DocumentRequest {
  template: string;
  data: Json;
  options: GenerateOptions;
}

const DOCUMENT = `base64 fileName contentType warnings { ${PROBLEM} }`;

function generation(selection: string): string {
  return `mutation Generate($template: String!, $data: JSON!, $options: GenerateOptions) {
    result: generateDocument(template: $template, data: $data, options: $options) { ${selection} }
  }`;
}

/** Selects neither `id` nor `url`, so the server keeps no copy. */
export function generateDocument(variables: DocumentRequest, signal?: AbortSignal): Promise<GeneratedDocument> {
  return result(generation(DOCUMENT), variables, signal);
}

/** The server keeps a copy for the history, until it expires. */
export function storeDocument(variables: DocumentRequest): Promise<GeneratedDocument> {
  return result(generation(`id ${DOCUMENT}`), variables);
}

export function checkTemplate(input: Upload): Promise<TemplateCheck> {
  return result(
    `query Check($input: UploadTemplateInput!) {
      result: checkTemplate(input: $input) {
        faults { ${PROBLEM} } warnings { ${PROBLEM} } breakingChanges { ${PROBLEM} }
        fields { ${FIELD} } unchanged defaultFormat sampleData
      }
    }`,
    { input },
  );
}

/** What to know before an upload, without being asked. */
export function reviewUpload(input: Upload): Promise<UploadReview> {
  return result(
    `query Review($input: UploadTemplateInput!) {
      result: checkTemplate(input: $input) { faults { ${PROBLEM} } warnings { ${PROBLEM} } fields { path } dataSets { name outcome message } }
    }`,
    { input },
  );
}

export function convertTemplate(input: ConvertTemplateInput): Promise<TemplateConversion> {
  return result(
    `query Convert($input: ConvertTemplateInput!) {
      result: convertTemplate(input: $input) {
        file from isComplete unusedKeys fields { path kind } problems { ${PROBLEM} }
        places { status location original converted note }
      }
    }`,
    { input },
  );
}

export async function previewUpload(
  input: Upload,
  data: Json,
  options: GenerateOptions,
  signal?: AbortSignal,
): Promise<GeneratedDocument> {
  const { preview } = await result<{ preview: GeneratedDocument | null }>(
    `query Preview($input: UploadTemplateInput!, $data: JSON!, $options: GenerateOptions) {
      result: checkTemplate(input: $input) { preview(data: $data, options: $options) { ${DOCUMENT} } }
    }`,
    { input, data, options },
    signal,
  );
  if (!preview) throw new Error("The file has faults, so it has no preview.");
  return preview;
}

/** Null for a file that is no table. */
export async function fetchTable(
  variables: Selector & { file: string; sheet?: string; headerRow?: number },
): Promise<RecordTable | null> {
  const template = await result<{ recordTable: RecordTable | null } | null>(
    `query Table($name: String!, $version: Int, $file: Base64!, $locale: String, $sheet: String, $headerRow: Int) {
      result: template(name: $name, version: $version) {
        recordTable(file: $file, locale: $locale, sheet: $sheet, headerRow: $headerRow) {
          sheets sheet headerRow rows { number text } columns { heading column path example }
        }
      }
    }`,
    variables,
  );
  return template?.recordTable ?? null;
}

export interface BatchRequest {
  template: string;
  file: string;
  options: GenerateOptions;
  sheet?: string;
  headerRow?: number;
  columns: ColumnMapping[];
  combine: boolean;
}

export function startBatch(variables: BatchRequest): Promise<Batch> {
  return result(
    `mutation StartBatch($template: String!, $file: Base64!, $options: GenerateOptions, $sheet: String, $headerRow: Int, $columns: [ColumnMapping!], $combine: Boolean) {
      result: startBatch(template: $template, file: $file, options: $options, sheet: $sheet, headerRow: $headerRow, columns: $columns, combine: $combine) { ${BATCH} }
    }`,
    variables,
  );
}

export function cancelBatch(id: string): Promise<Batch> {
  return result(`mutation Cancel($id: ID!) { result: cancelBatch(id: $id) { ${BATCH} } }`, { id });
}

export interface HistoryQuery {
  template: string;
  reference?: string;
  after?: string;
}

export function history<Item>(list: string, selection: string, query: HistoryQuery): Promise<Page<Item>> {
  return result(
    `query History($template: String!, $reference: String, $after: String) {
      result: ${list}(template: $template, reference: $reference, first: 20, after: $after) {
        nodes { id createdAt reference ownerId ownerName ${selection} } totalCount pageInfo { hasNextPage endCursor }
      }
    }`,
    query,
  );
}

export function fetchDocuments(query: HistoryQuery): Promise<Page<StoredDocument>> {
  return history("documents", "url fileName size", query);
}

export function fetchBatches(query: HistoryQuery): Promise<Page<ListedBatch>> {
  return history("batches", "state total problems { code }", query);
}

export function fetchBatch(id: string): Promise<Batch | null> {
  return result(`query Batch($id: ID!) { result: batch(id: $id) { ${BATCH} } }`, { id });
}
