import type { ApolloServer } from "@apollo/server";
import type { Batches } from "../generation/batch/batches.js";
import type { Generation } from "../generation/generation.js";
import type { ApiContext } from "../graphql/context.js";
import type { Settings } from "../settings/settings.js";
import type { Identities } from "./access/credentials.js";
import type { Logger } from "./logger.js";
import type { Metrics } from "./metrics.js";

/** What the routes are served from. */
export interface Services {
  settings: Settings;
  credentials: Identities;
  generation: Generation;
  batches: Batches;
  api: ApolloServer<ApiContext>;
  log: Logger;
  metrics: Metrics;
}
