// The parts of schema.graphql that the studio selects.

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
export type DocumentFormat = "DOCX" | "WORD_XML" | "XLSX" | "PPTX" | "PDF";

export const KIND_NAMES = {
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
  LIST: "List",
  OBJECT: "Group",
  MAP: "Map",
  WORD_XML: "Word XML",
} as const;

export type FieldKind = keyof typeof KIND_NAMES;

export const FORMAT_NAMES: Record<DocumentFormat, string> = {
  DOCX: ".docx",
  WORD_XML: "Word XML",
  XLSX: ".xlsx",
  PPTX: ".pptx",
  PDF: "PDF",
};

/** The file that Office opens best, of those that a template can give. */
export function officeFormatOf({ defaultFormat }: Pick<Template, "defaultFormat">): DocumentFormat {
  return defaultFormat === "WORD_XML" ? "DOCX" : defaultFormat;
}

/** The browser cannot draw slides itself. */
export function previewFormatOf(template: Pick<Template, "defaultFormat">): DocumentFormat {
  return template.defaultFormat === "PPTX" ? "PDF" : officeFormatOf(template);
}

export interface Problem {
  code: string;
  message: string;
  path?: string | null;
  location?: string | null;
}

interface Rules {
  description?: string | null;
  default?: Json;
  format?: "EMAIL" | "URL" | null;
  pattern?: string | null;
  min?: number | null;
  max?: number | null;
}

export interface Field extends Rules {
  path: string;
  graphqlName: string;
  kind: FieldKind;
  required: boolean;
  label: string;
  options: { label: string; value: string }[];
  locations: string[];
}

export interface FieldSettings extends Rules {
  path: string;
  kind?: FieldKind | null;
  required?: boolean | null;
  label?: string | null;
  options?: string[] | null;
}

export interface TemplateSummary {
  asFreeMarker: boolean;
  name: string;
  version: number;
  locale: string | null;
  locales: (string | null)[];
  description: string | null;
  createdAt: string;
}

export interface Template extends TemplateSummary {
  current: boolean;
  defaultFormat: DocumentFormat;
  mutation: string;
  inputType: string | null;
  sdl: string;
  sampleData: Json;
  fields: Field[];
  settings: FieldSettings[];
  warnings: Problem[];
}

export interface FieldChange {
  path: string;
  type: "ADDED" | "REMOVED" | "CHANGED";
  message: string;
  breaking: boolean;
}

export interface Version extends Pick<Template, "version" | "locale" | "createdAt" | "current"> {
  fileSize: number;
  changes: FieldChange[];
}

export interface GenerateOptions {
  version?: number;
  locale?: string;
  timeZone?: string;
  format?: DocumentFormat;
  fileName?: string;
  ignoreUnknown?: boolean;
}

export interface GeneratedDocument {
  base64: string;
  fileName: string;
  contentType: string;
  warnings: Problem[];
}

export interface Batch {
  warnings: Problem[];
  id: string;
  state: "QUEUED" | "RUNNING" | "DONE" | "FAILED";
  total: number;
  done: number;
  problems: Problem[];
  url: string | null;
}
