import { Credentials } from "../../http/access/credentials.js";
import { isLoopback } from "../../http/access/loopback.js";
import { templatesClaimWarning } from "../../http/access/token-claims.js";
import { listen, type Listener } from "../../http/listen.js";
import type { Logger } from "../../http/logger.js";
import { SettingsError } from "../../settings/settings-error.js";
import type { Settings } from "../../settings/settings.js";
import { startParts } from "./start-parts.js";

/** The server on a port of its own. */
export async function startServer(settings: Settings, log: Logger): Promise<Listener> {
  const warning = templatesClaimWarning(settings.jwt);
  if (warning) log.warn(warning);
  const { services, takeJobs, close } = await startParts(settings, log, async ({ keys }) => {
    const credentials = new Credentials(settings, keys, (err) => log.error({ err }, "fetching JWT_JWKS_URL failed"));
    if (isLoopback(settings.host) || (await credentials.exist())) return credentials;
    const advice = 'Set ADMIN_KEY, or run "docgate keys create --role admin".';
    throw new SettingsError([`HOST ${settings.host} is not loopback, so the server needs credentials. ${advice}`]);
  });
  const listener = await listen(services).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  await takeJobs().catch(async (error: unknown) => {
    await listener.close();
    throw error;
  });
  return { url: listener.url, close: () => listener.close().then(close) };
}
