import type { DocumentFormat } from "../../engine/formats.js";
import type { Field } from "../../fields/field.js";
import type { Layout } from "../../records/place.js";
import type { GenerateOptions } from "../generate-options.js";
import type { PdfPlan } from "../pdf/choose-engine.js";

/** All that is settled when a batch starts, so that every server makes the same documents. It is stored as JSON. */
export interface BatchPlan extends Omit<GenerateOptions, "version" | "now"> {
  format: DocumentFormat;
  pdf?: PdfPlan;
  /** Whether the PDFs' files and password are stored with the records. This plan outlasts those, so it holds neither. */
  hasExtras?: boolean;
  /** With markers it names each file. Without, the files are numbered. */
  fileName: string;
  /** The locale of the template, for the file names and the PDFs. */
  templateLocale?: string;
  /** All that a record may hold, when that is more than the template's fields. */
  sharedFields?: readonly Field[];
  /** One document for all records, in place of a zip. */
  combine?: boolean;
  layout: Layout;
  /** The value of `.now`, in milliseconds. */
  now: number;
  /** Whether the caller gave `now`. Only then does a PDF carry a date. */
  isNowGiven?: boolean;
}
