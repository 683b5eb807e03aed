import { readFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_PDF_OPTIONS } from "../../src/generation/pdf/pdf-converter.js";
import { DEFAULT_RECORD_LIMITS } from "../../src/records/record-limits.js";
import { parseEnvFile } from "../../src/settings/env-file.js";
import { readRenderSettings, readSettings, settingNames } from "../../src/settings/settings.js";

describe(".env.example", () => {
  const text = readFileSync(new URL("../../.env.example", import.meta.url), "utf8");
  const example = parseEnvFile(Buffer.from(text.replace(/^#(?=\w+=)/gm, "")), ".env.example");

  test("lists every setting and no other", () => {
    expect(Object.keys(example).sort()).toEqual(settingNames().sort());
  });

  test("shows the defaults", () => {
    expect(readSettings(example)).toEqual(readSettings({}));
  });
});

test("the defaults are those of the parts that take them", () => {
  expect(readSettings({})).toMatchObject({ recordLimits: DEFAULT_RECORD_LIMITS, pdf: DEFAULT_PDF_OPTIONS });
});

test.each([
  [{ PORT: " 8080 " }, { port: 8080 }],
  [{ PORT: "" }, { port: 4000 }],
  [{ HOST: "[::1]" }, { host: "::1" }],
  [{ PUBLIC_URL: "HTTPS://Docs.example.com/gate/" }, { publicUrl: "https://docs.example.com/gate" }],
  [
    { CORS_ORIGINS: "https://a.example/, http://b.example:81" },
    { corsOrigins: ["https://a.example", "http://b.example:81"] },
  ],
  [{ DATABASE_URL: "postgres://me@/db?host=/run" }, { databaseUrl: "postgres://me@/db?host=/run" }],
  [{ LOAD_EXAMPLES: "No" }, { loadExamples: false }],
  [{ PDF_ENGINE: "built-in" }, { pdf: { engine: "BUILT_IN" } }],
  [{ PDF_ENGINE: "auto" }, { pdf: { engine: undefined } }],
  [{ FONT_DIRS: `src, test${delimiter}docs` }, { fontDirs: [resolve("src"), resolve("test"), resolve("docs")] }],
  [{ LOG_LEVEL: "WARN" }, { logLevel: "warn" }],
  [{ MAX_REQUEST_BYTES: "2 kb" }, { requestBytes: 2048, bufferedRequestBytes: 8192 }],
  [{ MAX_TEMPLATE_BYTES: "1MiB", MAX_XML_DEPTH: "9" }, { limits: { templateBytes: 1048576, xmlDepth: 9 } }],
  [{ DOCUMENT_TTL_SECONDS: "60" }, { documentTtlMs: 60_000 }],
])("%j is read", (environment, expected) => {
  expect(readSettings(environment)).toMatchObject(expected);
});

test.each([
  [{ PORT: "http" }, 'PORT must be a whole number from 0 to 65535, not "http".'],
  [{ PORT: "65536" }, 'PORT must be a whole number from 0 to 65535, not "65536".'],
  [{ MAX_FIELDS: "5,000" }, 'MAX_FIELDS must be a whole number from 1 to 2147483647, not "5,000".'],
  [{ HOST: "localhost:80" }, 'HOST must be an IP address or a host name, without a port, not "localhost:80".'],
  [
    { FONT_DIRS: "nowhere" },
    `FONT_DIRS must be folders that exist, separated by commas or by ${delimiter}, not "nowhere".`,
  ],
  [{ LOAD_EXAMPLES: "maybe" }, 'LOAD_EXAMPLES must be true or false, not "maybe".'],
  [
    { MAX_PICTURE_BYTES: "big" },
    'MAX_PICTURE_BYTES must be a size such as 512KB, 64MB or 2GB, of at least 1 bytes, not "big".',
  ],
  [{ ADMIN_KEY: "two words" }, "ADMIN_KEY must be ASCII letters, digits and punctuation, without spaces."],
  [
    { DATABASE_URL: "mysql://root:secret@db/x" },
    "DATABASE_URL must be a URL such as postgresql://user:password@host:5432/database, or unset for the embedded database.",
  ],
  [
    { CORS_ORIGINS: "*" },
    'CORS_ORIGINS must be origins without paths or wildcards, separated by commas, such as https://app.example.com, not "*".',
  ],
  [{ JWT_ISSUER: "me" }, "JWT_JWKS_URL must be set when JWT_ISSUER is.\nJWT_AUDIENCE must be set when JWT_ISSUER is."],
])("%j is refused by name", (environment, message) => {
  expect(() => readSettings(environment)).toThrow(expect.objectContaining({ message }));
});

test("rendering ignores a bad setting of the server", () => {
  expect(readRenderSettings({ DATABASE_URL: "mysql://db/x", MAX_LOOP_TURNS: "7" }).limits.loopTurns).toBe(7);
});
