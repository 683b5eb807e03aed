import { request as forward } from "node:http";
import S3rver from "s3rver";
import { afterFile } from "./clean-up.js";
import { folderWith } from "./cli.js";
import { serveOnLoopback } from "./loopback-server.js";

/** An S3 server behind a proxy. `disturb` sees each call first, and may wait, or answer it in the server's place. */
export async function flakyBucket() {
  const options = { address: "127.0.0.1", port: 0, silent: true, directory: folderWith() };
  const s3 = new S3rver({ ...options, configureBuckets: [{ name: "files" }] });
  const { port } = await s3.run();
  afterFile(() => (s3.httpServer.closeAllConnections(), s3.close()));
  const url = await serveOnLoopback(async (request, response) => {
    await bucket.disturb?.(request, response);
    if (response.writableEnded) return;
    const { method, url: path, headers } = request;
    const call = forward({ host: "127.0.0.1", port, method, path, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(call.on("error", () => response.destroy()));
  });
  const bucket = {
    disturb: undefined,
    settings: { STORAGE_URL: `${url}/files`, AWS_ACCESS_KEY_ID: "S3RVER", AWS_SECRET_ACCESS_KEY: "S3RVER" },
    async count(prefix) {
      const listing = await (await fetch(`http://127.0.0.1:${port}/files?prefix=${prefix}`)).text();
      return listing.match(/<Key>/g)?.length ?? 0;
    },
  };
  return bucket;
}

export const refuseWith =
  (status, headers = {}) =>
  (_request, response) =>
    void response.writeHead(status, headers).end("<Error><Code>SlowDown</Code></Error>");
