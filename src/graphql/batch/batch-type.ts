import { Field, ID, Int, ObjectType, Root } from "type-graphql";
import type { BatchState, Waiting } from "../../catalog/batches/stored-batch.js";
import type { Problem } from "../../errors/docgate-error.js";
import { DateTimeScalar } from "../scalars.js";
import { enumOf } from "../types/enums.js";
import { ProblemType } from "../types/problem.js";

const BatchStateEnum = enumOf<BatchState>("BatchState", "Where a batch stands.", {
  QUEUED: "Stored, and waiting for a server.",
  RUNNING: "Its records are being checked, then rendered.",
  DONE: "The zip is ready.",
  FAILED: "There is no zip, and `problems` says why.",
});

@ObjectType("Batch", { description: "Many documents from one template, made in the background and served as a zip." })
export class BatchType {
  @Field(() => ID, { description: "For the query `batch`." })
  id!: string;

  @Field(() => BatchStateEnum, { description: "Poll until it is DONE or FAILED." })
  state!: BatchState;

  @Field(() => Int, { description: "The number of records." })
  total!: number;

  @Field(() => Int, { description: "How many records, from the first on, have proved valid. Rendering waits for all." })
  checked!: number;

  @Field(() => Int, { description: "How many documents are made." })
  done!: number;

  @Field(() => String, {
    name: "waitingFor",
    nullable: true,
    description: "The outage that holds it up, if any. It goes on by itself when that is over.",
  })
  reasonForWaiting?(@Root() { waiting }: { waiting?: Waiting }): string | undefined {
    return waiting?.reason;
  }

  @Field(() => [ProblemType], { description: "Why it failed. Paths start with the record's index: `[17].email`." })
  problems!: readonly Problem[];

  @Field(() => [ProblemType], {
    description: "Data that was accepted, but may not have been meant so, and records that were left out.",
  })
  warnings!: readonly Problem[];

  @Field(() => String, {
    nullable: true,
    description: "A zip of the documents, or the combined file, once DONE. Signed and expiring.",
  })
  url?: string;

  @Field(() => String, { description: "The name of its template." })
  templateName!: string;

  @Field(() => Int, { description: "The version of its template that it uses." })
  templateVersion!: number;

  @Field(() => String, { nullable: true, description: "The `reference` that it was started with." })
  reference!: string | null;

  @Field(() => ID, {
    name: "ownerId",
    nullable: true,
    description: "The credential that started it, as the log names it.",
  })
  owner!: string | null;

  @Field(() => DateTimeScalar, { description: "When it was started." })
  createdAt!: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: "When it is deleted, once DONE or FAILED." })
  expiresAt!: Date | null;
}
