import { expect, test } from "vitest";
import { parseEnvFile } from "../../src/settings/env-file.js";
import { misspeltSettings } from "../../src/settings/settings.js";

const CLEAN = "PORT=4001\nDATA_DIR=C:\\new\\Müller & Co\n";
const parse = (content) => parseEnvFile(Buffer.from(content), ".env");

test.each([
  ["as it is", CLEAN],
  ["with a byte-order mark", `\uFEFF${CLEAN}`],
  ["as UTF-16", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
  ["as big-endian UTF-16", Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16()],
  ["as UTF-16 without a mark", Buffer.from(CLEAN, "utf16le")],
  ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["with CR", CLEAN.replaceAll("\n", "\r")],
  ["with spaces and no last line break", "  PORT\u00A0= 4001\t\n\nDATA_DIR = C:\\new\\Müller & Co "],
  ["for a shell", "export PORT='4001'\nexport DATA_DIR=\"C:\\new\\Müller & Co\""],
  ["with comments", '# Ports\nPORT=4001 # ours\nDATA_DIR="C:\\new\\Müller & Co" # "theirs"'],
  ["with curly quotes", "PORT=‘4001’\nDATA_DIR=“C:\\new\\Müller & Co”"],
  ["with names in lower case", "port=4001\ndata_dir=C:\\new\\Müller & Co"],
  ["with a later line that overrules", `PORT=1\n${CLEAN}`],
  ["with a comment in a code page", Buffer.concat([Buffer.from("# Größe\n", "latin1"), Buffer.from(CLEAN)])],
])("a file saved %s is read", (_, content) => {
  expect(parse(content)).toEqual({ PORT: "4001", DATA_DIR: "C:\\new\\Müller & Co" });
});

test.each([
  ["KEY=a#b=$c", "a#b=$c"],
  ["KEY= # none", ""],
  ['KEY="a # b"', "a # b"],
  ['KEY="one\ntwo"', "one\ntwo"],
])("%j has the value %j", (line, value) => {
  expect(parse(line)).toEqual({ KEY: value });
});

test.each([
  ["PORT=1\nADMIN_KEY secret", ".env, line 2: expected NAME=value, or a comment that starts with #."],
  ['ADMIN_KEY="secret\nPORT=1', '.env, line 1: the value of ADMIN_KEY must end in ".'],
  [Buffer.from("DATA_DIR=Müller", "latin1"), ".env, line 1: DATA_DIR is not UTF-8; save the file as UTF-8."],
])("a line that cannot be read is named, and not quoted (%#)", (content, message) => {
  expect(() => parse(content)).toThrow(expect.objectContaining({ message }));
});

test("only a name that is nearly a setting's gets a warning", () => {
  expect(misspeltSettings(["ADMINKEY", "PORT", "NODE_ENV"])).toEqual([
    "ADMINKEY is not a setting. Did you mean ADMIN_KEY?",
  ]);
});
