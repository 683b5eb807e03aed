import { createHash } from "node:crypto";
import { formatOfOutput, outputFor } from "../../engine/formats.js";
import { Pack } from "../../engine/pack/pack.js";
import type { RenderOptions, Template } from "../../engine/template.js";
import type { Limits } from "../../errors/limits.js";
import { readGenerated } from "../../package/zipped-package.js";

/** What a document shows, apart from its formatting. */
export interface Printout {
  lines: string[];
  /** Equal for two documents that hold the same pictures. */
  pictures: string;
  /** Equal for two documents whose filled PDF forms are the same. Their text is not read. */
  forms: string;
}

const hashOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

export async function readPrintout(
  template: Template,
  { data, options }: { data: unknown; options: RenderOptions },
  limits: Limits,
): Promise<Printout> {
  if (!(template instanceof Pack)) {
    const format = outputFor("PDF", template.defaultFormat);
    return printoutOf(template, await template.render(data, { ...options, format }), limits);
  }
  const made = await template.renderParts(data, { ...options, format: "PDF" });
  const all = await Promise.all(made.map(({ part, bytes }) => printoutOf(part.template, bytes, limits)));
  const joined = (key: "pictures" | "forms"): string => all.map((printout) => printout[key]).join("");
  return { lines: all.flatMap(({ lines }) => lines), pictures: joined("pictures"), forms: joined("forms") };
}

async function printoutOf({ defaultFormat }: Template, document: Buffer, limits: Limits): Promise<Printout> {
  const { readLines } = formatOfOutput(defaultFormat);
  if (!readLines) return { lines: [], pictures: "", forms: hashOf(document) };
  const file = await readGenerated(document, limits);
  const pictures = file.parts
    .filter(({ name, contentType }) => contentType.startsWith("image/") && !/thumbnail/i.test(name))
    .map(({ bytes }) => hashOf(bytes));
  const lines = await readLines(file);
  return { lines: lines.filter(Boolean), pictures: [...new Set(pictures)].sort().join(), forms: "" };
}
