import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { isIPv6, type AddressInfo } from "node:net";
import { SettingsError } from "../settings/settings-error.js";
import type { Settings } from "../settings/settings.js";
import { createApp } from "./app.js";
import { Exchange } from "./exchange.js";
import type { Services } from "./services.js";

// Longer than the 60 s for which load balancers reuse a connection, or they would send into a closing one.
const KEEP_ALIVE_MS = 75_000;

export interface Listener {
  url: string;
  /** Takes no more connections, and resolves once the requests in flight are answered. */
  close(): Promise<void>;
}

export async function listen(services: Services): Promise<Listener> {
  const { settings, log, metrics } = services;
  const app = createApp(services);
  const inFlight = new Set<ServerResponse>();
  metrics.watch("docgate_http_requests_in_flight", "Requests that are being served.", () => inFlight.size);

  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, serve).on("checkContinue", serve);
  // When a client leaves, Node closes the response in progress, but not those pipelined behind it.
  server.on("connection", (socket) => {
    socket.once("close", () => {
      for (const response of inFlight) {
        if (response.req.socket === socket && !response.socket) response.destroy().emit("close");
      }
    });
  });
  // Node would wait for a connection that a browser opened and never used.
  const closeIfDrained = (): void => {
    if (!server.listening && inFlight.size === 0) server.closeAllConnections();
  };

  function serve(request: IncomingMessage, response: ServerResponse): void {
    const exchange = new Exchange(request, response, log, { publicUrl: settings.publicUrl });
    if (!server.listening) response.setHeader("connection", "close");
    inFlight.add(response);
    response.once("close", () => {
      exchange.record(metrics);
      inFlight.delete(response);
      closeIfDrained();
    });
    app(exchange).catch((error: unknown) => exchange.fail(error));
  }

  await once(server.listen(settings.port, settings.host), "listening").catch((error: NodeJS.ErrnoException) => {
    throw new SettingsError([whyNotListening(error, settings)]);
  });
  const host = ["0.0.0.0", "::"].includes(settings.host) ? "localhost" : settings.host;
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = once(server.close(), "close");
      for (const response of inFlight) if (!response.headersSent) response.setHeader("connection", "close");
      closeIfDrained();
      await closed;
    },
  };
}

function whyNotListening({ code }: NodeJS.ErrnoException, { host, port }: Settings): string {
  if (code === "EADDRINUSE") return `PORT ${port} is in use. Stop the program that has it, or choose another.`;
  if (code === "EACCES") return `PORT ${port} is closed to this user. Choose one above 1023.`;
  return `HOST ${host} is not an address of this machine (${code}).`;
}
