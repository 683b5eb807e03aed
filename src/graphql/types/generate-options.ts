import { Field, InputType, Int } from "type-graphql";
import type { DocumentFormat } from "../../engine/formats.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { GenerateOptions } from "../../generation/generate-options.js";
import type { PdfExport } from "../../generation/pdf/pdf-export.js";
import { Base64Scalar, DateTimeScalar } from "../scalars.js";
import { DocumentFormatEnum, PdfEngineEnum } from "./enums.js";

@InputType("PdfAttachment", { description: "A file to embed in a PDF." })
class PdfAttachmentInput {
  @Field(() => String, { description: "What a PDF reader calls it, such as `hours.csv`." })
  fileName!: string;

  @Field(() => Base64Scalar, { description: "Its bytes." })
  file!: string;

  @Field(() => String, { nullable: true, description: "Default: application/octet-stream." })
  contentType?: string;
}

@InputType("PdfOptions", { description: "What kind of PDF to make." })
class PdfOptionsInput implements PdfExport {
  @Field(() => Boolean, { nullable: true, description: "PDF/A-2b, or 3b with an attachment." })
  archive?: boolean;

  @Field(() => Boolean, { nullable: true, description: "With structure, for screen readers. Needs LibreOffice." })
  tagged?: boolean;

  @Field(() => PdfEngineEnum, {
    nullable: true,
    description: "Forces one, and never falls back to the other. Default: the template's `pdfEngine`.",
  })
  engine?: PdfEngine;

  @Field(() => [Base64Scalar], { nullable: true, description: "PDFs whose pages follow the document's." })
  append?: string[];

  @Field(() => [PdfAttachmentInput], { nullable: true, description: "Files to embed." })
  attachments?: PdfAttachmentInput[];

  @Field(() => String, { nullable: true, description: "Needed to open the PDF, which is encrypted with AES-256." })
  password?: string;

  @Field(() => String, {
    nullable: true,
    description: "The path of the password in the data, so that each record has its own. The template need not use it.",
  })
  passwordField?: string;

  @Field(() => Boolean, { nullable: true, description: "Signs it with the server's key. See `Viewer.maySign`." })
  sign?: boolean;

  @Field(() => Base64Scalar, {
    nullable: true,
    description: "Your own XML of a Factur-X (ZUGFeRD) invoice. It is attached and declared, and the PDF is PDF/A-3b.",
  })
  invoiceXml?: string;
}

@InputType("GenerateOptions", { description: "How to generate a document." })
export class GenerateOptionsInput implements GenerateOptions {
  @Field(() => Int, { nullable: true, description: "Default: the current version for the locale." })
  version?: number;

  @Field(() => String, { nullable: true, description: "The newest version for the locale that has this label." })
  label?: string;

  @Field(() => String, {
    nullable: true,
    description:
      "Picks the template variant and formats numbers and dates. Default: the template's locale, else en-US.",
  })
  locale?: string;

  @Field(() => String, {
    nullable: true,
    description: "How numbers and dates that come as text are read. Default: `locale`.",
  })
  dataLocale?: string;

  @Field(() => String, { nullable: true, description: "IANA name. Default: UTC." })
  timeZone?: string;

  @Field(() => DocumentFormatEnum, {
    nullable: true,
    description: "Default: the template's own, which is its `defaultFormat`.",
  })
  format?: DocumentFormat;

  @Field(() => String, {
    nullable: true,
    description: "May hold markers. It is made safe and gets the format's extension. Default: the template's name.",
  })
  fileName?: string;

  @Field(() => Boolean, {
    nullable: true,
    defaultValue: false,
    description: "Drop keys that the template does not use, instead of refusing them.",
  })
  ignoreUnknown?: boolean;

  @Field(() => Boolean, {
    nullable: true,
    description: "A warning about this document fails the call as INVALID_DATA, and nothing is stored.",
  })
  strict?: boolean;

  @Field(() => Boolean, {
    nullable: true,
    description: "Word refreshes page numbers in the contents when it opens the file, and asks first.",
  })
  updateFields?: boolean;

  @Field(() => Int, {
    nullable: true,
    description: "Scales pictures down to this many pixels an inch of their frame. Default: pictures keep their bytes.",
  })
  picturePpi?: number;

  @Field(() => DateTimeScalar, {
    nullable: true,
    description: "What `.now` and the file's own dates stand for. Without an offset, it is in `timeZone`.",
  })
  now?: string;

  @Field(() => String, {
    nullable: true,
    description: "Your own name for what the document is about, such as an order or a person. For lists and `erase`.",
  })
  reference?: string;

  @Field(() => Boolean, {
    nullable: true,
    description: "Stores the document with its data and options, so that it can be made again. Not for a batch.",
  })
  keepData?: boolean;

  @Field(() => Int, {
    nullable: true,
    description: "Stores the document or batch for this long, up to the server's MAX_KEEP_SECONDS.",
  })
  keepSeconds?: number;

  @Field(() => PdfOptionsInput, { nullable: true, description: "For the format PDF." })
  pdf?: PdfExport;
}
