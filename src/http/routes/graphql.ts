import type { IncomingMessage } from "node:http";
import { HeaderMap } from "@apollo/server";
import compression from "compression";
import type { Request, Response } from "express";
import type { ApiContext } from "../../graphql/context.js";
import type { Gates } from "../access/gate.js";
import { Attachments } from "../attachments.js";
import type { Handler } from "../exchange.js";
import { badRequest } from "../http-error.js";
import type { BodyReader } from "../request/body-reader.js";
import { checkQueryText } from "../request/query-limits.js";
import { parseJsonBody } from "../request/sliced-json.js";
import type { Services } from "../services.js";

// All that Apollo reads. It gets no credential, so it can pass none on.
const PASSED_HEADERS = ["accept", "content-type"];
const LONGEST_KEY = 255;
const LEAST_COMPRESSED = 1024;

export function graphqlRoute({ api, settings }: Services, { admit, admitLink }: Gates, bodies: BodyReader): Handler {
  const compress = compression();

  return async (exchange) => {
    exchange.route = "/graphql";
    const { request, response } = exchange;
    const { method = "", url = "" } = request;
    const caller = (await admitLink(exchange)) ?? { principal: await admit(exchange) };
    const attachments = new Attachments();
    const baseUrl = exchange.baseUrl();
    const bytes = method === "POST" ? await bodies.read(request, response) : undefined;
    const idempotency = idempotencyOf(request, bytes);
    // An answer that is kept must be whole.
    const encodeFile = idempotency ? (file: Buffer) => file.toString("base64") : attachments.encode;
    const context: ApiContext = { ...caller, baseUrl, requestId: exchange.id, encodeFile, idempotency };
    const body = bytes && (await parseJsonBody(bytes, settings));
    const search = url.includes("?") ? url.slice(url.indexOf("?")) : "";
    const query = bytes ? (body as { query?: unknown } | null)?.query : new URLSearchParams(search).get("query");
    if (typeof query === "string") checkQueryText(query, settings.queryLimits);
    const headers = new HeaderMap();
    for (const name of PASSED_HEADERS) if (request.headers[name]) headers.set(name, String(request.headers[name]));

    const answer = await api.executeHTTPGraphQLRequest({
      httpGraphQLRequest: { method, headers, search, body },
      context: async () => context,
    });
    if (answer.body.kind !== "complete") throw new Error("graphql 16 has no incremental delivery.");
    exchange.errorCode = firstErrorCode(answer.body.string);
    const answerHeaders = {
      ...Object.fromEntries(answer.headers),
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
    };
    // A document is compressed already, and trying again would take longer than making it did.
    const isWorthCompressing = !attachments.isUsed && !idempotency && answer.body.string.length >= LEAST_COMPRESSED;
    if (isWorthCompressing) compress(request as Request, response as Response, () => {});
    await attachments.send(response, answer.status ?? 200, answerHeaders, answer.body.string);
  };
}

/** The header's standard puts the key in quotes, and most clients do not. */
function idempotencyOf({ headers }: IncomingMessage, body?: Buffer): ApiContext["idempotency"] {
  const given = headers["idempotency-key"];
  if (given === undefined || !body) return undefined;
  const key = String(given).replace(/^"(.*)"$/, "$1");
  if (key === "" || key.length > LONGEST_KEY)
    throw badRequest(`An Idempotency-Key has 1 to ${LONGEST_KEY} characters.`);
  return { key, body };
}

/** Errors stand first in a response, and inside a string the quotes would be escaped. */
function firstErrorCode(response: string): string | undefined {
  return response.startsWith('{"errors"') ? /"extensions":\{"code":"([A-Z_]+)"/.exec(response)?.[1] : undefined;
}
