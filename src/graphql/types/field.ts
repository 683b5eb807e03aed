import { Field, Float, InputType, ObjectType, Root } from "type-graphql";
import type {
  Condition,
  Field as TemplateField,
  FieldKind,
  FieldSettings,
  Json,
  Option,
  TextFormat,
} from "../../fields/field.js";
import type { ChangeType, FieldChange } from "../../generation/publishing/field-changes.js";
import { JsonScalar } from "../scalars.js";
import { ChangeTypeEnum, FieldKindEnum, TextFormatEnum } from "./enums.js";

@ObjectType()
@InputType("FieldRulesInput")
abstract class FieldRules {
  @Field(() => String, {
    description: "`customer.name`, `measures[].text`, or `tags[]` for the item of a list of plain values.",
  })
  path!: string;

  @Field(() => String, { nullable: true, description: "Help for whoever fills the field in." })
  description?: string;

  @Field(() => JsonScalar, { nullable: true, description: "The value when the data has none." })
  default?: Json;

  @Field(() => TextFormatEnum, { nullable: true, description: "What a text must look like." })
  format?: TextFormat;

  @Field(() => String, { nullable: true, description: "A regular expression that a text must match." })
  pattern?: string;

  @Field(() => Float, {
    nullable: true,
    description: "The least value of a number, length of a text or size of a list.",
  })
  min?: number;

  @Field(() => Float, {
    nullable: true,
    description: "The most that a number, a text's length or a list's size may be.",
  })
  max?: number;
}

@ObjectType("Option", { description: "One choice of a CHOICE or CHOICES field." })
class OptionType implements Option {
  @Field(() => String, { description: "As the document shows it." })
  label!: string;

  @Field(() => String, { description: "The value of the derived enum. generateDocument takes either spelling." })
  value!: string;
}

@ObjectType("FieldCondition", { description: "A test of one field." })
class ConditionType implements Condition {
  @Field(() => String, { description: "The field that is tested. `[]` stands for the item that holds the used field." })
  path!: string;

  @Field(() => [JsonScalar], { description: 'The test holds when the field has one of these. No value is `""`.' })
  values!: Condition["values"];

  @Field(() => Boolean, { description: "Whether it holds for all other values instead." })
  negated!: boolean;
}

@ObjectType("Field", { description: "One piece of data that a template takes." })
export class FieldType extends FieldRules implements TemplateField {
  @Field(() => String, { description: "The last step of the path as the derived input type spells it." })
  graphqlName!: string;

  @Field(() => FieldKindEnum, { description: "What it holds." })
  kind!: FieldKind;

  @Field(() => Boolean, { description: "Whether its parent must have it." })
  required!: boolean;

  @Field(() => Boolean, { description: "Whether it is optional, yet a conditional part cannot do without it." })
  requiredInBranch?(@Root() { demandedWhen }: TemplateField): boolean {
    return demandedWhen !== undefined;
  }

  @Field(() => String, { description: "Its name on a form." })
  label!: string;

  @Field(() => [OptionType], { description: "The choices of a CHOICE or CHOICES field." })
  options!: Option[];

  @Field(() => [String], { description: "Where a person finds it in Word, e.g. `body, table 2, row 3, cell 1`." })
  locations!: string[];

  @Field(() => [String], { nullable: true, description: "The texts that the template compares it with." })
  suggestions?: string[];

  @Field(() => [ConditionType], {
    nullable: true,
    description: "The template uses it only if all these tests hold.",
  })
  usedWhen?: Condition[];
}

@ObjectType("FieldSetting", { description: "An override that is in force. It can be sent back as FieldSettings." })
@InputType("FieldSettings", { description: "Overrides for what the markers cannot say about a field." })
export class FieldSettingsType extends FieldRules implements FieldSettings {
  @Field(() => FieldKindEnum, { nullable: true, description: "Replaces the kind that was inferred." })
  kind?: FieldKind;

  @Field(() => Boolean, { nullable: true, description: "Replaces what was inferred." })
  required?: boolean;

  @Field(() => String, { nullable: true, description: "Its name on a form." })
  label?: string;

  @Field(() => [String], { nullable: true, description: "The labels that it may hold." })
  options?: string[];
}

@ObjectType("FieldChange", { description: "One difference between the fields of two versions." })
export class FieldChangeType implements FieldChange {
  @Field(() => String, { description: "The field's path." })
  path!: string;

  @Field(() => ChangeTypeEnum, { description: "What happened to the field." })
  type!: ChangeType;

  @Field(() => String, { description: "The difference, for a person." })
  message!: string;

  @Field(() => Boolean, { description: "Whether it would break existing callers." })
  breaking!: boolean;
}
