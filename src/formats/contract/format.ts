import type { Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import type { OfficePackage } from "../../package/office-package.js";
import type { XmlElement } from "../../package/xml/tree.js";
import type { Flow } from "../../pages/flow.js";
import type { FontLibrary } from "../../pages/fonts/font-library.js";
import type { OpenedFile } from "./open-file.js";
import type { FileSource, SourceContext } from "./source.js";

/** A kind of file that can be generated. */
export interface FileType {
  extension: string;
  contentType: string;
  /** For the GraphQL schema. */
  description: string;
}

const PDF_ENGINES = ["BUILT_IN", "LIBREOFFICE"] as const;
export type PdfEngine = (typeof PDF_ENGINES)[number];

/** Reads either spelling: `BUILT_IN` of the API, or `built-in` of flags and settings. */
export function pdfEngineNamed(name: string): PdfEngine | undefined {
  return PDF_ENGINES.find((engine) => engine === name.toUpperCase().replace("-", "_"));
}

export interface ShownLine {
  text: string;
  location?: string;
}

/** What the pages of a file must show. */
export interface Manuscript {
  /** Its paragraphs or cells. Text that is hidden, or that LibreOffice works out anew, is not among them. */
  lines: ShownLine[];
  /** What no conversion takes along, such as "the imported file terms.html". */
  leftOut: string[];
  hasEquations?: boolean;
}

/** How LibreOffice makes a PDF of a format's zipped package. */
export interface PdfRules {
  /** The part of LibreOffice that converts it, such as `Writer`. */
  application: string;
  importFilter: string;
  exportFilter: string;
  /** The XML parts that bear on the pages, by the kind of their relationship. All others are left out. */
  partKinds: ReadonlySet<string>;
  /** Matches the text of any part that `adaptPart` would change. */
  mayNeedChanges: RegExp;
  /** Removes what would run or read something, and works around LibreOffice's faults. */
  adaptPart(root: XmlElement): void;
  /** Runs on the adapted parts, before `adaptPackage`. */
  manuscriptOf(officePackage: OfficePackage): Manuscript;
  /** Runs once every part is adapted. It may add to the manuscript's `leftOut`. */
  adaptPackage?(officePackage: OfficePackage, wanted: { tagged?: boolean | null }, leftOut: string[]): void;
}

/** A zipped package as the built-in PDF engine lays it out. */
export interface FlowReading {
  flow: Flow;
  /** What bears on the page and is not understood. A flow with any of these must not be drawn. */
  unknown: Problem[];
  /** Of fonts that are replaced, and of characters that no font has. */
  warnings: Problem[];
  title?: string;
  author?: string;
  language?: string;
}

/** Joins zipped documents of one template into one file. */
export interface Combiner {
  add(zipped: Buffer): Promise<void>;
  finish(): Buffer;
}

/** All that the rest of docgate knows of Word, Excel, PowerPoint or PDF forms. */
export interface Format<Output extends string = string> {
  /** What its templates can give, by name in the API. */
  outputs: Record<Output, FileType>;
  /** The output that a PDF is made from: a zipped package, or the PDF itself. */
  beforePdf: Output;
  /** How the names of its template files end. */
  templateExtensions: readonly string[];
  /** Undefined for a format that LibreOffice does not convert. */
  pdf?: PdfRules;
  /** Reads a document, or a template with its markers. Without it, only LibreOffice makes the format's PDFs. */
  readFlow?(zipped: Buffer, options: { fonts: FontLibrary; limits: Limits }): Promise<FlowReading>;
  /** Whether the file is this format's to read, or to refuse with advice. */
  claims(file: OpenedFile): boolean;
  /** For a format whose main part can be a template by itself. */
  mainPart?: {
    isStartOf(text: string): boolean;
    /** Puts it into the file that it was taken from. */
    putInto(base: OpenedFile, bytes: Buffer): Buffer;
  };
  /** The text of a generated file in reading order, a line for each paragraph or cell. */
  readLines?(file: OfficePackage): Promise<string[]>;
  combiner?(limits: Limits): Combiner;
  read(file: OpenedFile, context: SourceContext): Promise<FileSource>;
}
