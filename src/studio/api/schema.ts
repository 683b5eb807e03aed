// Written by scripts/write-studio-types.js from schema.graphql, for the types that types.ts names.

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export interface Batch {
  id: string;
  state: BatchState;
  total: number;
  checked: number;
  done: number;
  waitingFor: string | null;
  problems: Problem[];
  warnings: Problem[];
  url: string | null;
  templateName: string;
  templateVersion: number;
  reference: string | null;
  ownerId: string | null;
  createdAt: string;
  expiresAt: string | null;
  ownerName: string | null;
}

export type BatchState = "QUEUED" | "RUNNING" | "DONE" | "FAILED";

export interface Problem {
  code: string;
  message: string;
  path: string | null;
  location: string | null;
}

export interface Template {
  name: string;
  version: number;
  locale: string | null;
  title: string | null;
  description: string | null;
  label: string | null;
  createdAt: string;
  fields: Field[];
  settings: FieldSetting[];
  warnings: Problem[];
  defaultFormat: DocumentFormat;
  sampleData: Json;
  fileSize: number;
  dataSetNames: string[];
  dataSet: DataSet | null;
  asFreeMarker: boolean;
  eInvoice: boolean;
  pdfEngine: PdfEngine;
  pinnedPdfEngine: PdfEngine | null;
  pdfLimits: Problem[];
  sha256: string;
  current: boolean;
  versions: Template[];
  variants: Template[];
  locales: (string | null)[];
  includes: Include[];
  changes: FieldChange[];
  mutation: string;
  inputType: string | null;
  sdl: string;
  jsonSchema: Json;
  file: string;
  recordColumns: RecordColumn[];
  recordTable: RecordTable | null;
}

export interface Field {
  path: string;
  description: string | null;
  default: Json | null;
  format: TextFormat | null;
  pattern: string | null;
  min: number | null;
  max: number | null;
  graphqlName: string;
  kind: FieldKind;
  required: boolean;
  requiredInBranch: boolean;
  label: string;
  options: Option[];
  locations: string[];
  suggestions: string[] | null;
  usedWhen: FieldCondition[] | null;
}

export type TextFormat = "EMAIL" | "URL";

export type FieldKind =
  | "TEXT"
  | "LOCALIZED_TEXT"
  | "RICH_TEXT"
  | "NUMBER"
  | "BOOLEAN"
  | "DATE"
  | "DATETIME"
  | "CHOICE"
  | "CHOICES"
  | "IMAGE"
  | "LIST"
  | "OBJECT"
  | "MAP"
  | "DOCUMENT"
  | "WORD_XML";

export interface Option {
  label: string;
  value: string;
}

export interface FieldCondition {
  path: string;
  values: Json[];
  negated: boolean;
}

export interface FieldSetting {
  path: string;
  description: string | null;
  default: Json | null;
  format: TextFormat | null;
  pattern: string | null;
  min: number | null;
  max: number | null;
  kind: FieldKind | null;
  required: boolean | null;
  label: string | null;
  options: string[] | null;
}

export type DocumentFormat = "DOCX" | "WORD_XML" | "XLSX" | "PPTX" | "PDF" | "ZIP" | "INVOICE_XML";

export interface DataSet {
  name: string;
  data: Json;
}

export type PdfEngine = "BUILT_IN" | "LIBREOFFICE";

export interface Include {
  name: string;
  version: number;
}

export interface FieldChange {
  path: string;
  type: ChangeType;
  message: string;
  breaking: boolean;
}

export type ChangeType = "ADDED" | "REMOVED" | "CHANGED";

export interface RecordColumn {
  heading: string;
  column: string;
  path: string | null;
  example: string | null;
}

export interface RecordTable {
  sheets: string[];
  sheet: string | null;
  headerRow: number;
  rows: RecordRow[];
  columns: RecordColumn[];
}

export interface RecordRow {
  number: number;
  text: string;
}

export interface GenerateOptions {
  version?: number | null;
  label?: string | null;
  locale?: string | null;
  dataLocale?: string | null;
  timeZone?: string | null;
  format?: DocumentFormat | null;
  fileName?: string | null;
  ignoreUnknown?: boolean | null;
  strict?: boolean | null;
  updateFields?: boolean | null;
  picturePpi?: number | null;
  now?: string | null;
  reference?: string | null;
  keepData?: boolean | null;
  keepSeconds?: number | null;
  pdf?: PdfOptions | null;
}

export interface PdfOptions {
  archive?: boolean | null;
  tagged?: boolean | null;
  engine?: PdfEngine | null;
  append?: string[] | null;
  attachments?: PdfAttachment[] | null;
  password?: string | null;
  passwordField?: string | null;
  sign?: boolean | null;
  invoiceXml?: string | null;
}

export interface PdfAttachment {
  fileName: string;
  file: string;
  contentType?: string | null;
}

export interface Document {
  fileName: string;
  contentType: string;
  size: number;
  createdAt: string;
  expiresAt: string;
  warnings: Problem[];
  pdfEngine: PdfEngine | null;
  reference: string | null;
  ownerId: string;
  templateName: string;
  id: string;
  url: string;
  base64: string;
  sha256: string;
  template: Template;
  ownerName: string | null;
  request: DocumentRequest | null;
}

export interface DocumentRequest {
  data: Json;
  options: Json;
}

export interface TemplateCheck {
  faults: Problem[];
  warnings: Problem[];
  breakingChanges: Problem[];
  fields: Field[];
  unchanged: boolean;
  defaultFormat: DocumentFormat | null;
  sampleData: Json | null;
  dataSets: DataSetVerdict[] | null;
  preview: TemplatePreview | null;
}

export interface DataSetVerdict {
  name: string;
  outcome: DataSetOutcome;
  message: string;
}

export type DataSetOutcome = "SAME" | "DIFFERENT" | "REFUSED" | "ACCEPTED";

export interface TemplatePreview {
  base64: string;
  fileName: string;
  contentType: string;
  warnings: Problem[];
}

export interface UploadTemplateInput {
  name: string;
  title?: string | null;
  description?: string | null;
  locale?: string | null;
  fields?: FieldSettings[] | null;
  asFreeMarker?: boolean | null;
  eInvoice?: boolean | null;
  pdfEngine?: PdfEngine | null;
  allowBreaking?: boolean | null;
  basedOn?: number | null;
  file: string;
  base?: string | null;
  label?: string | null;
  fallbackFields?: FieldSettings[] | null;
}

export interface FieldSettings {
  path: string;
  description?: string | null;
  default?: Json | null;
  format?: TextFormat | null;
  pattern?: string | null;
  min?: number | null;
  max?: number | null;
  kind?: FieldKind | null;
  required?: boolean | null;
  label?: string | null;
  options?: string[] | null;
}

export interface TemplateConversion {
  file: string;
  from: string;
  fields: FieldSetting[];
  places: ConvertedTag[];
  problems: Problem[];
  unusedKeys: string[];
  isComplete: boolean;
}

export interface ConvertedTag {
  status: TagStatus;
  location: string;
  original: string;
  converted: string;
  note: string | null;
}

export type TagStatus = "CARRIED" | "GUESSED" | "NOT_CARRIED";

export interface ConvertTemplateInput {
  file: string;
  from?: string | null;
  samples?: Json[] | null;
}

export interface FormLinkSummary {
  id: string;
  state: FormLinkState;
  templateName: string;
  ownerId: string;
  ownerName: string | null;
  reference: string | null;
  editable: string[];
  showDocument: boolean;
  uses: number;
  usesLeft: number;
  createdAt: string;
  expiresAt: string;
}

export type FormLinkState = "OPEN" | "USED" | "EXPIRED" | "REVOKED";

export interface Form {
  title: string;
  description: string | null;
  locale: string | null;
  timeZone: string;
  fields: Field[];
  values: Json;
  showDocument: boolean;
  expiresAt: string;
}

export interface ColumnMapping {
  heading: string;
  column?: string | null;
  path?: string | null;
}

export interface FormLink {
  id: string;
  url: string;
  token: string;
}

export interface FormLinkInput {
  template: string;
  data?: Json | null;
  editable: string[];
  options?: GenerateOptions | null;
  showDocument?: boolean | null;
  uses?: number | null;
  expiresAt?: string | null;
}
