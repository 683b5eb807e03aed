import { dirname, join } from "node:path";
import { convert, type Conversion } from "../../convert/convert.js";
import { WrongDialect, type Dialect } from "../../convert/dialects.js";
import type { Delimiters } from "../../convert/model.js";
import type { Place } from "../../convert/places.js";
import { isRecord } from "../../convert/writing/scopes.js";
import type { Json } from "../../fields/field.js";
import { readRenderSettings } from "../../settings/settings.js";
import { CliError } from "../cli-error.js";
import { concerning, listProblems, printable } from "../describe-failure.js";
import { checkOutput, writeBytes } from "../output-file.js";
import { readJson } from "../read-json.js";
import { readTemplateFile, SETTINGS_ENDING, templatePath } from "../templates/template-file.js";
import { readTemplateSettings } from "../templates/template-settings.js";

interface ConvertFlags {
  output: string;
  from?: Dialect;
  data?: string[];
  delimiters?: string;
  filter?: string[];
  picture?: string[];
  row?: string[];
}

const LABELS = { CARRIED: "carried", GUESSED: "guessed", NOT_CARRIED: "not carried" };

export async function convertFile(path: string, flags: ConvertFlags): Promise<void> {
  const { output, from, data = [], picture: pictures, row: rows } = flags;
  if (!/\.do[ct]x$/i.test(output)) throw new CliError(`${output}: end the output's name in .docx.`);
  const { limits } = readRenderSettings();
  const target = templatePath(output);
  const settingsPath = join(
    dirname(output),
    [target.spelledName, target.locale].filter(Boolean).join(".") + SETTINGS_ENDING,
  );
  for (const written of [output, settingsPath]) checkOutput(written, [path, ...data]);

  const { bytes } = await readTemplateFile({ ...templatePath(path), settingsPath: undefined }, limits);
  const samples = await Promise.all(data.map(readSample));
  const filters = Object.fromEntries((flags.filter ?? []).map(readFilter));
  const delimiters = flags.delimiters?.trim().split(/\s+/) as Delimiters | undefined;
  const conversion = await concerning(path, () =>
    convert(bytes, { from, samples, delimiters, filters, pictures, rows, limits }).catch(withFlags),
  );

  // Settings that someone has written since an earlier run are kept.
  const earlier = target.settingsPath ? await readTemplateSettings(target.settingsPath) : {};
  const kept = earlier.fields ?? [];
  const added = conversion.fields.filter((setting) => !kept.some((other) => other.path === setting.path));
  await writeBytes(output, conversion.bytes);
  await writeBytes(settingsPath, `${JSON.stringify({ ...earlier, fields: [...kept, ...added] }, null, 2)}\n`);
  report(conversion, output, settingsPath);
}

function withFlags(error: unknown): never {
  if (error instanceof WrongDialect) error.message += " Use --from, and --delimiters if the tags have their own.";
  throw error;
}

async function readSample(path: string): Promise<Json> {
  const sample = (await readJson(path)) as Json;
  if (!isRecord(sample)) throw new CliError(`${path}: a sample is the data of one document, as a JSON object.`);
  return sample;
}

function readFilter(text: string): [string, string] {
  const [, name, suffix] = /^([^=\s]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new CliError(`--filter ${text}: write it as in --filter 'money=?currency("EUR")'.`);
  return [name, suffix!];
}

function describePlace({ status, location, original, converted, note }: Place): string {
  const outcome = status === "NOT_CARRIED" ? "" : ` → ${converted || "nothing"}`;
  const line = `${LABELS[status].padEnd(12)} ${location}: ${original}${outcome}${note ? ` (${note})` : ""}`;
  return printable(line.replaceAll("\n", " "));
}

function report(
  { from, places, problems, unusedKeys, isComplete }: Conversion,
  output: string,
  settingsPath: string,
): void {
  console.log(places.map(describePlace).join("\n"));
  const counts = Object.entries(LABELS).map(
    ([wanted, label]) => `${places.filter(({ status }) => status === wanted).length} ${label}`,
  );
  console.error(`Wrote ${output} and ${settingsPath}, from ${from}: ${counts.join(", ")}.`);
  if (places.some(({ status }) => status !== "CARRIED"))
    console.error("--data gives sample data, and --filter 'name=?…' says what the application's own filter does.");
  if (unusedKeys.length > 0)
    console.error(printable(`No marker reads ${unusedKeys.join(", ")}. Data that has such keys needs ignoreUnknown.`));
  if (!isComplete) throw new CliError(`${output} needs more work before it is uploaded.${listProblems(problems)}`);
}
