import { Field, InputType, Int } from "type-graphql";
import type { DocumentFormat } from "../../engine/formats.js";
import type { GenerateOptions } from "../../generation/generate-options.js";
import { DocumentFormatEnum } from "./enums.js";

@InputType("GenerateOptions", { description: "How to generate a document." })
export class GenerateOptionsInput implements GenerateOptions {
  @Field(() => Int, { nullable: true, description: "Default: the current version for the locale." })
  version?: number;

  @Field(() => String, {
    nullable: true,
    description:
      "Picks the template variant and formats numbers and dates. Default: the template's locale, else en-US.",
  })
  locale?: string;

  @Field(() => String, { nullable: true, description: "IANA name. Default: UTC." })
  timeZone?: string;

  @Field(() => DocumentFormatEnum, {
    nullable: true,
    description: "Default: WORD_XML for a Word 2003 XML template, else DOCX.",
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
}
