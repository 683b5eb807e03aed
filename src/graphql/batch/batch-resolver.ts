import type { GraphQLResolveInfo } from "graphql";
import {
  Arg,
  Args,
  ArgsType,
  Ctx,
  Field,
  FieldResolver,
  ID,
  Info,
  Mutation,
  Query,
  Resolver,
  Root,
  UseMiddleware,
} from "type-graphql";
import type { StoredBatch } from "../../catalog/batches/stored-batch.js";
import { DocgateError } from "../../errors/docgate-error.js";
import type { Batches } from "../../generation/batch/batches.js";
import type { GenerateOptions } from "../../generation/generate-options.js";
import type { Generation } from "../../generation/generation.js";
import { decodeBase64 } from "../../text/decode-base64.js";
import { asSent, type AsSent } from "../as-sent.js";
import { noteReference, type ApiContext } from "../context.js";
import { Base64Scalar, JsonScalar } from "../scalars.js";
import { GenerateOptionsInput } from "../types/generate-options.js";
import { withoutNulls } from "../without-nulls.js";
import { BatchType } from "./batch-type.js";
import { ColumnMappingInput, TableArgs } from "./columns.js";

@ArgsType()
class StartBatchArgs extends TableArgs {
  @Field(() => String, { description: "The template's name." })
  template!: string;

  @Field(() => [JsonScalar], { nullable: true, description: "The data of each document." })
  records!: AsSent;

  @Field(() => Base64Scalar, { nullable: true, description: "The records as a file, recognised by its content." })
  file?: string | null;

  @Field(() => GenerateOptionsInput, {
    nullable: true,
    description: "For every document. `fileName` may hold markers.",
  })
  options?: GenerateOptions;

  @Field(() => [ColumnMappingInput], {
    nullable: true,
    description: "The fields of a spreadsheet's columns, by their headings.",
  })
  columns?: ColumnMappingInput[];

  @Field(() => Boolean, {
    nullable: true,
    defaultValue: false,
    description:
      "Gives one Word document or PDF in place of a zip. Each record keeps its own headers and page numbers.",
  })
  combine?: boolean | null;
}

async function sourceOf({ records: { value: records }, file }: StartBatchArgs): Promise<Buffer | unknown[]> {
  const hasFile = typeof file === "string";
  const hasRecords = records !== undefined && records !== null;
  if (hasFile && !hasRecords) return decodeBase64(file, "file");
  // A variable arrives as it was sent, and GraphQL lets one value stand for a list of it.
  if (hasRecords && !hasFile) return Array.isArray(records) ? records : [records];
  const problem = hasFile
    ? { code: "AMBIGUOUS", message: "Give either records or file, not both." }
    : { code: "NO_RECORDS", message: "Give either records or file." };
  throw DocgateError.fromProblems("INVALID_DATA", [problem]);
}

@Resolver(() => BatchType)
export class BatchResolver {
  constructor(
    private readonly batches: Batches,
    private readonly generation: Generation,
  ) {}

  @FieldResolver(() => String, {
    nullable: true,
    description: "The name of the stored key that started it, if one did.",
  })
  async ownerName(@Root() { owner }: StoredBatch): Promise<string | undefined> {
    return owner === null ? undefined : this.generation.catalog.keys.nameOfOwner(owner);
  }

  @Mutation(() => BatchType, {
    description: "One document a record, from `records` or from a CSV, XLSX, XML, JSON or JSON Lines `file`.",
  })
  @UseMiddleware(asSent("records"))
  async startBatch(
    @Args(() => StartBatchArgs) args: StartBatchArgs,
    @Ctx() context: ApiContext,
    @Info() { path }: GraphQLResolveInfo,
  ): Promise<BatchType> {
    // An outage may have cut the answer short after the batch had started. No key in an answer has a space.
    const note = `batch ${path.key}`;
    const startedId = context.made?.get(note) as string | undefined;
    const started = startedId && (await this.batch(startedId, context));
    if (started) return started;

    const wanted = {
      ...withoutNulls(args.options),
      combine: args.combine === true,
      table: withoutNulls({
        encoding: args.encoding,
        sheet: args.sheet,
        headerRow: args.headerRow,
        columns: args.columns,
      }),
    };
    noteReference(context, wanted.reference);
    const batch = await this.batches.add(context.principal, args.template, await sourceOf(args), wanted);
    context.made?.set(note, batch.id);
    return batch;
  }

  @Query(() => BatchType, { nullable: true, description: "A batch of yours, until it expires." })
  async batch(
    @Arg("id", () => ID, { description: "Its `Batch.id`." }) id: string,
    @Ctx() { principal, baseUrl }: ApiContext,
  ): Promise<BatchType | undefined> {
    const batch = await this.batches.find(principal, id);
    return batch && { ...batch, url: this.batches.url(baseUrl, batch) };
  }
}
