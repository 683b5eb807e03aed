import { Ctx, Field, ID, Int, ObjectType } from "type-graphql";
import { mayRead, mayUse } from "../../catalog/principal.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { DocumentHandle } from "../../generation/document-handle.js";
import type { Generation } from "../../generation/generation.js";
import type { ApiContext } from "../context.js";
import { Base64Scalar, DateTimeScalar, JsonScalar } from "../scalars.js";
import { PdfEngineEnum } from "./enums.js";
import { ProblemType } from "./problem.js";
import { TemplateType } from "./template.js";

/** The most whose base64 fits in a string, with room for the rest of the answer. */
const LARGEST_IN_ANSWER = 256 * 1024 * 1024;

/** The documents of one list share it. */
export const answerRoom = (): { bytes: number } => ({ bytes: LARGEST_IN_ANSWER });

@ObjectType("DocumentRequest", { description: "The arguments with which generateDocument makes a document again." })
class DocumentRequestType {
  @Field(() => JsonScalar, { description: "As it was sent." })
  data!: unknown;

  @Field(() => JsonScalar, { description: "They hold the version and `now` that were used, and no password." })
  options!: object;
}

/** Of the fields, only `id` and `url` store the document, so fragments, aliases and directives need no attention. */
@ObjectType("Document", {
  description:
    "Stored, durably, before `id` or `url` is answered. Select neither, and nothing is kept unless `keepData` or `keepSeconds` asks for it.",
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

  @Field(() => String, { nullable: true, description: "The `reference` that it was made with." })
  reference?: string;

  @Field(() => ID, { description: "The credential that made it, as the log names it." })
  ownerId!: string;

  @Field(() => String, { description: "Unlike `template`, it outlasts the template." })
  templateName!: string;

  constructor(
    private readonly handle: DocumentHandle,
    private readonly generation: Generation,
    private readonly room?: { bytes: number },
  ) {
    const { fileName, contentType, size, createdAt, expiresAt, warnings, pdfEngine } = handle.details;
    const { reference, ownerId, templateName = "" } = handle.details;
    Object.assign(this, { fileName, contentType, size, createdAt, expiresAt, warnings, pdfEngine });
    Object.assign(this, { reference, ownerId, templateName });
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
    this.takeRoom(this.size, "Select url instead.");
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

  @Field(() => String, { nullable: true, description: "The name of the stored key that made it, if one did." })
  async ownerName(@Ctx() { principal }: ApiContext): Promise<string | undefined> {
    return mayRead(principal, this.ownerId) ? this.generation.catalog.keys.nameOfOwner(this.ownerId) : undefined;
  }

  @Field(() => DocumentRequestType, {
    nullable: true,
    description:
      "Null without keepData. With these, generateDocument gives the same bytes again, unless LibreOffice, a password or a signature had a part.",
  })
  async request(@Ctx() { principal }: ApiContext): Promise<DocumentRequestType | undefined> {
    if (!mayRead(principal, this.ownerId)) return undefined;
    return this.handle.request((bytes) => this.takeRoom(bytes, "Ask for a smaller page."));
  }

  private takeRoom(bytes: number, advice: string): void {
    if (!this.room) return;
    this.room.bytes -= bytes;
    if (this.room.bytes >= 0) return;
    throw new DocgateError("LIMIT_EXCEEDED", `A page's documents over 256 MB do not fit in an answer. ${advice}`);
  }
}
