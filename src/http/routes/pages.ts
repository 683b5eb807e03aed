import { fileURLToPath } from "node:url";
import express, { Router, type RequestHandler } from "express";
import { contentSecurityPolicy } from "helmet";
import type { Settings } from "../../settings/settings.js";
import { HttpError } from "../http-error.js";
import { named } from "./named.js";

const STUDIO = fileURLToPath(new URL("../../../dist/studio", import.meta.url));

export const CONTENT_SECURITY_POLICY = {
  "default-src": ["'none'"],
  "script-src": ["'self'"],
  // The preview and the query editor write their own style sheets.
  "style-src": ["'self'", "'unsafe-inline'"],
  "img-src": ["'self'", "data:", "blob:"],
  "font-src": ["'self'", "data:"],
  "connect-src": ["'self'"],
  "worker-src": ["'self'"],
  "frame-src": ["'self'"],
  "base-uri": ["'none'"],
  "form-action": ["'none'"],
  "frame-ancestors": ["'none'"],
};

/** Lets these sites show the page in a frame. X-Frame-Options cannot name sites, so it has to go. */
function framedBy(origins: readonly string[]): RequestHandler {
  const directives = { ...CONTENT_SECURITY_POLICY, "frame-ancestors": origins };
  if (origins.length === 0) return (_request, _response, next) => next();
  const setPolicy = contentSecurityPolicy({ useDefaults: false, directives });
  return (request, response, next) => {
    response.removeHeader("x-frame-options");
    setPolicy(request, response, next);
  };
}

/** The studio, the playground and the page of a form link. They hold no data, so they need no credential. */
export function pages({ formFrameOrigins }: Settings): Router {
  const router = Router({ strict: true });
  router.get("/", named("/"), page("index.html"));
  router.get("/form", named("/form"), framedBy(formFrameOrigins), page("form.html"));
  router.get("/graphql", named("/graphql"), (request, response, next) => {
    response.vary("accept");
    const isBrowser = request.headers.accept?.includes("text/html");
    return isBrowser ? page("playground.html")(request, response, next) : next();
  });
  // The pages find their assets by relative URLs, so that they also work under a proxy's path.
  router.get("/graphql/", named("/graphql"), (request, response) => {
    response.redirect(308, request.url.replace(/^[^?]*/, "../graphql"));
  });
  // An asset's name holds a hash of its content.
  const assets = express.static(`${STUDIO}/assets`, { immutable: true, maxAge: "1y", index: false, redirect: false });
  router.use("/assets", named("/assets"), assets);
  return router;
}

function page(name: string): RequestHandler {
  return (_request, response, next) => {
    response.sendFile(name, { root: STUDIO, headers: { "cache-control": "no-cache" } }, (error) => {
      const isMissing = (error as NodeJS.ErrnoException | undefined)?.code === "ENOENT";
      if (isMissing) next(new HttpError(404, "NOT_FOUND", 'The studio is not built. Run "npm run build".'));
      else if (error && !response.headersSent) next(error);
    });
  };
}
