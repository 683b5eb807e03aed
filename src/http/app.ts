import compression from "compression";
import cors from "cors";
import express, { type ErrorRequestHandler, type Express } from "express";
import helmet from "helmet";
import { createGates, type Gate } from "./access/gate.js";
import { foreignness } from "./access/loopback.js";
import { Exchange, type Handler } from "./exchange.js";
import { badRequest, HttpError } from "./http-error.js";
import { BodyReader } from "./request/body-reader.js";
import { downloads } from "./routes/downloads.js";
import { fileRoute } from "./routes/files.js";
import { graphqlRoute } from "./routes/graphql.js";
import { monitoring } from "./routes/monitoring.js";
import { openApi } from "./routes/openapi.js";
import { CONTENT_SECURITY_POLICY, pages } from "./routes/pages.js";
import type { Services } from "./services.js";

const BUSY_PATHS = /^\/graphql$|^\/templates\/([\w.-]+)(?:$|\?)/;

export function createApp(services: Services): Handler {
  const { settings, credentials, generation } = services;
  const gates = createGates(settings, credentials, generation.catalog.formLinks);
  const { admit } = gates;
  const bodies = new BodyReader(settings);
  const graphql = graphqlRoute(services, gates, bodies);
  const file = fileRoute(services, admit, bodies);
  const routes = expressApp(services, admit, graphql, file);
  const allowOrigin = cors({
    origin: settings.corsOrigins,
    methods: ["GET", "POST"],
    exposedHeaders: [
      "content-disposition",
      "retry-after",
      "x-request-id",
      "etag",
      "content-range",
      "docgate-warnings",
      "docgate-warning-count",
    ],
    maxAge: 600,
  });

  return async (exchange) => {
    const { request, response } = exchange;
    const refusal = foreignness(request.headers, settings.corsOrigins);
    if (refusal && !(await credentials.exist())) throw new HttpError(403, "FORBIDDEN", refusal);
    if (request.headers.origin !== undefined) {
      allowOrigin(request, response, () => {});
      // It has answered a preflight.
      if (response.headersSent) return;
    }
    // Express takes about as long to route a request as the engine takes to fill a document.
    const [path, fileName] = (request.method === "POST" && BUSY_PATHS.exec(request.url!)) || [];
    if (fileName) await file(exchange, fileName);
    else if (path) await graphql(exchange);
    else routes(request, response);
  };
}

function expressApp(services: Services, admit: Gate, graphql: Handler, file: Handler<[string]>): Express {
  const app = express().disable("etag");
  app.use(
    helmet({
      contentSecurityPolicy: { useDefaults: false, directives: CONTENT_SECURITY_POLICY },
      xFrameOptions: { action: "deny" },
      // That belongs to whatever serves the HTTPS.
      strictTransportSecurity: false,
    }),
  );
  // Documents are compressed already, and a range counts the bytes as they are stored.
  app.use(downloads(services));
  app.all("/templates/:file", (request, response) => file(Exchange.of(response), request.params.file));
  app.use(["/assets", "/metrics", "/openapi.json"], compression());
  app.use(monitoring(services, admit), openApi(services, admit), pages(services.settings));
  app.all("/graphql", (_request, response) => graphql(Exchange.of(response)));
  app.use(() => {
    throw new HttpError(404, "NOT_FOUND", "Nothing is served here. The API is at /graphql.");
  });
  app.use(answerFailure);
  return app;
}

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express knows an error handler by its four parameters.
const answerFailure: ErrorRequestHandler = (error, _request, response, _next) => {
  const isRefusedByExpress = !(error instanceof HttpError) && error?.status >= 400 && error.status < 500;
  const failure = isRefusedByExpress ? badRequest("The URL or a header cannot be used.", error.status) : error;
  Exchange.of(response).fail(failure);
};
