import { Field, InputType, ObjectType } from "type-graphql";
import type { Problem } from "../../errors/docgate-error.js";
import type { Field as TemplateField, FieldSettings } from "../../fields/field.js";
import type { UploadCheck } from "../../generation/publishing/publisher.js";
import { Base64Scalar } from "../scalars.js";
import { FieldSettingsType, FieldType } from "./field.js";
import { ProblemType } from "./problem.js";

export const ALLOW_BREAKING = {
  nullable: true,
  defaultValue: false,
  description: "Without it, a version that would break existing callers is refused with BREAKING_CHANGE.",
};

@InputType({ description: "A new description or new settings for the file that is current." })
export class UpdateTemplateInput {
  @Field(() => String, {
    description:
      "Words of a-z and 0-9 joined by hyphens, starting with a letter. One whose derived names are taken is refused.",
  })
  name!: string;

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

  @Field(() => Boolean, ALLOW_BREAKING)
  allowBreaking?: boolean;
}

@InputType({ description: "A Word file to add to the catalog." })
export class UploadTemplateInput extends UpdateTemplateInput {
  @Field(() => Base64Scalar, { description: "The format is read from the bytes, never from a file name." })
  file!: string;

  @Field(() => Base64Scalar, {
    nullable: true,
    description: "The .docx that a bare, hand-edited document.xml belongs to. The two are stored as one file.",
  })
  base?: string;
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
}
