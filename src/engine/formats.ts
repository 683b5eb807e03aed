import type { FileType, Format } from "../formats/contract/format.js";
import type { OpenedFile } from "../formats/contract/open-file.js";
import { EXCEL } from "../formats/excel/excel-format.js";
import { PDF_FORM } from "../formats/pdf-form/pdf-format.js";
import { POWERPOINT } from "../formats/powerpoint/powerpoint-format.js";
import { WORD } from "../formats/word/word-format.js";
import { PACK } from "./pack/pack-format.js";

// The first that claims a file reads it, so Word stays last.
const DECLARED = [PDF_FORM, POWERPOINT, EXCEL, WORD] as const;
const WITH_PACK = [PACK, ...DECLARED] as const;

/** What a template gives, and how that becomes a PDF. */
export type TemplateKind = Omit<Format, "claims" | "read">;

type OutputsOf<Declared> = Declared extends { outputs: infer Outputs } ? keyof Outputs : never;

/** What a template can give without a converter. */
export type OutputFormat = OutputsOf<(typeof WITH_PACK)[number]>;
export type DocumentFormat = OutputFormat | "INVOICE_XML";

export const FORMATS: readonly Format[] = DECLARED;

const INVOICE_XML: FileType = {
  extension: "xml",
  contentType: "application/xml",
  description: "The XML of an e-invoice alone, from a template with `eInvoice`.",
};

export const FILE_TYPES = Object.fromEntries([
  ...WITH_PACK.toReversed().flatMap(({ outputs }) => Object.entries(outputs)),
  ["INVOICE_XML", INVOICE_XML],
]) as Readonly<Record<DocumentFormat, FileType>>;

export const DOCUMENT_FORMATS = Object.keys(FILE_TYPES) as readonly DocumentFormat[];

export const TEMPLATE_EXTENSIONS = WITH_PACK.toReversed().flatMap(({ templateExtensions }) => templateExtensions);

export function formatOfFile(file: OpenedFile): Format {
  return FORMATS.find((format) => format.claims(file))!;
}

export function formatOfOutput(output: OutputFormat): TemplateKind {
  return WITH_PACK.find(({ outputs }) => output in outputs)!;
}

/** The format that a file name's ending asks for. Two end in .xml, and an e-invoice's own is the one that people mean. */
export function formatOfExtension(
  extension: string,
  { eInvoice }: { eInvoice?: boolean } = {},
): DocumentFormat | undefined {
  const formats = DOCUMENT_FORMATS.filter((format) => FILE_TYPES[format].extension === extension.toLowerCase());
  return eInvoice ? formats.at(-1) : formats[0];
}

/** What a template must render for the wanted format. A PDF starts as the template's zipped package. */
export function outputFor<Wanted extends DocumentFormat>(
  wanted: Wanted | undefined,
  defaultFormat: OutputFormat,
): Wanted | OutputFormat {
  if (wanted === "PDF") return formatOfOutput(defaultFormat).beforePdf as OutputFormat;
  return wanted ?? defaultFormat;
}
