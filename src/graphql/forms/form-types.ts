import { Field, ID, InputType, Int, ObjectType } from "type-graphql";
import type { FormLinkState } from "../../catalog/form-link-store.js";
import type { Field as TemplateField } from "../../fields/field.js";
import type { Form } from "../../generation/forms/form-links.js";
import type { GenerateOptions } from "../../generation/generate-options.js";
import { HistoryConnection } from "../paging.js";
import { DateTimeScalar, JsonScalar } from "../scalars.js";
import { enumOf } from "../types/enums.js";
import { FieldType } from "../types/field.js";
import { GenerateOptionsInput } from "../types/generate-options.js";

const FormLinkStateEnum = enumOf<FormLinkState>("FormLinkState", "Whether a form link still takes answers.", {
  OPEN: "It does.",
  USED: "All its uses are spent.",
  EXPIRED: "Its time is over.",
  REVOKED: "It was revoked, or the key that made it was.",
});

@InputType({ description: "What a form link asks for, and on which terms." })
export class FormLinkInput {
  @Field(() => String, { description: "The template's name. The link stays with the version that it was made for." })
  template!: string;

  @Field(() => JsonScalar, {
    nullable: true,
    description: "Filled in already. What is not editable cannot be changed, and is not shown unless the document is.",
  })
  data?: unknown;

  @Field(() => [String], { description: "Paths. An object's path covers all below it. A list is editable as a whole." })
  editable!: string[];

  @Field(() => GenerateOptionsInput, { nullable: true, description: "For each document that the link makes." })
  options?: GenerateOptions;

  @Field(() => Boolean, {
    nullable: true,
    defaultValue: true,
    description: "Whether whoever fills it in may see and download the document.",
  })
  showDocument?: boolean;

  @Field(() => Int, { nullable: true, defaultValue: 1, description: "How many documents it may make." })
  uses?: number;

  @Field(() => DateTimeScalar, { nullable: true, description: "UTC, unless it has an offset. Default: in a week." })
  expiresAt?: string;
}

@ObjectType("FormLink", { description: "A new form link. The server cannot tell its `url` and `token` again." })
export class NewFormLinkType {
  @Field(() => ID, { description: "For revokeFormLink." })
  id!: string;

  @Field(() => String, { description: "The page to send to whoever fills it in." })
  url!: string;

  @Field(() => String, {
    description: "The credential inside `url`. It allows `form` and `submitForm`, and nothing else.",
  })
  token!: string;
}

@ObjectType({ description: "A form link that was made earlier." })
class FormLinkSummary {
  @Field(() => ID, { description: "For revokeFormLink." })
  id!: string;

  @Field(() => FormLinkStateEnum, { description: "Whether it still takes answers." })
  state!: FormLinkState;

  @Field(() => String, { description: "The template that it fills." })
  templateName!: string;

  @Field(() => ID, { description: "The `Viewer.id` of its creator, who owns its documents." })
  ownerId!: string;

  @Field(() => String, { nullable: true, description: "The name of the stored key that made it, if one did." })
  ownerName?: string;

  @Field(() => String, { nullable: true, description: "The `reference` of its options." })
  reference?: string;

  @Field(() => [String], { description: "The paths that its holder may fill in." })
  editable!: readonly string[];

  @Field(() => Boolean, { description: "Whether its holder gets the document." })
  showDocument!: boolean;

  @Field(() => Int, { description: "How many documents it may make in all." })
  uses!: number;

  @Field(() => Int, { description: "How many of those it has not made." })
  usesLeft!: number;

  @Field(() => DateTimeScalar, { description: "When it was made." })
  createdAt!: Date;

  @Field(() => DateTimeScalar, { description: "When it stops working. It stays in the list for 30 more days." })
  expiresAt!: Date;
}

@ObjectType({ description: "A page of form links." })
export class FormLinkConnection extends HistoryConnection {
  @Field(() => [FormLinkSummary], { description: "Newest first." })
  nodes!: FormLinkSummary[];
}

@ObjectType("Form", { description: "What the holder of a form link fills in." })
export class FormType implements Form {
  @Field(() => String, { description: "The template's title, or else its name." })
  title!: string;

  @Field(() => String, { nullable: true, description: "The template's description." })
  description?: string;

  @Field(() => String, { nullable: true, description: "The locale of the document's data, if it has one." })
  locale?: string;

  @Field(() => String, { description: "The time zone in which the document prints times." })
  timeZone!: string;

  @Field(() => [FieldType], { description: "The editable fields, and the objects that hold them." })
  fields!: readonly TemplateField[];

  @Field(() => JsonScalar, { description: "What is filled in already, of the editable fields alone." })
  values!: object;

  @Field(() => Boolean, { description: "Whether submitForm returns the document." })
  showDocument!: boolean;

  @Field(() => DateTimeScalar, { description: "When the link stops working." })
  expiresAt!: Date;
}
