import { setImmediate } from "node:timers/promises";
import { Router } from "express";
import { inputTypeName, mutationName, stemOf } from "../../catalog/templates/derived-names.js";
import { newestVariant } from "../../catalog/templates/template-head.js";
import { derivedFields, type TemplateVersion } from "../../catalog/templates/template-version.js";
import {
  DOCUMENT_FORMATS,
  FILE_TYPES,
  formatOfExtension,
  formatOfOutput,
  type DocumentFormat,
} from "../../engine/formats.js";
import { jsonSchema } from "../../fields/json-schema.js";
import type { Gate } from "../access/gate.js";
import { Exchange } from "../exchange.js";
import type { Services } from "../services.js";
import { FILE_OPTIONS } from "./file-options.js";
import { named } from "./named.js";

const TEXT = { type: "string" };
const PROBLEM = { type: "object", properties: { code: TEXT, message: TEXT, path: TEXT, location: TEXT } };
const FAILURE = {
  type: "object",
  required: ["status", "code", "detail", "problems"],
  properties: {
    title: TEXT,
    status: { type: "integer" },
    code: TEXT,
    detail: TEXT,
    problems: { type: "array", items: PROBLEM },
  },
};
const COMPONENTS = {
  securitySchemes: { bearer: { type: "http", scheme: "bearer" } },
  parameters: Object.fromEntries(
    [...FILE_OPTIONS].map(([name, { type, description }]) => [
      name,
      { name, in: "query", description, schema: { type } },
    ]),
  ),
  responses: {
    Failure: {
      description: "422 for the data or an option, or 401, 403, 404, 413, 429 or 503.",
      content: { "application/problem+json": { schema: FAILURE } },
    },
  },
};

const reference = (path: string): object => ({ $ref: `#/components/${path}` });

function operationOf({ name, title, description }: TemplateVersion, format: DocumentFormat): object {
  const { extension, contentType } = FILE_TYPES[format];
  const file = { [contentType]: { schema: { type: "string", format: "binary" } } };
  return {
    operationId: `${mutationName(name)}_${stemOf(extension)}`,
    summary: `Fills the template ${title ?? name}, as .${extension}`,
    description,
    tags: [name],
    parameters: [...FILE_OPTIONS.keys()]
      .filter((option) => format === "PDF" || !option.startsWith("pdf."))
      .map((option) => reference(`parameters/${option}`)),
    requestBody: {
      required: true,
      content: { "application/json": { schema: reference(`schemas/${inputTypeName(name)}`) } },
    },
    responses: { 200: { description: "The document.", content: file }, default: reference("responses/Failure") },
  };
}

function formatsOf(version: TemplateVersion, makesPdf: boolean): DocumentFormat[] {
  const { outputs } = formatOfOutput(version.defaultFormat);
  const gives = (format: DocumentFormat): boolean => format === "INVOICE_XML" || format in outputs;
  return DOCUMENT_FORMATS.filter(
    (format) => formatOfExtension(FILE_TYPES[format].extension, version) === format,
  ).filter((format) => (format === "PDF" ? makesPdf : gives(format)));
}

/** Describes the file routes of the templates that the caller may use. */
export function openApi({ generation, credentials }: Services, admit: Gate): Router {
  return Router().get("/openapi.json", named("/openapi.json"), async (_request, response) => {
    const exchange = Exchange.of(response);
    const heads = await generation.finder.list(await admit(exchange));
    const { generator } = generation;
    const engines = generator.pdfEngines();
    const paths: Record<string, object> = {};
    const schemas: Record<string, object> = {};
    for (const version of await generation.catalog.templates.versions(heads.map((head) => newestVariant(head).id))) {
      schemas[inputTypeName(version.name)] = jsonSchema(derivedFields(version)) as object;
      for (const format of formatsOf(version, engines.includes(generator.pdfEngineOf(version)))) {
        paths[`/templates/${version.name}.${FILE_TYPES[format].extension}`] = { post: operationOf(version, format) };
      }
      await setImmediate();
    }
    response.set("cache-control", "no-store").json({
      openapi: "3.1.0",
      info: { title: "docgate", version: "1", description: "Send a template's data, and get the document." },
      servers: [{ url: exchange.baseUrl() }],
      security: (await credentials.exist()) ? [{ bearer: [] }] : [],
      paths,
      components: { ...COMPONENTS, schemas },
    });
  });
}
