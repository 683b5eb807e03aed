import { readFileSync } from "node:fs";
import { decode } from "../text/decode.js";
import { SettingsError } from "./settings-error.js";

export type Environment = Readonly<Record<string, string | undefined>>;

export const ENV_FILE = ".env";
const ASSIGNMENT = /^(?:export\s+)?([A-Za-z_][\w.-]*)\s*=(.*)$/;
// Word processors turn straight quotes into curly ones.
const CLOSING_QUOTES: Readonly<Record<string, string>> = { '"': '"', "'": "'", "`": "`", "“": "”", "‘": "’" };

/** The settings in a .env file, or none when there is no such file. */
export function readEnvFile(path: string): Record<string, string> {
  let content: Buffer;
  try {
    content = readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // A folder of that name is usually a Python environment.
    if (code === "ENOENT" || code === "EISDIR") return {};
    throw new SettingsError([`${path} cannot be read (${code}).`]);
  }
  return parseEnvFile(content, path);
}

/** Node's own parser skips a line that it cannot read, which would silently drop a key. */
export function parseEnvFile(content: Buffer, path: string): Record<string, string> {
  const values: Record<string, string> = {};
  const lines = decode(content).split(/\r\n?|\n/);
  for (let index = 0; index < lines.length; index++) {
    const place = `${path}, line ${index + 1}`;
    // trim() also drops the byte-order mark of a file that was appended to another.
    const line = lines[index]!.trim();
    if (line === "" || line.startsWith("#")) continue;
    const [, name, rest = ""] = ASSIGNMENT.exec(line) ?? [];
    if (!name) throw new SettingsError([`${place}: expected NAME=value, or a comment that starts with #.`]);
    let value = rest.trim();
    const quote = CLOSING_QUOTES[value.charAt(0)];
    if (quote) {
      const quoted = new RegExp(`^.(.*?)${quote}\\s*(?:#[^\\n]*)?$`, "s");
      while (!quoted.test(value) && index + 1 < lines.length) value += `\n${lines[++index]}`;
      const inner = quoted.exec(value)?.[1];
      if (inner === undefined) throw new SettingsError([`${place}: the value of ${name} must end in ${quote}.`]);
      value = inner;
    } else {
      value = rest.replace(/\s#.*$/, "").trim();
    }
    if (value.includes("\uFFFD")) throw new SettingsError([`${place}: ${name} is not UTF-8; save the file as UTF-8.`]);
    values[name.toUpperCase()] = value;
  }
  return values;
}

/** The process's environment, over the .env file of the current folder. */
export function loadEnvironment(): Environment {
  return { ...readEnvFile(ENV_FILE), ...process.env };
}
