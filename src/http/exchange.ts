import { randomUUID } from "node:crypto";
import { STATUS_CODES, type IncomingMessage, type ServerResponse } from "node:http";
import { asHttpError, badRequest, HttpError } from "./http-error.js";
import type { Logger } from "./logger.js";
import type { Metrics } from "./metrics.js";

const REQUEST_ID = /^[\w.:=-]{1,128}$/;
const LINGER_MS = 10_000;
// Probes and scrapes would drown everything else.
const QUIET_ROUTES = new Set(["/healthz", "/readyz", "/metrics", "/assets"]);
/** Their failures are RFC 9457 problems. All others have the shape of a GraphQL error. */
const PROBLEM_ROUTES = new Set(["/templates", "/openapi.json"]);
const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;

/** Where clients reach the server. Without `publicUrl`, the rest tells. */
export interface Address {
  publicUrl?: string;
  protocol?: string;
  host?: string;
  path?: string;
}

function problemJson({ status, code, message, problems }: HttpError): object {
  const listed = problems.length > 0 ? problems : [{ code, message }];
  return { title: STATUS_CODES[status], status, code, detail: message, problems: listed };
}

export type Handler<More extends unknown[] = []> = (exchange: Exchange, ...more: More) => Promise<void>;

const exchanges = new WeakMap<ServerResponse, Exchange>();

/** One request and its response, with what the log and the metrics say about them. */
export class Exchange {
  readonly id: string;
  /** A route's fixed prefix. The URL itself is never logged: it may hold a signature, a file name or a query. */
  route = "other";
  principal?: string;
  errorCode?: string;
  private readonly startedAt = performance.now();

  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
    private readonly log: Logger,
    private readonly address: Address,
  ) {
    const given = request.headers["x-request-id"];
    this.id = typeof given === "string" && REQUEST_ID.test(given) ? given : randomUUID();
    response.setHeader("x-request-id", this.id);
    exchanges.set(response, this);
  }

  static of(response: ServerResponse): Exchange {
    return exchanges.get(response)!;
  }

  /** The base of links, without a closing slash. */
  baseUrl(): string {
    const { publicUrl, protocol = "http", host = this.request.headers.host ?? "", path = "" } = this.address;
    if (publicUrl) return publicUrl;
    if (!HOST.test(host)) throw badRequest("The Host header is missing or is not a host name.");
    return `${protocol}://${host}${path}`;
  }

  record(metrics: Metrics): void {
    const { id: requestId, route, principal, errorCode: code, request, response } = this;
    const ms = performance.now() - this.startedAt;
    // 499 is the usual mark of a client that left before its answer.
    const status = response.headersSent ? response.statusCode : 499;
    metrics.requests.observe({ route, status }, ms / 1000);
    if (code) metrics.errors.inc({ code });
    const entry = { requestId, method: request.method, route, status, ms: Math.round(ms * 10) / 10, principal, code };
    this.log[status < 400 && QUIET_ROUTES.has(route) ? "debug" : "info"](entry, "request");
  }

  fail(error: unknown): void {
    const isProblem = PROBLEM_ROUTES.has(this.route);
    const known = asHttpError(error, isProblem ? 413 : 400);
    // Why the database is unavailable, say, is for the operator alone.
    const hidden = known ? (error as Error).cause : error;
    if (hidden) this.log.error({ requestId: this.id, err: hidden }, "request failed");
    const failure =
      known ?? new HttpError(500, "INTERNAL_SERVER_ERROR", `The server failed. Its log has request ${this.id}.`);
    const { status, code, message, problems, retryAfterSeconds } = failure;
    this.errorCode = code;
    const { request, response } = this;
    if (response.headersSent || response.destroyed) return void response.destroy();

    const extensions = { code, problems: problems.length > 0 ? problems : undefined };
    const body = Buffer.from(JSON.stringify(isProblem ? problemJson(failure) : { errors: [{ message, extensions }] }));
    if (status === 401) response.setHeader("www-authenticate", "Bearer");
    if (retryAfterSeconds) response.setHeader("retry-after", retryAfterSeconds);
    response.writeHead(status, {
      "content-type": isProblem ? "application/problem+json" : "application/json; charset=utf-8",
      "content-length": body.length,
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
    });
    if (request.complete) return void response.end(body);
    // Closing on a client that is still sending resets the connection, and it never reads the answer.
    response.write(body);
    const timer = setTimeout(() => response.destroy(), LINGER_MS);
    response.once("close", () => clearTimeout(timer));
    request.once("end", () => response.end()).resume();
  }
}
