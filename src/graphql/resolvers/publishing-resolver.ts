import { Arg, Ctx, Int, Mutation, Query, Resolver } from "type-graphql";
import { requireAdmin } from "../../catalog/principal.js";
import type { Dialect } from "../../convert/dialects.js";
import { DocgateError } from "../../errors/docgate-error.js";
import { checkLocale } from "../../fields/render-options.js";
import type { Generation } from "../../generation/generation.js";
import type { Upload } from "../../generation/publishing/draft-version.js";
import { decodeBase64 } from "../../text/decode-base64.js";
import type { ApiContext } from "../context.js";
import { ConvertTemplateInput, TemplateConversion } from "../types/conversion.js";
import { TemplateType } from "../types/template.js";
import { ALLOW_BREAKING, BASED_ON, TemplateCheck, UpdateTemplateInput, UploadTemplateInput } from "../types/upload.js";
import { withoutNulls } from "../without-nulls.js";

const NAME = { description: "The template's name." };
const FILE = { description: "The file and its settings." };

function clean<Input extends UpdateTemplateInput>(input: Input): Input {
  const present = withoutNulls({ ...input, fields: input.fields?.map(withoutNulls) });
  // This null has a meaning of its own.
  return input.pdfEngine === null ? { ...present, pdfEngine: null } : present;
}

async function toUpload(input: UploadTemplateInput): Promise<Upload> {
  if (input.fields && input.fallbackFields) {
    const message = "Give either fields or fallbackFields, not both.";
    throw DocgateError.fromProblems("INVALID_TEMPLATE", [{ code: "INVALID_SETTING", message }]);
  }
  const base = input.base ? await decodeBase64(input.base, "base") : undefined;
  return { ...clean(input), base, file: await decodeBase64(input.file, "file") };
}

@Resolver()
export class PublishingResolver {
  constructor(private readonly generation: Generation) {}

  @Mutation(() => TemplateType, {
    description: "Adds an immutable version. The same file and settings again return the current version.",
  })
  async uploadTemplate(
    @Ctx() { principal }: ApiContext,
    @Arg("input", () => UploadTemplateInput, FILE) input: UploadTemplateInput,
  ): Promise<TemplateType> {
    requireAdmin(principal, "upload templates");
    return this.generation.publisher.upload(await toUpload(input));
  }

  @Query(() => TemplateCheck, { description: "What uploadTemplate would do, without storing anything." })
  async checkTemplate(
    @Ctx() { principal }: ApiContext,
    @Arg("input", () => UploadTemplateInput, FILE) input: UploadTemplateInput,
    @Arg("drafts", () => [UploadTemplateInput], {
      nullable: true,
      description: "Files to include in place of the catalog's templates of the same names.",
    })
    drafts?: UploadTemplateInput[] | null,
  ): Promise<TemplateCheck> {
    requireAdmin(principal, "check templates");
    return this.generation.publisher.check(await toUpload(input), await Promise.all(drafts?.map(toUpload) ?? []));
  }

  @Query(() => TemplateConversion, { description: "Rewrites another engine's tags as markers. Stores nothing." })
  async convertTemplate(
    @Ctx() { principal, encodeFile }: ApiContext,
    @Arg("input", () => ConvertTemplateInput, { description: "The file and its data." }) input: ConvertTemplateInput,
  ): Promise<TemplateConversion> {
    requireAdmin(principal, "convert templates");
    const { file, from, samples } = withoutNulls(input);
    const job = { bytes: await decodeBase64(file, "file"), from: from as Dialect | undefined, samples };
    const { bytes, ...report } = await this.generation.pool.reserve((run) => run("convert", job));
    return { ...report, file: encodeFile(Buffer.from(bytes)) };
  }

  @Mutation(() => TemplateType, { description: "Adds a version with the current file and new settings." })
  async updateTemplate(
    @Ctx() { principal }: ApiContext,
    @Arg("input", () => UpdateTemplateInput, { description: "What to change." }) input: UpdateTemplateInput,
  ): Promise<TemplateType> {
    requireAdmin(principal, "change templates");
    const { name, locale, ...changes } = clean(input);
    // The caller may have read `basedOn` from a server that is ahead of this one.
    await this.generation.catalog.templates.refresh();
    const current = await this.generation.finder.get(principal, name, { locale });
    if (locale !== undefined && current.locale !== checkLocale(locale)) {
      throw new DocgateError("NOT_FOUND", `The template "${name}" has no variant for ${checkLocale(locale)}.`);
    }
    return this.generation.publisher.republish(current, changes);
  }

  @Mutation(() => TemplateType, {
    description: "Makes an old version current again, as a new version. The title and description stay as they are.",
  })
  async restoreTemplate(
    @Ctx() { principal }: ApiContext,
    @Arg("name", () => String, NAME) name: string,
    @Arg("version", () => Int, { description: "The version to restore." }) version: number,
    @Arg("allowBreaking", () => Boolean, ALLOW_BREAKING) allowBreaking?: boolean,
    @Arg("basedOn", () => Int, BASED_ON) basedOn?: number | null,
  ): Promise<TemplateType> {
    requireAdmin(principal, "restore templates");
    const old = await this.generation.finder.get(principal, name, { version });
    const inherited = { title: undefined, description: undefined };
    return this.generation.publisher.republish(old, { ...inherited, allowBreaking, basedOn: basedOn ?? undefined });
  }

  @Mutation(() => Boolean, {
    description: "Deletes all versions and locales, unless another template includes one. False when there are none.",
  })
  deleteTemplate(
    @Ctx() { principal }: ApiContext,
    @Arg("name", () => String, NAME) name: string,
    @Arg("locale", () => String, { nullable: true, description: 'Only this variant. "" is the one without a locale.' })
    locale?: string | null,
    @Arg("basedOn", () => Int, {
      nullable: true,
      description: "The newest of the versions to delete. If another is, the call fails with VERSION_CONFLICT.",
    })
    basedOn?: number | null,
  ): Promise<boolean> {
    requireAdmin(principal, "delete templates");
    const only = typeof locale === "string" ? { locale: locale ? checkLocale(locale) : undefined } : undefined;
    return this.generation.catalog.templates.delete(name, only, basedOn ?? undefined);
  }
}
