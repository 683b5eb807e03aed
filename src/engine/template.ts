import type { Problem } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import type { Field, FieldSettings, Json } from "../fields/field.js";
import type { Finishing } from "../finishing/finishing.js";
import type { IncludeResolver } from "../formats/contract/source.js";
import type { FacturXParts } from "../invoices/factur-x.js";
import type { DocumentFormat, OutputFormat } from "./formats.js";

export interface CompileOptions {
  /** Overrides for what the markers cannot say. */
  fields?: readonly FieldSettings[];
  /** Settings carried over from an earlier version. Unlike `fields`, one that no longer fits is dropped. */
  inheritedFields?: readonly FieldSettings[];
  /** Fields whose GraphQL names and enum values must stay as they are. */
  previousFields?: readonly Field[];
  /** Reads Word XML as an .ftl that takes data as FreeMarker did. Data may then hold markup. */
  asFreeMarker?: boolean;
  /** Gives the template the fixed field `invoice`, and makes its PDFs e-invoices. */
  eInvoice?: boolean;
  /** The .docx that a bare, hand-edited document.xml belongs to. */
  base?: Uint8Array;
  /** The fields of a stored version that is compiled anew. What this release newly finds in it is not demanded. */
  storedFields?: readonly Field[];
  /** The default for `RenderOptions.locale`. */
  locale?: string;
  /** The template's own name, so that including it counts as a cycle. */
  name?: string;
  include?: IncludeResolver;
  limits?: Partial<Limits>;
  /** Folders of fonts for laying out pages, searched before the system's. */
  fontDirs?: readonly string[];
}

/** What kind of PDF to make. */
export interface PdfOptions extends Finishing {
  /** PDF/A-2b, or 3b with an attachment. */
  archive?: boolean | null;
  /** With structure, for screen readers. Only LibreOffice makes that. */
  tagged?: boolean | null;
  /** The XML of a Factur-X invoice, which makes the PDF an e-invoice. */
  invoiceXml?: Uint8Array | null;
}

/** What the built-in PDF engine makes of a template's file. */
export interface PdfCheck {
  /** What it cannot draw. */
  limits: readonly Problem[];
  /** The fonts that it would replace. */
  warnings: readonly Problem[];
}

export interface RenderOptions {
  /** Formats numbers and dates, and without `dataLocale` reads ambiguous ones. Default: the template's locale, else en-US. */
  locale?: string;
  /** How numbers and dates that come as text are read. Default: `locale`. */
  dataLocale?: string;
  /** IANA name. Default: UTC. */
  timeZone?: string;
  /** Default: `Template.defaultFormat`. A PDF is drawn by the built-in engine. */
  format?: DocumentFormat;
  pdf?: PdfOptions;
  /** Drop keys that the template does not use, instead of refusing them. */
  ignoreUnknown?: boolean;
  /** The fields of all locale variants. Keys that only another variant uses are dropped. */
  sharedFields?: readonly Field[];
  /** Asks Word to refresh the page numbers of the contents when it opens the file. */
  updateFields?: boolean;
  /** False spares laying out a .docx to find the page numbers of its contents. A PDF has the true ones anyway. */
  pageNumbers?: boolean;
  /** Scales pictures down to this many pixels to the inch, at the size at which they show. */
  picturePpi?: number;
  /** Hears of data that was accepted, but may not have been meant so. */
  onWarning?: (warning: Problem) => void;
  /** A warning fails the call as INVALID_DATA, with the warnings as its problems. */
  strict?: boolean;
  /** The value of `.now`. */
  now?: Date;
}

export interface DrawOptions extends Pick<RenderOptions, "pdf" | "now" | "onWarning"> {
  /** What `invoiceOf` has returned already. */
  invoice?: FacturXParts;
}

export interface Template {
  /** Flat, in document order, a parent before its children. */
  readonly fields: readonly Field[];
  /** The given and inherited settings that are in force. */
  readonly settings: readonly FieldSettings[];
  readonly warnings: readonly Problem[];
  /** Names of the templates that it includes directly. */
  readonly includes: readonly string[];
  readonly defaultFormat: OutputFormat;
  readonly asFreeMarker: boolean;
  readonly eInvoice: boolean;
  /** Roughly the bytes of memory that it holds. */
  readonly weight: number;
  /** JSON Schema 2020-12 of the data. */
  jsonSchema(): Json;
  /** Data that `render` accepts as it is. */
  sampleData(): Promise<Json>;
  /** The Handlebars program, for debugging. */
  listing(): string;
  /** True when rendering this data is certain to take no more than a few milliseconds. */
  isQuick(data: unknown, options?: RenderOptions): boolean;
  /** What `render` would refuse. Empty when the data is valid. */
  validate(data: unknown, options?: RenderOptions): Promise<Problem[]>;
  /** Validates the data and returns the file's bytes. Fails with a DocgateError. */
  render(data: unknown, options?: RenderOptions): Promise<Buffer>;
  /** Draws a .docx that `render` has made. Fails with CONVERTER_UNAVAILABLE if the built-in engine cannot. */
  toPdf(document: Buffer, options?: DrawOptions): Promise<Buffer>;
  /** What makes the PDF of such a file an e-invoice, for another engine to add. Undefined when it is to be none. */
  invoiceOf(document: Buffer, options?: DrawOptions): Promise<FacturXParts | undefined>;
  checkPdf(): Promise<PdfCheck>;
}
