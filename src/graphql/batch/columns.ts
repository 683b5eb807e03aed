import { ArgsType, Field, InputType, Int, ObjectType } from "type-graphql";
import type { ColumnMapping, TableOutline } from "../../records/record-file.js";

const HEADING = { description: "As the file has it." };
const PATH = { nullable: true, description: "Its field, such as `items[].price`. Null for none." };

@ArgsType()
export class TableArgs {
  @Field(() => String, {
    nullable: true,
    description: "Of a `file` that is text, such as `windows-1250`. Default: inferred from the file.",
  })
  encoding?: string;

  @Field(() => String, {
    nullable: true,
    description: "A workbook's sheet. Default: the one that names the most fields.",
  })
  sheet?: string;

  @Field(() => Int, { nullable: true, description: "From 1 to 100. Default: the row that names the most fields." })
  headerRow?: number;
}

@InputType("ColumnMapping", { description: "What a column of a spreadsheet holds, whatever its heading says." })
export class ColumnMappingInput implements ColumnMapping {
  @Field(() => String, HEADING)
  heading!: string;

  @Field(() => String, { nullable: true, description: "Such as `C`, to tell two columns with one heading apart." })
  column?: string | null;

  @Field(() => String, PATH)
  path?: string | null;
}

@ObjectType("RecordColumn", { description: "A column of a spreadsheet." })
export class ColumnType implements ColumnMapping {
  @Field(() => String, HEADING)
  heading!: string;

  @Field(() => String, { description: "Its letters, such as `C`." })
  column!: string;

  @Field(() => String, PATH)
  path?: string | null;

  @Field(() => String, { nullable: true, description: "The start of its first value." })
  example?: string;
}

@ObjectType("RecordRow", { description: "A row of a spreadsheet." })
class RowType {
  @Field(() => Int, { description: "From 1." })
  number!: number;

  @Field(() => String, { description: "The start of what it holds." })
  text!: string;
}

@ObjectType("RecordTable", { description: "The table of a spreadsheet, for choosing how a batch reads it." })
export class RecordTableType implements TableOutline {
  @Field(() => [String], { description: "The visible sheets. Empty for CSV." })
  sheets!: string[];

  @Field(() => String, { nullable: true, description: "The sheet that the rows and columns are of." })
  sheet?: string;

  @Field(() => Int, { description: "The row that the headings are from." })
  headerRow!: number;

  @Field(() => [RowType], { description: "The first rows that hold something." })
  rows!: RowType[];

  @Field(() => [ColumnType], { description: "Those with a heading, each with the field that it names by itself." })
  columns!: ColumnType[];
}
