import { Arg, Args, Ctx, Field, ID, Int, Mutation, ObjectType, Query, Resolver } from "type-graphql";
import { mayManage } from "../../catalog/history.js";
import { requireAdmin } from "../../catalog/principal.js";
import { checkReference } from "../../catalog/reference.js";
import type { Batches } from "../../generation/batch/batches.js";
import { storedDocument } from "../../generation/document-handle.js";
import { erase } from "../../generation/erase.js";
import type { Generation } from "../../generation/generation.js";
import { BatchType } from "../batch/batch-type.js";
import { noteReference, type ApiContext } from "../context.js";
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
    description: "Deletes a document of yours and its kept data, which ends its link. False when there is none.",
  })
  async deleteDocument(
    @Arg("id", () => ID, { description: "Its `Document.id`." }) id: string,
    @Ctx() { principal }: ApiContext,
  ): Promise<boolean> {
    const { documents } = this.generation.catalog;
    const stored = await documents.find(id);
    return (
      stored !== undefined && mayManage(principal, stored.ownerId, stored.templateName) && documents.delete(stored)
    );
  }

  @Mutation(() => BatchType, {
    description: "Ends a batch of yours as FAILED, with the problem CANCELLED. One that has ended stays as it is.",
  })
  async cancelBatch(
    @Arg("id", () => ID, { description: "Its `Batch.id`." }) id: string,
    @Ctx() context: ApiContext,
  ): Promise<BatchType> {
    const batch = await this.allBatches.cancel(context.principal, id);
    noteReference(context, batch.reference, batch.owner ?? undefined);
    return { ...batch, url: this.allBatches.url(context.baseUrl, batch) };
  }

  @Mutation(() => Boolean, {
    description: "Deletes a batch of yours, which stops it and ends its link. False when there is none.",
  })
  deleteBatch(
    @Arg("id", () => ID, { description: "Its `Batch.id`." }) id: string,
    @Ctx() { principal }: ApiContext,
  ): Promise<boolean> {
    return this.allBatches.delete(principal, id);
  }

  @Mutation(() => Int, {
    description:
      "Deletes your documents, batches, kept data, form links, unsent events and stored retry answers under a reference. Returns how many documents and batches.",
  })
  erase(
    @Ctx() { principal }: ApiContext,
    @Arg("reference", () => String, { description: "Exactly as it was given." }) reference: string,
    @Arg("allOwners", () => Boolean, { nullable: true, description: "Those of every credential. Only for an admin." })
    allOwners?: boolean | null,
  ): Promise<number> {
    if (allOwners) requireAdmin(principal, "erase what others made");
    const erasure = { reference: checkReference(reference), ownerId: allOwners ? undefined : principal.id };
    return erase(this.generation.catalog, this.allBatches.store, erasure);
  }
}
