import { statSync } from "node:fs";
import { isIP } from "node:net";
import { delimiter, resolve } from "node:path";

export interface ValueType<T> {
  /** Completes "PORT must be …". */
  expected: string;
  /** A secret's value is never repeated in a message. */
  secret?: boolean;
  /** Returns undefined for a text that does not fit. */
  parse(text: string): T | undefined;
}

/** Also the longest delay that a timer takes. */
const LARGEST_INTEGER = 2 ** 31 - 1;

export function integer(min: number, max = LARGEST_INTEGER): ValueType<number> {
  return {
    expected: `a whole number from ${min} to ${max}`,
    parse: (text) => (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined),
  };
}

export function bytes(min = 1, max = Number.MAX_SAFE_INTEGER): ValueType<number> {
  const range = max === Number.MAX_SAFE_INTEGER ? `at least ${min}` : `${min} to ${max}`;
  return {
    expected: `a size such as 512KB, 64MB or 2GB, of ${range} bytes`,
    parse(text) {
      const [, count, unit] = /^(\d+) ?(?:([KMG])i?)?B?$/i.exec(text) ?? [];
      const size = Number(count) * 1024 ** (unit ? "KMG".indexOf(unit.toUpperCase()) + 1 : 0);
      return size >= min && size <= max ? size : undefined;
    },
  };
}

export function oneOf<const Word extends string>(...words: Word[]): ValueType<Word> {
  return { expected: `one of ${words.join(", ")}`, parse: (text) => words.find((word) => word === text.toLowerCase()) };
}

export const flag: ValueType<boolean> = {
  expected: "true or false",
  parse: (text) => (/^(true|yes|on|1)$/i.test(text) ? true : /^(false|no|off|0)$/i.test(text) ? false : undefined),
};

export const anyText: ValueType<string> = { expected: "text", parse: (text) => text };

export const namePrefix: ValueType<string> = {
  expected: "a word of ASCII letters and digits that starts with a letter, such as docs",
  parse: (text) => (/^[a-z][a-z\d]*$/i.test(text) ? text : undefined),
};

export const hostName: ValueType<string> = {
  expected: "an IP address or a host name, without a port",
  parse(text) {
    const host = text.replace(/^\[(.*)\]$/, "$1").toLowerCase();
    return isIP(host) || /^[\w-]+(\.[\w-]+)*$/.test(host) ? host : undefined;
  },
};

export const bearerToken: ValueType<string> = {
  expected: "ASCII letters, digits and punctuation, without spaces",
  secret: true,
  parse: (text) => (/^[!-~]+$/.test(text) ? text : undefined),
};

export const databaseUrl: ValueType<string> = {
  expected: "a URL such as postgresql://user:password@host:5432/database, or unset for the embedded database",
  secret: true,
  // A URL for a Unix socket may have a user and no host.
  parse: (text) => (/^postgres(ql)?:\/\//.test(text) && URL.canParse(text.replace("@/", "@host/")) ? text : undefined),
};

function parseWebUrl(text: string): URL | undefined {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  return url?.username || url?.password || url?.hash ? undefined : url;
}

export const webUrl: ValueType<string> = {
  expected: "an http or https URL without a user or password",
  secret: true,
  parse: (text) => parseWebUrl(text)?.href,
};

export const baseUrl: ValueType<string> = {
  expected: "an http or https URL without a user or query, such as https://documents.example.com",
  secret: true,
  parse(text) {
    const url = parseWebUrl(text);
    return url && !url.search ? url.origin + url.pathname.replace(/\/+$/, "") : undefined;
  },
};

const itemsOf = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

export const folders: ValueType<string[]> = {
  expected: `folders that exist, separated by commas or by ${delimiter}`,
  parse(text) {
    const names = text
      .replaceAll(delimiter, ",")
      .split(",")
      .map((name) => name.trim());
    const paths = names.filter(Boolean).map((name) => resolve(name));
    return paths.every((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory()) ? paths : undefined;
  },
};

export const origins: ValueType<string[]> = {
  expected: "origins without paths or wildcards, separated by commas, such as https://app.example.com",
  parse(text) {
    const urls = itemsOf(text).map(parseWebUrl);
    const isOrigin = (url?: URL): url is URL => url?.href === `${url?.origin}/` && !url.host.includes("*");
    return urls.every(isOrigin) ? urls.map((url) => url.origin) : undefined;
  },
};

export const urlPrefixes: ValueType<string[]> = {
  expected:
    "http or https URLs without a user, query or wildcard, separated by commas, such as https://cdn.example.com/logos/",
  secret: true,
  parse(text) {
    const urls = itemsOf(text).map(baseUrl.parse);
    return urls.every((url) => url !== undefined) && !text.includes("*") ? urls : undefined;
  },
};

export const webhookSecret: ValueType<string> = {
  expected: "at least 16 random bytes as base64, with or without whsec_ before them",
  secret: true,
  parse(text) {
    const encoded = text.replace(/^whsec_/, "");
    const secret = Buffer.from(encoded, "base64");
    return /^[\w+/-]+={0,2}$/.test(encoded) && secret.length >= 16 ? secret.toString("base64") : undefined;
  },
};
