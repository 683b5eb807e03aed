import { ApolloServer, type ApolloServerOptions } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import type { DocumentNode, ExecutionResult, GraphQLFormattedError } from "graphql";
import { LRUCache } from "lru-cache";
import { DocgateError } from "../errors/docgate-error.js";
import type { ApiContext } from "./context.js";
import { Schemas } from "./derived/schemas.js";
import { buildFixedSchema, type Services } from "./fixed-schema.js";
import { type GraphqlOperation, OperationRunner, type RunnerHooks } from "./operation-runner.js";
import { presentError } from "./present-error.js";
import { SubgraphPrefix } from "./subgraph-prefix.js";

export interface ApiOptions extends Services, RunnerHooks {
  /** Of one query text. */
  maxTokens?: number;
  federationPrefix?: string;
}

type Config = ApolloServerOptions<ApiContext>;

// A syntax tree takes about fifty times the memory of its text.
const CACHED_QUERY_CHARACTERS = 500_000;
const LONGEST_CACHED_QUERY = 50_000;

/** Apollo's own store undercounts a syntax tree, so queries with their data inline would fill the memory. */
function queryStore(): Config["documentStore"] {
  const queries = new LRUCache<string, DocumentNode>({
    maxSize: CACHED_QUERY_CHARACTERS,
    maxEntrySize: LONGEST_CACHED_QUERY,
    sizeCalculation: ({ loc }) => loc?.source.body.length ?? 1,
  });
  return {
    get: async (key) => queries.get(key),
    set: async (key, document) => void queries.set(key, document),
    delete: async (key) => queries.delete(key),
  };
}

/** The parser reports its limits as faults of syntax. */
function parserLimit({ message, extensions }: GraphQLFormattedError, maxTokens?: number): DocgateError | undefined {
  if (extensions?.code !== "GRAPHQL_PARSE_FAILED") return undefined;
  if (message.includes("Parsing aborted")) {
    const limit = `MAX_QUERY_TOKENS is ${maxTokens}`;
    return new DocgateError("LIMIT_EXCEEDED", `The query is too long: ${limit}. Send data as variables.`);
  }
  const overflowed = message.startsWith("Maximum call stack");
  return overflowed ? new DocgateError("LIMIT_EXCEEDED", "The query is nested too deeply.") : undefined;
}

/** The started server. It speaks HTTP and parses; OperationRunner validates and executes. */
export async function createApi(options: ApiOptions): Promise<ApolloServer<ApiContext>> {
  const { generation, maxTokens, federationPrefix, onError } = options;
  const prefix = federationPrefix ? new SubgraphPrefix(federationPrefix) : undefined;
  const schemas = new Schemas(buildFixedSchema(options, prefix), generation);
  const runner = new OperationRunner(schemas, generation, options);
  const run = (call: GraphqlOperation): Promise<ExecutionResult> =>
    prefix ? prefix.run(call, (plain) => runner.run(plain)) : runner.run(call);

  const server = new ApolloServer<ApiContext>({
    gateway: {
      onSchemaLoadOrUpdate(listener) {
        listener({ apiSchema: schemas.fixed, coreSupergraphSdl: "" });
        return () => {};
      },
      load: async () => ({ executor: (request) => run(request as unknown as GraphqlOperation) }),
      stop: async () => {},
    },
    // Apollo knows only the fixed part of the schema.
    dangerouslyDisableValidation: true,
    documentStore: queryStore(),
    parseOptions: { maxTokens },
    // It would refuse every plain GET. A POST must be JSON, and the route keeps other sites' pages from a GET.
    csrfPrevention: false,
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError(formatted, error) {
      const { message, extensions } = presentError(parserLimit(formatted, maxTokens) ?? error, onError);
      return { ...formatted, message, extensions: { ...formatted.extensions, ...extensions, http: undefined } };
    },
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await server.start();
  return server;
}
