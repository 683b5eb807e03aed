import { execFile } from "node:child_process";
import { readdir, realpath } from "node:fs/promises";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import type { Problem } from "../../errors/docgate-error.js";

// The UTF-8 of U+1F300 to U+1FAFF, read as Latin-1, in the text of a document, slide or sheet.
const EMOJI = /<(?:\w:)?t[ >][^<]*?\xf0\x9f[\x8c-\xab][\x80-\xbf]/;
const EQUATION = /<m:oMath[ >]/;

/** What LibreOffice would drop from a PDF without a word. `prepared` is not compressed, so its text can be searched. */
export async function missingParts(prepared: Uint8Array, program: string): Promise<Problem[]> {
  const bytes = Buffer.from(prepared.buffer, prepared.byteOffset, prepared.length);
  if (!bytes.includes("<m:oMath") && !bytes.includes("\xf0\x9f", 0, "latin1")) return [];
  const text = bytes.toString("latin1");
  const missing = [
    EQUATION.test(text) && !(await hasMath(program)) && "its equations. Install libreoffice-math",
    EMOJI.test(text) && !(await hasEmojiFont()) && "its emoji. Install a font for them, such as fonts-noto-color-emoji",
  ];
  return missing.flatMap((what) => (what ? { code: "MISSING_IN_PDF", message: `The PDF lacks ${what}.` } : []));
}

async function hasMath(program: string): Promise<boolean> {
  const registry = join(dirname(await realpath(program)), "../share/registry");
  // An installation that is laid out otherwise, as on macOS, is a whole one.
  const modules = await readdir(registry).catch(() => ["math.xcd"]);
  return modules.includes("math.xcd");
}

/** Windows and macOS have no fontconfig, and come with such a font. */
async function hasEmojiFont(): Promise<boolean> {
  const found = await promisify(execFile)("fc-list", [":charset=1f600 1f680 1f4c5", "family"]).catch(() => undefined);
  return found?.stdout.trim() !== "";
}
