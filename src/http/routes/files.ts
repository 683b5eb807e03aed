import { DOCUMENT_FORMATS, FILE_TYPES, formatOfExtension } from "../../engine/formats.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { Gate } from "../access/gate.js";
import type { Handler } from "../exchange.js";
import { badRequest } from "../http-error.js";
import type { BodyReader } from "../request/body-reader.js";
import { parseJsonBody } from "../request/sliced-json.js";
import type { Services } from "../services.js";
import { attachment } from "./downloads.js";
import { readFileOptions } from "./file-options.js";

// Proxies allow as little as 4 KB for all headers together.
const MOST_WARNING_CHARACTERS = 2000;

function splitFileName(file: string): { name: string; extension: string } {
  const [, name = "", extension = ""] = /^(.*)\.(\w+)$/.exec(file) ?? [];
  if (formatOfExtension(extension)) return { name, extension };
  const extensions = [...new Set(DOCUMENT_FORMATS.map((format) => `.${FILE_TYPES[format].extension}`))].join(", ");
  throw new DocgateError("NOT_FOUND", `End the path with the template's name and one of ${extensions}.`);
}

/** As many as fit, as JSON in ASCII. */
function warningHeaders(warnings: readonly Problem[]): Record<string, string | number> {
  if (warnings.length === 0) return {};
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const texts = warnings.map((warning) => JSON.stringify(warning).replace(/[^ -~]/g, escape));
  let room = MOST_WARNING_CHARACTERS;
  const fitting = texts.filter((text) => {
    room -= text.length + 1;
    return room >= 0;
  });
  return { "docgate-warning-count": warnings.length, "docgate-warnings": `[${fitting.join()}]` };
}

/** A file in one call: the body is the data, and the answer is the document. Nothing is stored. */
export function fileRoute({ generation, settings }: Services, admit: Gate, bodies: BodyReader): Handler<[string]> {
  return async (exchange, file) => {
    exchange.route = "/templates";
    const { request, response } = exchange;
    if (request.method !== "POST") {
      response.setHeader("allow", "POST");
      throw badRequest("Send the data as JSON, by POST.", 405);
    }
    const principal = await admit(exchange);
    const { name, extension } = splitFileName(file);
    const { encoding, ...options } = readFileOptions(new URLSearchParams(request.url!.replace(/^[^?]*/, "")));
    const data = await parseJsonBody(await bodies.read(request, response, encoding), settings);
    const version = /^xml$/i.test(extension) ? await generation.generator.select(principal, name, options) : undefined;
    const format = formatOfExtension(extension, version);
    const document = await generation.generator.generate(principal, name, data, { ...options, format });
    const { contentType, size, fileName, warnings } = document.details;
    response.writeHead(200, {
      "content-type": contentType,
      "content-length": size,
      "content-disposition": attachment(fileName),
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      ...warningHeaders(warnings),
    });
    response.end(await document.bytes());
  };
}
