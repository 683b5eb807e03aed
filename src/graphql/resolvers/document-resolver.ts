import { Arg, Args, ArgsType, Ctx, Field, ID, Mutation, Query, Resolver, UseMiddleware } from "type-graphql";
import { mayManage } from "../../catalog/history.js";
import type { DocumentFormat } from "../../engine/formats.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import { storedDocument } from "../../generation/document-handle.js";
import type { GenerateOptions } from "../../generation/generate-options.js";
import type { Generation } from "../../generation/generation.js";
import { asSent, type AsSent } from "../as-sent.js";
import { noteReference, type ApiContext } from "../context.js";
import { JsonScalar } from "../scalars.js";
import { DocumentType } from "../types/document.js";
import { DocumentFormatEnum, PdfEngineEnum } from "../types/enums.js";
import { GenerateOptionsInput } from "../types/generate-options.js";
import { ProblemType } from "../types/problem.js";
import { withoutNulls } from "../without-nulls.js";

@ArgsType()
export class GenerateArgs {
  @Field(() => String, { description: "The template's name." })
  template!: string;

  @Field(() => JsonScalar, { description: "The values of its fields." })
  data!: AsSent;

  @Field(() => GenerateOptionsInput, { nullable: true, description: "Version, locale, format and file name." })
  options?: GenerateOptions;
}

@Resolver()
export class DocumentResolver {
  constructor(private readonly generation: Generation) {}

  @Mutation(() => DocumentType, { description: "Validates the data and fills the template with it." })
  @UseMiddleware(asSent("data"))
  async generateDocument(
    @Args(() => GenerateArgs) { template, data, options }: GenerateArgs,
    @Ctx() context: ApiContext,
  ): Promise<DocumentType> {
    const { principal } = context;
    const wanted = withoutNulls(options);
    // A refusal may quote the data, so the answer counts even when no document is made.
    noteReference(context, wanted.reference);
    const document = await this.generation.generator.generate(principal, template, data.value, wanted);
    if (wanted.keepData || wanted.keepSeconds) await document.store();
    return new DocumentType(document, this.generation);
  }

  @Query(() => [ProblemType], {
    description: "What generateDocument would refuse, without generating. Empty when the data is valid.",
  })
  @UseMiddleware(asSent("data"))
  validateData(
    @Args(() => GenerateArgs) { template, data, options }: GenerateArgs,
    @Ctx() { principal }: ApiContext,
  ): Promise<readonly Problem[]> {
    return this.generation.generator.validate(principal, template, data.value, withoutNulls(options)).catch((error) => {
      // A wrong locale or time zone is found before the data is looked at.
      if (error instanceof DocgateError && error.code === "INVALID_DATA") return error.problems;
      throw error;
    });
  }

  @Query(() => DocumentType, { nullable: true, description: "A stored document of yours, until it expires." })
  async document(
    @Arg("id", () => ID, { description: "Its `Document.id`." }) id: string,
    @Ctx() { principal }: ApiContext,
  ): Promise<DocumentType | undefined> {
    const { documents } = this.generation.catalog;
    const stored = await documents.find(id);
    if (!stored || !mayManage(principal, stored.ownerId, stored.templateName)) return undefined;
    return new DocumentType(storedDocument(stored, documents), this.generation);
  }

  @Query(() => [DocumentFormatEnum], { description: "The formats that this server can generate." })
  formats(): DocumentFormat[] {
    return this.generation.generator.formats();
  }

  @Query(() => [PdfEngineEnum], { description: "The PDF engines that this server has." })
  pdfEngines(): PdfEngine[] {
    return this.generation.generator.pdfEngines();
  }
}
