import { Arg, Args, Ctx, Field, ID, Mutation, ObjectType, Query, Resolver } from "type-graphql";
import { mayManage } from "../../catalog/history.js";
import type { Batches } from "../../generation/batch/batches.js";
import { storedDocument } from "../../generation/document-handle.js";
import type { Generation } from "../../generation/generation.js";
import { BatchType } from "../batch/batch-type.js";
import type { ApiContext } from "../context.js";
import { HistoryArgs, HistoryConnection, historyQuery } from "../paging.js";
import { answerRoom, DocumentType } from "../types/document.js";

@ObjectType({ description: "A page of documents." })
class DocumentConnection extends HistoryConnection {
  @Field(() => [DocumentType], { description: "Newest first." })
  nodes!: DocumentType[];
}

@ObjectType({ description: "A page of batches." })
class BatchConnection extends HistoryConnection {
  @Field(() => [BatchType], { description: "Newest first." })
  nodes!: BatchType[];
}

@Resolver()
export class HistoryResolver {
  constructor(
    private readonly generation: Generation,
    private readonly allBatches: Batches,
  ) {}

  @Query(() => DocumentConnection, { description: "Your stored documents, until they expire. An admin sees all." })
  async documents(
    @Args(() => HistoryArgs) args: HistoryArgs,
    @Ctx() { principal }: ApiContext,
  ): Promise<DocumentConnection> {
    const { documents } = this.generation.catalog;
    const query = historyQuery(args);
    const page = await documents.list(principal, query);
    const room = answerRoom();
    const nodes = page.items.map(
      (stored) => new DocumentType(storedDocument(stored, documents), this.generation, room),
    );
    return Object.assign(new DocumentConnection(page, query), { nodes });
  }

  @Query(() => BatchConnection, { description: "Your batches, until they expire. An admin sees all." })
  async batches(
    @Args(() => HistoryArgs) args: HistoryArgs,
    @Ctx() { principal, baseUrl }: ApiContext,
  ): Promise<BatchConnection> {
    const query = historyQuery(args);
    const page = await this.allBatches.list(principal, query);
    const nodes = page.items.map((batch) => ({ ...batch, url: this.allBatches.url(baseUrl, batch) }));
    return Object.assign(new BatchConnection(page, query), { nodes });
  }

  @Mutation(() => Boolean, {
    description: "Deletes a document of yours, which ends its link. False when there is none.",
  })
  async deleteDocument(
    @Arg("id", () => ID, { description: "Its `Document.id`." }) id: string,
    @Ctx() { principal }: ApiContext,
  ): Promise<boolean> {
    const { documents } = this.generation.catalog;
    const stored = await documents.find(id);
    return stored !== undefined && mayManage(principal, stored.ownerId, stored.templateName) && documents.delete(id);
  }

  @Mutation(() => BatchType, {
    description: "Ends a batch of yours as FAILED, with the problem CANCELLED. One that has ended stays as it is.",
  })
  async cancelBatch(
    @Arg("id", () => ID, { description: "Its `Batch.id`." }) id: string,
    @Ctx() { principal, baseUrl }: ApiContext,
  ): Promise<BatchType> {
    const batch = await this.allBatches.cancel(principal, id);
    return { ...batch, url: this.allBatches.url(baseUrl, batch) };
  }
}
