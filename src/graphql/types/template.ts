import { Field, Int, ObjectType } from "type-graphql";
import type { Field as TemplateField, FieldSettings, Json } from "../../fields/field.js";
import type { OutputFormat } from "../../engine/formats.js";
import type { Problem } from "../../errors/docgate-error.js";
import { PageInfo } from "../paging.js";
import { DateTimeScalar, JsonScalar } from "../scalars.js";
import { DocumentFormatEnum } from "./enums.js";
import { FieldSettingsType, FieldType } from "./field.js";
import { ProblemType } from "./problem.js";

/** The members that a stored version has. TemplateFieldsResolver adds the rest. */
@ObjectType("Template", { description: "One version of a template. It never changes." })
export class TemplateType {
  @Field(() => String, { description: "Shared by all its versions and locales." })
  name!: string;

  @Field(() => Int, { description: "Counts the uploads under the name, of all locales, from 1." })
  version!: number;

  @Field(() => String, { nullable: true, description: "The language tag of this variant." })
  locale?: string;

  @Field(() => String, { nullable: true, description: "A name for people, in any script." })
  title?: string;

  @Field(() => String, { nullable: true, description: "What the template is for." })
  description?: string;

  @Field(() => String, { nullable: true, description: "The one that it was uploaded with, such as a commit." })
  label?: string;

  @Field(() => DateTimeScalar, { description: "When this version was added." })
  createdAt!: Date;

  @Field(() => [FieldType], { description: "Flat, in document order, a parent before its children." })
  fields!: readonly TemplateField[];

  @Field(() => [FieldSettingsType], { description: "The overrides in force, given or inherited." })
  settings!: readonly FieldSettings[];

  @Field(() => [ProblemType], { description: "Likely mistakes that did not stop the upload." })
  warnings!: readonly Problem[];

  @Field(() => DocumentFormatEnum, { description: "What is generated when no format is asked for." })
  defaultFormat!: OutputFormat;

  @Field(() => JsonScalar, { description: "Data that generateDocument accepts as it is." })
  sampleData!: Json;

  @Field(() => Int, { description: "The size of the uploaded file in bytes." })
  fileSize!: number;
}

@ObjectType("Include", { description: "A template that `<#include>` brings in, pinned at upload." })
export class IncludeType {
  @Field(() => String, { description: "The included template." })
  name!: string;

  @Field(() => Int, { description: "The version that is included." })
  version!: number;
}

@ObjectType({ description: "A page of templates." })
export class TemplateConnection {
  @Field(() => [TemplateType], { description: "By name, each as `template(name:)` gives it." })
  nodes!: (TemplateType | Promise<TemplateType>)[];

  @Field(() => Int, { description: "The templates on all pages." })
  totalCount!: number;

  @Field(() => PageInfo, { description: "Where this page ends." })
  pageInfo!: PageInfo;
}
