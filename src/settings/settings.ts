import { constants } from "node:buffer";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { distance } from "fastest-levenshtein";
import * as is from "./value-types.js";
import { DEFAULT_LIMITS, limitSetting, type Limits, type NumericLimit } from "../errors/limits.js";
import { pdfEngineNamed, type PdfEngine } from "../formats/contract/format.js";
import { reading, type SettingReader } from "./setting-reader.js";

/** What making a document depends on, with or without a server. */
export interface RenderSettings {
  limits: Limits;
  recordLimits: { batchRecords: number; batchUnpackedBytes: number; recordBytes: number };
  fontDirs: string[];
  pdf: { engine?: PdfEngine; path?: string; processes: number; queue: number; timeoutMs: number };
  signing?: { path: string; password: string };
}

export interface JwtSettings {
  jwksUrl: string;
  issuer: string;
  audience: string;
  audienceClaim: string;
  roleClaim: string;
  templatesClaim: string;
  signClaim: string;
  /** Whether the operator named that claim, and so expects it in tokens. */
  namesTemplatesClaim: boolean;
  /** Whether a token without that claim may use no template, in place of all. */
  requiresTemplatesClaim: boolean;
}

type Bucket = { url: string; accessKeyId: string; secretAccessKey: string; sessionToken?: string; region?: string };

export type Settings = ReturnType<typeof readSettings>;
export type QueryLimits = Settings["queryLimits"];

const MB = 1024 * 1024;
const GB = 1024 * MB;
const positive = is.integer(1);
const readPort = (reader: SettingReader): number => reader.read("PORT", is.integer(0, 65535), 4000);

function renderSettings(reader: SettingReader): RenderSettings {
  const limits = { ...DEFAULT_LIMITS };
  for (const limit of Object.keys(limits) as NumericLimit[]) {
    limits[limit] = reader.read(limitSetting(limit), limit.endsWith("Bytes") ? is.bytes() : positive, limits[limit]);
  }
  const pictureUrlPrefixes = reader.read("PICTURE_URL_PREFIXES", is.urlPrefixes);
  const path = reader.read("PDF_SIGNING_FILE", is.anyText);
  const password = reader.read("PDF_SIGNING_PASSWORD", is.anyText, "");
  return {
    signing: path ? { path, password } : undefined,
    limits: { ...limits, pictureUrlPrefixes },
    recordLimits: {
      batchRecords: reader.read("MAX_BATCH_RECORDS", positive, 100_000),
      batchUnpackedBytes: reader.read("MAX_BATCH_UNPACKED_BYTES", is.bytes(), GB),
      recordBytes: reader.read("MAX_RECORD_BYTES", is.bytes(), 64 * MB),
    },
    fontDirs: reader.read("FONT_DIRS", is.folders, []),
    pdf: {
      engine: pdfEngineNamed(reader.read("PDF_ENGINE", is.oneOf("auto", "built-in", "libreoffice"), "auto")),
      path: reader.read("LIBREOFFICE_PATH", is.anyText),
      processes: reader.read("PDF_PROCESSES", is.integer(1, 256), 2),
      queue: reader.read("PDF_QUEUE", is.integer(0), 64),
      timeoutMs: reader.read("PDF_TIMEOUT_MS", positive, 60_000),
    },
  };
}

function jwtSettings(reader: SettingReader): JwtSettings | undefined {
  reader.requireTogether("JWT_JWKS_URL", "JWT_ISSUER", "JWT_AUDIENCE");
  const jwksUrl = reader.read("JWT_JWKS_URL", is.webUrl);
  const issuer = reader.read("JWT_ISSUER", is.anyText);
  const audience = reader.read("JWT_AUDIENCE", is.anyText);
  const templatesClaim = reader.read("JWT_TEMPLATES_CLAIM", is.anyText);
  const claims = {
    audienceClaim: reader.read("JWT_AUDIENCE_CLAIM", is.anyText, "aud"),
    roleClaim: reader.read("JWT_ROLE_CLAIM", is.anyText, "docgate_role"),
    signClaim: reader.read("JWT_SIGN_CLAIM", is.anyText, "docgate_sign"),
    templatesClaim: templatesClaim ?? "docgate_templates",
    namesTemplatesClaim: templatesClaim !== undefined,
    requiresTemplatesClaim: reader.read("JWT_REQUIRE_TEMPLATES_CLAIM", is.flag, false),
  };
  return jwksUrl && issuer && audience ? { jwksUrl, issuer, audience, ...claims } : undefined;
}

function bucketSettings(reader: SettingReader): Bucket | undefined {
  const url = reader.read("STORAGE_URL", is.baseUrl);
  if (url) reader.requireTogether("STORAGE_URL", "AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY");
  const accessKeyId = reader.read("AWS_ACCESS_KEY_ID", is.anyText);
  const secretAccessKey = reader.read("AWS_SECRET_ACCESS_KEY", is.anyText);
  const sessionToken = reader.read("AWS_SESSION_TOKEN", is.anyText);
  const region = reader.read("AWS_REGION", is.anyText);
  return url && accessKeyId && secretAccessKey
    ? { url, accessKeyId, secretAccessKey, sessionToken, region }
    : undefined;
}

function webhookSettings(reader: SettingReader): { url: string; secret: string } | undefined {
  reader.requireTogether("WEBHOOK_URL", "WEBHOOK_SECRET");
  const url = reader.read("WEBHOOK_URL", is.webUrl);
  const secret = reader.read("WEBHOOK_SECRET", is.webhookSecret);
  return url && secret ? { url, secret } : undefined;
}

export const readSettings = reading((reader) => {
  const requestBytes = reader.read("MAX_REQUEST_BYTES", is.bytes(1, constants.MAX_STRING_LENGTH), 64 * MB);
  const documentTtlSeconds = reader.read("DOCUMENT_TTL_SECONDS", positive, 86_400);
  return {
    port: readPort(reader),
    host: reader.read("HOST", is.hostName, "127.0.0.1"),
    /** Without a closing slash. */
    publicUrl: reader.read("PUBLIC_URL", is.baseUrl),
    dataDir: resolve(reader.read("DATA_DIR", is.anyText, "data")),
    databaseUrl: reader.read("DATABASE_URL", is.databaseUrl),
    databaseTls: {
      sslmode: reader.read("PGSSLMODE", is.anyText),
      sslrootcert: reader.read("PGSSLROOTCERT", is.anyText),
      sslcert: reader.read("PGSSLCERT", is.anyText),
      sslkey: reader.read("PGSSLKEY", is.anyText),
    },
    databaseConnections: reader.read("DATABASE_CONNECTIONS", is.integer(2, 1000), 10),
    bucket: bucketSettings(reader),
    webhook: webhookSettings(reader),
    documentTtlMs: documentTtlSeconds * 1000,
    longestKeepMs: reader.read("MAX_KEEP_SECONDS", positive, documentTtlSeconds) * 1000,
    loadExamples: reader.read("LOAD_EXAMPLES", is.flag, true),
    adminKey: reader.read("ADMIN_KEY", is.bearerToken),
    jwt: jwtSettings(reader),
    federationPrefix: reader.read("FEDERATION_PREFIX", is.namePrefix),
    corsOrigins: reader.read("CORS_ORIGINS", is.origins, []),
    /** 0 is off. Unset, it depends on whether credentials exist. */
    requestsPerMinute: reader.read("MAX_REQUESTS_PER_MINUTE", is.integer(0)),
    /** For each form link. 0 is off. */
    formRequestsPerMinute: reader.read("MAX_FORM_REQUESTS_PER_MINUTE", is.integer(0), 120),
    formFrameOrigins: reader.read("FORM_FRAME_ORIGINS", is.origins, []),
    requestBytes,
    requestValues: reader.read("MAX_REQUEST_VALUES", positive, 5_000_000),
    requestDepth: reader.read("MAX_REQUEST_DEPTH", is.integer(2, 1000), 128),
    /** Of all request bodies that are held at one time. */
    bufferedRequestBytes: reader.read("MAX_BUFFERED_REQUEST_BYTES", is.bytes(requestBytes), 4 * requestBytes),
    queryLimits: {
      bytes: reader.read("MAX_QUERY_BYTES", is.bytes(), MB),
      lines: reader.read("MAX_QUERY_LINES", positive, 5000),
      tokens: reader.read("MAX_QUERY_TOKENS", positive, 10_000),
      depth: reader.read("MAX_QUERY_DEPTH", positive, 10),
      aliases: reader.read("MAX_QUERY_ALIASES", is.integer(0), 30),
      cost: reader.read("MAX_QUERY_COST", positive, 50_000),
    },
    workers: {
      threads: reader.read("WORKER_THREADS", is.integer(1, 256), Math.min(availableParallelism(), 8)),
      memoryBytes: reader.read("MAX_WORKER_MEMORY_BYTES", is.bytes(64 * MB), 2 * GB),
      queue: reader.read("WORKER_QUEUE", is.integer(0), 256),
    },
    templateCacheBytes: reader.read("TEMPLATE_CACHE_BYTES", is.bytes(), 256 * MB),
    batches: {
      zipBytes: reader.read("MAX_BATCH_BYTES", is.bytes(), 20 * GB),
      waiting: reader.read("MAX_WAITING_BATCHES", positive, 100),
    },
    logLevel: reader.read("LOG_LEVEL", is.oneOf("debug", "info", "warn", "error", "silent"), "info"),
    shutdownMs: reader.read("SHUTDOWN_TIMEOUT_MS", positive, 60_000),
    ...renderSettings(reader),
  };
});

/** Ignores the server's settings, which another program in the same folder may use for its own ends. */
export const readRenderSettings = reading(renderSettings);

/** Where commands find a running server: at `url`, or else on this machine. */
export const readClientSettings = reading((reader) => ({
  url: reader.read("DOCGATE_URL", is.baseUrl),
  key: reader.read("DOCGATE_KEY", is.bearerToken),
  localPort: readPort(reader),
  localKey: reader.read("ADMIN_KEY", is.bearerToken),
}));

export function settingNames(): string[] {
  const names = new Set<string>();
  readSettings({}, names);
  readClientSettings({}, names);
  return [...names];
}

/** Warnings for names that are nearly a setting's. Other names may belong to another program. */
export function misspeltSettings(names: readonly string[]): string[] {
  const known = settingNames();
  return names.flatMap((name) => {
    const meant = known.includes(name) ? undefined : known.find((setting) => distance(name, setting) <= 2);
    return meant ? [`${name} is not a setting. Did you mean ${meant}?`] : [];
  });
}
