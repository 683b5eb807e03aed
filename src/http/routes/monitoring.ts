import { Router } from "express";
import { requireAdmin } from "../../catalog/principal.js";
import type { Gate } from "../access/gate.js";
import { recentReads } from "../access/recent-reads.js";
import { Exchange } from "../exchange.js";
import type { Services } from "../services.js";
import { named } from "./named.js";

const PING_SHARED_MS = 100;

export function monitoring({ generation, metrics }: Services, admit: Gate): Router {
  // Anyone may ask, so a flood of probes must not become a flood of queries.
  const ping = recentReads(PING_SHARED_MS, () => generation.catalog.ping());
  const router = Router();
  router.get("/healthz", named("/healthz"), (_request, response) => {
    response.set("cache-control", "no-store").json({ status: "ok" });
  });
  router.get("/readyz", named("/readyz"), async (_request, response) => {
    await ping();
    response.set("cache-control", "no-store").json({ status: "ok" });
  });
  router.get("/metrics", named("/metrics"), async (_request, response) => {
    requireAdmin(await admit(Exchange.of(response)), "read the metrics");
    const text = await metrics.registry.metrics();
    response.writeHead(200, { "content-type": metrics.registry.contentType, "cache-control": "no-store" }).end(text);
  });
  return router;
}
