// The GraphQL API in this process, on a real catalog and real worker threads.
import { openCatalog } from "../../src/catalog/catalog.js";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { Batches } from "../../src/generation/batch/batches.js";
import { createGeneration } from "../../src/generation/generation.js";
import { PdfConverter } from "../../src/generation/pdf/pdf-converter.js";
import { startJobs } from "../../src/generation/start-jobs.js";
import { createApi } from "../../src/graphql/create-api.js";
import { readResult } from "./read-result.js";

export const ADMIN = { id: "admin", role: "admin" };
export const BASE_URL = "http://127.0.0.1:4000";

const MB = 1024 * 1024;
const UPLOAD = `mutation($input: UploadTemplateInput!) { uploadTemplate(input: $input) {
  name version locale description includes { name version } fields { path graphqlName kind required label } } }`;

/** The error that a call fails with. */
export const refusal = (call) =>
  call.then(
    () => Promise.reject(new Error("It was accepted.")),
    (error) => error,
  );

/** A way to ask as one principal. */
function clientOf(server, principal) {
  async function send(query, variables) {
    const { body } = await server.executeOperation(
      { query, variables },
      { contextValue: { principal, baseUrl: BASE_URL, encodeFile: (file) => file.toString("base64") } },
    );
    return JSON.parse(JSON.stringify(body.singleResult));
  }

  /** The first field's value. Throws the first error, with its extensions as members. */
  async function ask(query, variables) {
    const { data, errors } = await send(query, variables);
    if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
    return Object.values(data)[0];
  }

  const generate = (template, data, options, select = "base64") =>
    ask(
      `mutation($template: String!, $data: JSON!, $options: GenerateOptions) {
        generateDocument(template: $template, data: $data, options: $options) { ${select} } }`,
      { template, data, options },
    );

  return {
    send,
    ask,
    generate,
    text: async (...args) => readResult(Buffer.from((await generate(...args)).base64, "base64")).text,
    upload: (name, file, input) => ask(UPLOAD, { input: { name, file: file.toString("base64"), ...input } }),
    remove: (name) => ask("mutation($name: String!) { deleteTemplate(name: $name) }", { name }),
  };
}

/** `database` holds the options of `openCatalog`. Batches run only when `batches` gives their options. */
export async function startApi(database, { limits, workers, api, converter, batches: batchOptions, ...options } = {}) {
  const [errors, documents] = [[], []];
  const onError = (error) => errors.push(error);
  const catalog = await openCatalog(database);
  const pdf = new PdfConverter(converter ?? {});
  const generation = createGeneration({
    catalog,
    limits: { ...DEFAULT_LIMITS, ...limits },
    documentTtlMs: 3_600_000,
    cacheBytes: 64 * MB,
    workers: { threads: 1, queue: 64, memoryBytes: 1024 * MB, ...workers },
    pdf,
    onError,
    onDocument: (event) => documents.push(event),
    ...options,
  });
  const batches = batchOptions && (await Batches.open({ generation, pdf, onError, ttlMs: 3_600_000, ...batchOptions }));
  await startJobs({ catalog, batches, ttlMs: batchOptions?.ttlMs ?? generation.documentTtlMs, onError });
  const server = await createApi({ generation, batches, onError, ...api });
  return {
    ...clientOf(server, ADMIN),
    as: (principal) => clientOf(server, principal),
    catalog,
    generation,
    batches,
    errors,
    documents,
    async close() {
      await server.stop();
      await catalog.database.jobs.stop();
      await Promise.all([generation.close(), pdf.close()]);
      await catalog.close();
    },
  };
}
