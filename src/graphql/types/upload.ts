import { Arg, Field, InputType, Int, ObjectType } from "type-graphql";
import type { Field as TemplateField, FieldSettings, Json } from "../../fields/field.js";
import type { DocumentFormat } from "../../engine/formats.js";
import type { Problem } from "../../errors/docgate-error.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { GenerateOptions } from "../../generation/generate-options.js";
import type { DraftDocument } from "../../generation/publishing/preview-draft.js";
import type { UploadCheck } from "../../generation/publishing/publisher.js";
import { Base64Scalar, JsonScalar } from "../scalars.js";
import { withoutNulls } from "../without-nulls.js";
import { DataSetVerdictType } from "./data-set.js";
import { DocumentFormatEnum, PdfEngineEnum } from "./enums.js";
import { FieldSettingsType, FieldType } from "./field.js";
import { GenerateOptionsInput } from "./generate-options.js";
import { ProblemType } from "./problem.js";

export const ALLOW_BREAKING = {
  nullable: true,
  defaultValue: false,
  description: "Without it, a version that would break existing callers is refused with BREAKING_CHANGE.",
};

export const BASED_ON = {
  nullable: true,
  description:
    "The version that you read, or 0 for a new template. If it is no longer current, the call fails with VERSION_CONFLICT.",
};

@InputType({ description: "A new title, description or settings for the file that is current." })
export class UpdateTemplateInput {
  @Field(() => String, {
    description:
      "Words of a-z and 0-9 joined by hyphens, starting with a letter. One whose derived names are taken is refused.",
  })
  name!: string;

  @Field(() => String, { nullable: true, description: "A name for people, in any script. Later versions keep it." })
  title?: string;

  @Field(() => String, { nullable: true, description: "Later versions keep it unless they send their own." })
  description?: string;

  @Field(() => String, { nullable: true, description: "The language tag of the variant, such as `de` or `de-CH`." })
  locale?: string;

  @Field(() => [FieldSettingsType], {
    nullable: true,
    description: "Overrides for what the markers cannot say. Later versions inherit them unless they send their own.",
  })
  fields?: FieldSettings[];

  @Field(() => Boolean, {
    nullable: true,
    description: "An .ftl takes the data that FreeMarker took, Word XML included. Later versions inherit it.",
  })
  asFreeMarker?: boolean;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "Gives it the fixed field `invoice`, and makes its PDFs Factur-X (ZUGFeRD) e-invoices. Later versions inherit it.",
  })
  eInvoice?: boolean;

  @Field(() => PdfEngineEnum, {
    nullable: true,
    description:
      "Pins the engine, and later versions inherit the pin. Null lifts it. BUILT_IN refuses a file that it cannot draw.",
  })
  pdfEngine?: PdfEngine | null;

  @Field(() => Boolean, ALLOW_BREAKING)
  allowBreaking?: boolean;

  @Field(() => Int, BASED_ON)
  basedOn?: number;
}

@InputType({ description: "A Word, Excel or PowerPoint file to add to the catalog." })
export class UploadTemplateInput extends UpdateTemplateInput {
  @Field(() => Base64Scalar, { description: "The format is read from the bytes, never from a file name." })
  file!: string;

  @Field(() => Base64Scalar, {
    nullable: true,
    description: "The .docx that a bare, hand-edited document.xml belongs to. The two are stored as one file.",
  })
  base?: string;

  @Field(() => String, {
    nullable: true,
    description: "Such as a commit. Versions are numbered by each catalog, and a label is the same in all.",
  })
  label?: string;

  @Field(() => [FieldSettingsType], {
    nullable: true,
    description:
      "In place of `fields`: settings to add to the inherited ones, which win. For those of convertTemplate.",
  })
  fallbackFields?: FieldSettings[];
}

@ObjectType({ description: "A document from a template that is not stored." })
class TemplatePreview implements DraftDocument {
  @Field(() => Base64Scalar, { description: "The file." })
  base64!: string;

  @Field(() => String, { description: "Safe to save under on any system." })
  fileName!: string;

  @Field(() => String, { description: "Its media type." })
  contentType!: string;

  @Field(() => [ProblemType], { description: "Data that was accepted, but may not have been meant so." })
  warnings!: readonly Problem[];
}

@ObjectType({ description: "What an upload would do." })
export class TemplateCheck implements UploadCheck {
  @Field(() => [ProblemType], {
    description: "Why it would be refused. When there are any, the other lists are empty.",
  })
  faults!: readonly Problem[];

  @Field(() => [ProblemType], { description: "Likely mistakes that would not stop it." })
  warnings!: readonly Problem[];

  @Field(() => [ProblemType], { description: "Why it would need `allowBreaking`." })
  breakingChanges!: readonly Problem[];

  @Field(() => [FieldType], { description: "The fields that it would have." })
  fields!: readonly TemplateField[];

  @Field(() => Boolean, { description: "Whether it is the current version again, so that nothing would be added." })
  unchanged!: boolean;

  @Field(() => DocumentFormatEnum, { nullable: true, description: "What it would generate. Null with faults." })
  defaultFormat?: DocumentFormat;

  @Field(() => JsonScalar, { nullable: true, description: "Data that it would accept. Null with faults." })
  sampleData?: Json;

  fill?: UploadCheck["fill"];
  tryDataSets?: UploadCheck["tryDataSets"];

  @Field(() => [DataSetVerdictType], {
    nullable: true,
    description: "What it would do to each of the template's sets of test data. Null with faults.",
  })
  async dataSets?(): Promise<DataSetVerdictType[] | undefined> {
    return this.tryDataSets?.();
  }

  @Field(() => TemplatePreview, {
    nullable: true,
    description: "What generateDocument would then make. Null with faults.",
  })
  async preview?(
    @Arg("data", () => JsonScalar, { description: "The values of its fields." }) data: unknown,
    @Arg("options", () => GenerateOptionsInput, { nullable: true, description: "Locale, format and file name." })
    options?: GenerateOptions,
  ): Promise<DraftDocument | undefined> {
    return this.fill?.(data, withoutNulls(options));
  }
}
