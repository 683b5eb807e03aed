// The parts of the schema that the studio selects.
import type * as Api from "./schema.js";
import type { DocumentFormat, FieldKind, PdfEngine } from "./schema.js";

export type {
  ColumnMapping,
  ConvertTemplateInput,
  DataSetVerdict,
  DocumentFormat,
  Field,
  FieldChange,
  FieldKind,
  FieldSettings,
  Form,
  FormLink,
  FormLinkInput,
  FormLinkSummary,
  GenerateOptions,
  Json,
  PdfEngine,
  RecordColumn,
  RecordTable,
  TemplateConversion,
  UploadTemplateInput as Upload,
} from "./schema.js";

export type Problem = Pick<Api.Problem, "code" | "message"> & Partial<Api.Problem>;
export type TemplateSummary = Pick<
  Api.Template,
  "name" | "title" | "version" | "locale" | "locales" | "description" | "createdAt" | "asFreeMarker" | "eInvoice"
> & { variants: Pick<Api.Template, "version" | "locale">[] };
export type Rules = Pick<Api.Field, "path" | "required" | "format" | "pattern" | "min" | "max">;
export type Variant = Pick<Api.Template, "version" | "locale" | "settings"> & { fields: Rules[] };
export type Template = Omit<TemplateSummary, "variants"> & { variants: Variant[] } & Pick<
    Api.Template,
    "current" | "defaultFormat" | "mutation" | "inputType" | "sdl" | "sampleData" | "fields" | "settings" | "warnings"
  > &
  Pick<Api.Template, "pdfEngine" | "pinnedPdfEngine" | "pdfLimits">;
export type Version = Pick<
  Api.Template,
  "version" | "locale" | "createdAt" | "current" | "fileSize" | "changes" | "title" | "description" | "pinnedPdfEngine"
>;
export type TemplateCheck = Omit<Api.TemplateCheck, "preview" | "dataSets">;
export type UploadReview = Pick<Api.TemplateCheck, "faults" | "warnings" | "dataSets"> & { fields: unknown[] };
export type GeneratedDocument = Pick<Api.Document, "base64" | "fileName" | "contentType" | "warnings">;
export type HistoryEntry = Pick<Api.Batch, "id" | "createdAt" | "reference" | "ownerId" | "ownerName">;
export type StoredDocument = HistoryEntry & Pick<Api.Document, "url" | "fileName" | "size">;
export type ListedBatch = HistoryEntry &
  Pick<Api.Batch, "state" | "total"> & {
    problems: Pick<Problem, "code">[];
  };
export type Batch = Pick<Api.Batch, "id" | "state" | "total" | "done" | "url" | "templateVersion"> & {
  problems: Problem[];
  warnings: Problem[];
};

export const KIND_NAMES: Record<FieldKind, string> = {
  TEXT: "Text",
  LOCALIZED_TEXT: "Translated text",
  RICH_TEXT: "Rich text",
  NUMBER: "Number",
  BOOLEAN: "Yes or no",
  DATE: "Date",
  DATETIME: "Date and time",
  CHOICE: "One choice",
  CHOICES: "Several choices",
  IMAGE: "Picture",
  DOCUMENT: "Word document",
  LIST: "List",
  OBJECT: "Group",
  MAP: "Map",
  WORD_XML: "Word XML",
};

export const FORMAT_NAMES: Record<DocumentFormat, string> = {
  DOCX: ".docx",
  WORD_XML: "Word XML",
  XLSX: ".xlsx",
  PPTX: ".pptx",
  PDF: "PDF",
  ZIP: ".zip",
  INVOICE_XML: "Invoice XML",
};

export const ENGINE_NAMES: Record<PdfEngine, string> = { BUILT_IN: "Built-in", LIBREOFFICE: "LibreOffice" };

/** The file that Office opens best, of those that a template can give. */
export function officeFormatOf({ defaultFormat }: Pick<Template, "defaultFormat">): DocumentFormat {
  return defaultFormat === "WORD_XML" ? "DOCX" : defaultFormat;
}

/** The browser draws Word documents and workbooks itself. Anything else shows as its PDF. */
export function previewFormatOf(template: Pick<Template, "defaultFormat">): DocumentFormat {
  const format = officeFormatOf(template);
  return format === "DOCX" || format === "XLSX" ? format : "PDF";
}
