import { Arg, Args, Ctx, FieldResolver, Int, Resolver, Root } from "type-graphql";
import { mayUse, requireAdmin } from "../../catalog/principal.js";
import { inputTypeName, mutationName } from "../../catalog/templates/derived-names.js";
import type { Variant } from "../../catalog/templates/template-head.js";
import { derivedFields, type TemplateVersion } from "../../catalog/templates/template-version.js";
import { versionSha256 } from "../../catalog/templates/version-sha256.js";
import type { Problem } from "../../errors/docgate-error.js";
import type { Json } from "../../fields/field.js";
import { jsonSchema } from "../../fields/json-schema.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import type { Generation } from "../../generation/generation.js";
import { fieldChanges, type FieldChange } from "../../generation/publishing/field-changes.js";
import { decodeBase64 } from "../../text/decode-base64.js";
import { ColumnType, RecordTableType, TableArgs } from "../batch/columns.js";
import type { ApiContext } from "../context.js";
import { printDerivedTypes } from "../derived/print-derived-types.js";
import { Base64Scalar, JsonScalar } from "../scalars.js";
import { PdfEngineEnum } from "../types/enums.js";
import { FieldChangeType } from "../types/field.js";
import { ProblemType } from "../types/problem.js";
import { IncludeType, TemplateType } from "../types/template.js";
import { withoutNulls } from "../without-nulls.js";

const RECORDS = { description: "The records." };
const RECORDS_LOCALE = { nullable: true, description: "That of the batch, which helps to tell a code page." };

@Resolver(() => TemplateType)
export class TemplateFieldsResolver {
  constructor(private readonly generation: Generation) {}

  @FieldResolver(() => Boolean, { description: "Whether it takes the data that FreeMarker took." })
  asFreeMarker(@Root() version: TemplateVersion): boolean {
    return version.asFreeMarker ?? false;
  }

  @FieldResolver(() => Boolean, { description: "Whether its PDFs are e-invoices, made from its field `invoice`." })
  eInvoice(@Root() version: TemplateVersion): boolean {
    return version.eInvoice ?? false;
  }

  @FieldResolver(() => PdfEngineEnum, { description: "The engine that its PDFs come from on this server." })
  pdfEngine(@Root() version: TemplateVersion): PdfEngine {
    return this.generation.generator.pdfEngineOf(version);
  }

  @FieldResolver(() => PdfEngineEnum, { nullable: true, description: "The `pdfEngine` that was given or inherited." })
  pinnedPdfEngine(@Root() version: TemplateVersion): PdfEngine | undefined {
    return version.pinnedEngine;
  }

  @FieldResolver(() => [ProblemType], { description: "What in the file the built-in engine cannot draw." })
  pdfLimits(@Root() version: TemplateVersion): Promise<readonly Problem[]> {
    return this.generation.generator.pdfLimitsOf(version);
  }

  @FieldResolver(() => String, {
    description: "Of the file, its settings and what it includes, in hexadecimal. The same in every catalog.",
  })
  sha256(@Root() version: TemplateVersion): Promise<string> {
    return versionSha256(this.generation.catalog.templates, version);
  }

  @FieldResolver(() => Boolean, { description: "Whether this is the newest version of its locale." })
  async current(@Root() { id, name }: TemplateVersion): Promise<boolean> {
    return (await this.variantsOf(name)).some((variant) => variant.id === id);
  }

  @FieldResolver(() => [TemplateType], { description: "All versions of all locales, newest first." })
  versions(@Root() { name }: TemplateVersion): Promise<TemplateType[]> {
    return this.generation.catalog.templates.history(name);
  }

  @FieldResolver(() => [TemplateType], { description: "The current version of each locale, the oldest locale first." })
  async variants(@Root() { name }: TemplateVersion): Promise<TemplateType[]> {
    return this.generation.catalog.templates.versions((await this.variantsOf(name)).map(({ id }) => id));
  }

  @FieldResolver(() => [String], { nullable: "items", description: "The locales of `variants`. Null stands for none." })
  async locales(@Root() { name }: TemplateVersion): Promise<(string | undefined)[]> {
    return (await this.variantsOf(name)).map(({ locale }) => locale);
  }

  @FieldResolver(() => [IncludeType], { description: "What it includes directly, of the templates that you may use." })
  includes(@Root() { includes }: TemplateVersion, @Ctx() { principal }: ApiContext): IncludeType[] {
    return includes.filter(({ name }) => mayUse(principal, name));
  }

  @FieldResolver(() => [FieldChangeType], { description: "How its fields differ from those of another version." })
  async changes(
    @Root() { name, version, locale, fields }: TemplateVersion,
    @Ctx() { principal }: ApiContext,
    @Arg("from", () => Int, {
      nullable: true,
      description: "Default: the one before in its locale. Give the current one to see what restoring would change.",
    })
    from?: number | null,
  ): Promise<FieldChange[]> {
    const { finder, catalog } = this.generation;
    const other =
      typeof from === "number"
        ? await finder.get(principal, name, { version: from })
        : (await catalog.templates.history(name)).find((old) => old.version < version && old.locale === locale);
    return other ? fieldChanges(other.fields, fields) : [];
  }

  @FieldResolver(() => String, { description: "Name of the derived mutation." })
  mutation(@Root() { name }: TemplateVersion): string {
    return mutationName(name);
  }

  @FieldResolver(() => String, {
    nullable: true,
    description: "Name of the derived mutation's `data` type. Null for a template without fields.",
  })
  async inputType(@Root() version: TemplateVersion): Promise<string | undefined> {
    const fields = derivedFields(await this.withSharedType(version));
    return fields.length > 0 ? inputTypeName(version.name) : undefined;
  }

  @FieldResolver(() => String, { description: "The derived GraphQL types." })
  async sdl(@Root() version: TemplateVersion): Promise<string> {
    return printDerivedTypes(await this.withSharedType(version));
  }

  @FieldResolver(() => JsonScalar, {
    description: "JSON Schema 2020-12 of generateDocument's data, for form libraries.",
  })
  jsonSchema(@Root() { fields }: TemplateVersion): Json {
    return jsonSchema(fields);
  }

  @FieldResolver(() => Base64Scalar, { description: "The uploaded bytes. Only for an admin." })
  async file(@Root() version: TemplateVersion, @Ctx() { principal, encodeFile }: ApiContext): Promise<string> {
    requireAdmin(principal, "read template files");
    return encodeFile(await this.generation.catalog.templates.file(version));
  }

  @FieldResolver(() => [ColumnType], {
    description:
      "A spreadsheet's headings and the fields that they name, for startBatch's `columns`. Empty for JSON or XML.",
  })
  async recordColumns(
    @Root() version: TemplateVersion,
    @Arg("file", () => Base64Scalar, RECORDS) file: string,
    @Arg("locale", () => String, RECORDS_LOCALE)
    locale?: string | null,
    @Arg("encoding", () => String, { nullable: true, description: "That of the batch." }) encoding?: string,
  ): Promise<ColumnType[]> {
    return (await this.recordTable(version, file, { encoding }, locale))?.columns ?? [];
  }

  @FieldResolver(() => RecordTableType, {
    nullable: true,
    description: "A spreadsheet's sheets, first rows and columns, for startBatch. Null for JSON or XML.",
  })
  async recordTable(
    @Root() version: TemplateVersion,
    @Arg("file", () => Base64Scalar, RECORDS) file: string,
    @Args(() => TableArgs) table: TableArgs,
    @Arg("locale", () => String, RECORDS_LOCALE) locale?: string | null,
  ): Promise<RecordTableType | undefined> {
    const input = { ...withoutNulls(table), file: await decodeBase64(file, "file"), locale: locale ?? undefined };
    return this.generation.renderer.run(version, "readOutline", input);
  }

  private async variantsOf(name: string): Promise<readonly Variant[]> {
    return (await this.generation.catalog.templates.head(name))?.variants ?? [];
  }

  /** A current variant has the type that is live, and an old version the type that it had. */
  private async withSharedType(version: TemplateVersion): Promise<TemplateVersion> {
    return (await this.current(version)) ? this.generation.finder.withSharedFields(version) : version;
  }
}
