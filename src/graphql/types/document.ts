import { Ctx, Field, ID, Int, ObjectType } from "type-graphql";
import { mayUse } from "../../catalog/principal.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { DocumentHandle } from "../../generation/document-handle.js";
import type { Generation } from "../../generation/generation.js";
import type { ApiContext } from "../context.js";
import { Base64Scalar, DateTimeScalar } from "../scalars.js";
import { PdfEngineEnum } from "./enums.js";
import { ProblemType } from "./problem.js";
import { TemplateType } from "./template.js";

/** The most whose base64 fits in a string, with room for the rest of the answer. */
const LARGEST_IN_ANSWER = 256 * 1024 * 1024;

/** The documents of one list share it. */
export const answerRoom = (): { bytes: number } => ({ bytes: LARGEST_IN_ANSWER });

/** Only `id` and `url` store the document, so fragments, aliases and directives need no attention. */
@ObjectType("Document", {
  description: "Stored, durably, before `id` or `url` is answered. Select neither and nothing is kept.",
})
export class DocumentType {
  @Field(() => String, { description: "Safe to save under on any system." })
  fileName!: string;

  @Field(() => String, { description: "Its media type." })
  contentType!: string;

  @Field(() => Int, { description: "In bytes." })
  size!: number;

  @Field(() => DateTimeScalar, { description: "When it was generated." })
  createdAt!: Date;

  @Field(() => DateTimeScalar, { description: "When its link stops working and it is deleted." })
  expiresAt!: Date;

  @Field(() => [ProblemType], { description: "Data that was accepted, but may not have been meant so." })
  warnings!: readonly Problem[];

  @Field(() => PdfEngineEnum, { nullable: true, description: "The engine that drew it, if it is a PDF." })
  pdfEngine?: PdfEngine;

  constructor(
    private readonly handle: DocumentHandle,
    private readonly generation: Generation,
    private readonly room?: { bytes: number },
  ) {
    const { fileName, contentType, size, createdAt, expiresAt, warnings, pdfEngine } = handle.details;
    Object.assign(this, { fileName, contentType, size, createdAt, expiresAt, warnings, pdfEngine });
  }

  @Field(() => ID, { description: "For `document(id:)`." })
  async id(): Promise<string> {
    return (await this.handle.store()).id;
  }

  @Field(() => String, {
    description: "Absolute, signed and expiring; needs no other credential, so a browser can follow it.",
  })
  async url(@Ctx() { baseUrl }: ApiContext): Promise<string> {
    return this.generation.links.url(baseUrl, "documents", await this.handle.store());
  }

  @Field(() => Base64Scalar, { description: "The file." })
  async base64(@Ctx() { encodeFile }: ApiContext): Promise<string> {
    if (this.room) this.room.bytes -= this.size;
    if (this.room && this.room.bytes < 0) {
      throw new DocgateError(
        "LIMIT_EXCEEDED",
        "A page's documents over 256 MB do not fit in an answer. Select url instead.",
      );
    }
    if (this.size <= LARGEST_IN_ANSWER) return encodeFile(await this.handle.bytes());
    throw new DocgateError("LIMIT_EXCEEDED", "A document over 256 MB does not fit in an answer. Select url instead.");
  }

  @Field(() => String, { description: "Of the file, in hexadecimal." })
  sha256(): string | Promise<string> {
    return this.handle.sha256();
  }

  @Field(() => TemplateType, { description: "The version that it was generated from." })
  async template(@Ctx() { principal }: ApiContext): Promise<TemplateType> {
    const version = await this.generation.catalog.templates.version(this.handle.details.versionId);
    if (version && mayUse(principal, version.name)) return version;
    throw new DocgateError("NOT_FOUND", "The document's template is no longer available.");
  }
}
