import type { IncomingMessage, ServerResponse } from "node:http";
import { createApp } from "./app.js";
import { Exchange } from "./exchange.js";
import type { Services } from "./services.js";

export type RequestListener = (request: IncomingMessage, response: ServerResponse) => void;

/** What Express adds to a request. Its `protocol` and `host` follow the app's "trust proxy". */
interface MountedRequest extends IncomingMessage {
  baseUrl?: string;
  originalUrl?: string;
  protocol?: string;
  host?: string;
}

/** Serves under a path of another app. */
export function mount(services: Services): RequestListener {
  const { log, metrics, settings } = services;
  const app = createApp(services);
  return (request: MountedRequest, response) => {
    const { baseUrl: path = "", protocol, host, originalUrl } = request;
    // The studio finds its assets and the API by relative URLs.
    if (path && originalUrl === path)
      return void response.writeHead(308, { location: `./${path.split("/").at(-1)}/` }).end();
    const exchange = new Exchange(request, response, log, { publicUrl: settings.publicUrl, protocol, host, path });
    response.once("close", () => exchange.record(metrics));
    app(exchange).catch((error: unknown) => exchange.fail(error));
  };
}
