import { once } from "node:events";
import { createServer } from "node:http";
import { afterFile } from "./clean-up.js";

/** Serves on a free loopback port until the file's tests have ended, and gives its URL. */
export async function serveOnLoopback(listener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterFile(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Runs a batch on a server to its end. */
export async function finishedBatch(server, template, records, key = undefined) {
  const start =
    "mutation ($template: String!, $records: [JSON!]) { startBatch(template: $template, records: $records) { id } }";
  const { id } = await server.ask(start, { template, records }, key);
  for (;;) {
    const batch = await server.ask(`{ batch(id: "${id}") { id state url problems { code message } } }`, {}, key);
    if (batch.state === "DONE" || batch.state === "FAILED") return batch;
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
}

export const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer());
