import { Field, InputType, ObjectType } from "type-graphql";
import type { ColumnMapping } from "../../records/record-file.js";

@ObjectType("RecordColumn", { description: "A column of a spreadsheet." })
@InputType("ColumnMapping", { description: "What a column of a spreadsheet holds, whatever its heading says." })
export class ColumnType implements ColumnMapping {
  @Field(() => String, { description: "As the file has it." })
  heading!: string;

  @Field(() => String, { nullable: true, description: "Its field, such as `items[].price`. Null for none." })
  path?: string | null;
}
