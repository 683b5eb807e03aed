import { setTimeout } from "node:timers/promises";
import { createLogger, type Logger } from "../../http/logger.js";
import { ENV_FILE, readEnvFile } from "../../settings/env-file.js";
import { misspeltSettings, readSettings, type Settings } from "../../settings/settings.js";

const SHORT_KEY = 24;
// A terminal, npm and a supervisor may each pass on the same request to stop.
const ECHO_MS = 1000;

export async function serve(): Promise<void> {
  const { settings, log } = prepareProcess();
  if (settings.adminKey && settings.adminKey.length < SHORT_KEY) {
    log.warn(`ADMIN_KEY is short enough to guess. Use at least ${SHORT_KEY} random characters.`);
  }
  const { startServer } = await import("../server/start-server.js");
  const server = await startServer(settings, log);
  const signal = firstSignal();
  log.info(
    { url: server.url },
    `docgate is ready: the studio is at ${server.url}/ and the API at ${server.url}/graphql`,
  );
  if (process.stderr.isTTY) console.error(`\n  Studio      ${server.url}/\n  Playground  ${server.url}/graphql\n`);

  log.info({ signal: await signal }, "finishing the requests in flight");
  void giveUpLater("Requests", settings, log);
  await server.close();
  log.info("stopped");
  process.exit(0);
}

export async function worker(): Promise<void> {
  const { settings, log } = prepareProcess();
  const { startWorker } = await import("../server/start-parts.js");
  const parts = await startWorker(settings, log);
  const signal = firstSignal();
  log.info("docgate is taking jobs");

  log.info({ signal: await signal }, "handing the jobs back");
  void giveUpLater("Jobs", settings, log);
  await parts.close();
  log.info("stopped");
  process.exit(0);
}

function prepareProcess(): { settings: Settings; log: Logger } {
  const settings = readSettings();
  const log = createLogger(settings.logLevel);
  for (const warning of misspeltSettings(Object.keys(readEnvFile(ENV_FILE)))) log.warn(`${ENV_FILE}: ${warning}`);
  // Node would print the message, which may quote a document's data.
  process.on("uncaughtException", (error) => {
    log.fatal({ err: error }, "crashed");
    process.exit(1);
  });
  return { settings, log };
}

/** A later signal ends the process at once. */
function firstSignal(): Promise<string> {
  let firstAt = Infinity;
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      process.removeAllListeners(signal).on(signal, () => {
        if (performance.now() - firstAt > ECHO_MS) process.exit(1);
        firstAt = Math.min(firstAt, performance.now());
        resolve(signal);
      });
    }
  });
}

async function giveUpLater(what: string, { shutdownMs }: Settings, log: Logger): Promise<void> {
  await setTimeout(shutdownMs);
  log.error(`${what} were cut off: SHUTDOWN_TIMEOUT_MS is ${shutdownMs}.`);
  process.exit(1);
}
