import { readFile } from "node:fs/promises";
import { parseExactJson } from "../records/exact-json.js";
import { decodeText } from "../records/text/open-text.js";
import { CliError } from "./cli-error.js";
import { concerning, printable } from "./describe-failure.js";

export async function readJson(path: string): Promise<unknown> {
  const text = await concerning(path, async () => decodeText(await readFile(path)));
  try {
    return parseExactJson(text);
  } catch (error) {
    throw new CliError(`${path}: this is not valid JSON. ${printable((error as Error).message)}`);
  }
}
