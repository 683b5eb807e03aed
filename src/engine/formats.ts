import { EXCEL } from "../formats/excel/excel-format.js";
import { POWERPOINT } from "../formats/powerpoint/powerpoint-format.js";
import type { FileType, Format } from "../formats/contract/format.js";
import type { OpenedFile } from "../formats/contract/open-file.js";
import { WORD } from "../formats/word/word-format.js";

// The first that claims a file reads it, so Word stays last.
const DECLARED = [POWERPOINT, EXCEL, WORD] as const;

type OutputsOf<Declared> = Declared extends Format<infer Output> ? Output : never;

/** What a template can give without a converter. */
export type OutputFormat = OutputsOf<(typeof DECLARED)[number]>;
export type DocumentFormat = OutputFormat | "PDF";

export const FORMATS: readonly Format[] = DECLARED;

const PDF: FileType = {
  extension: "pdf",
  contentType: "application/pdf",
  description: "Drawn by the built-in engine, or converted by LibreOffice.",
};

export const FILE_TYPES = Object.fromEntries([
  ...FORMATS.toReversed().flatMap(({ outputs }) => Object.entries(outputs)),
  ["PDF", PDF],
]) as Readonly<Record<DocumentFormat, FileType>>;

export const DOCUMENT_FORMATS = Object.keys(FILE_TYPES) as readonly DocumentFormat[];

export const TEMPLATE_EXTENSIONS = FORMATS.toReversed().flatMap(({ templateExtensions }) => templateExtensions);

export function formatOfFile(file: OpenedFile): Format {
  return FORMATS.find((format) => format.claims(file))!;
}

export function formatOfOutput(output: OutputFormat): Format {
  return FORMATS.find(({ outputs }) => output in outputs)!;
}

/** What a template must render for the wanted format. A PDF starts as the template's zipped package. */
export function outputFor(wanted: DocumentFormat | undefined, defaultFormat: OutputFormat): OutputFormat {
  if (wanted === "PDF") return formatOfOutput(defaultFormat).zipped as OutputFormat;
  return wanted ?? defaultFormat;
}
