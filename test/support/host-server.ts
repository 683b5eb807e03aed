import { pino } from "pino";
import { startServer } from "../../src/cli/server/start-server.js";
import { readSettings } from "../../src/settings/settings.js";
import { afterFile } from "./clean-up.js";
import { environmentWith } from "./cli.js";
import { serverClient, serverEnvironment } from "./server-client.js";

/**
 * The whole server in this process, with a real port, catalog and worker thread. It stops after the file's tests.
 * It cannot answer while a test waits in a synchronous call such as `spawnSync`.
 */
export async function hostServer(settings = {}, log = pino({ level: "silent" })) {
  const env = serverEnvironment({ WORKER_THREADS: "1", ...settings });
  let listener;

  const server = Object.assign(serverClient(env), {
    stop: () => listener?.close(),

    /** Stops it, and starts it on the same catalog. The port is a new one. */
    async restart() {
      await server.stop();
      listener = await startServer(readSettings(environmentWith(env)), log);
      server.url = listener.url;
      return server;
    },
  });
  afterFile(server.stop);
  return server.restart();
}
