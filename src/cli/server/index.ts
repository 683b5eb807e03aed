import type { IncomingMessage } from "node:http";
import { hostCredentials, type Authenticate } from "../../http/access/host-credentials.js";
import { createLogger } from "../../http/logger.js";
import { mount, type RequestListener } from "../../http/mount.js";
import { SettingsError } from "../../settings/settings-error.js";
import { misspeltSettings, readSettings } from "../../settings/settings.js";
import { startParts } from "./start-parts.js";

export type { Principal, Role } from "../../catalog/principal.js";

export interface HandlerOptions<Request = IncomingMessage> {
  /** Tells who sent a request. It takes the place of keys and tokens. */
  authenticate: Authenticate<Request>;
  /** By their names in .env.example. The environment is not read, since it is the app's own. */
  settings?: Readonly<Record<string, string | number | boolean | undefined>>;
}

export interface Handler extends RequestListener {
  /** Stops the workers and closes the database. Call it once the app's server has closed. */
  close(): Promise<void>;
}

/** The whole server, to mount under a path of an Express app. */
export async function createHandler<Request = IncomingMessage>(options: HandlerOptions<Request>): Promise<Handler> {
  if (typeof options?.authenticate !== "function") {
    throw new SettingsError(["createHandler needs `authenticate`, a function from a request to its principal."]);
  }
  const given = Object.entries(options.settings ?? {}).map(([name, value]) => [name, value?.toString()] as const);
  const settings = readSettings(Object.fromEntries(given));
  const log = createLogger(settings.logLevel);
  for (const warning of misspeltSettings(given.map(([name]) => name))) log.warn(warning);
  const credentials = hostCredentials(options.authenticate as Authenticate);
  const { services, takeJobs, close } = await startParts(settings, log, async () => credentials);
  await takeJobs();
  return Object.assign(mount(services), { close });
}
