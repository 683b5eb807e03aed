import { Arg, Ctx, Int, Query, Resolver } from "type-graphql";
import { maySign } from "../../catalog/principal.js";
import type { TemplateHead } from "../../catalog/templates/template-head.js";
import { badArgument } from "../../errors/docgate-error.js";
import { chooseVariant } from "../../fields/choose-variant.js";
import type { Generation } from "../../generation/generation.js";
import type { ApiContext } from "../context.js";
import { paced } from "../paced.js";
import { DEFAULT_PAGE, pageInfo } from "../paging.js";
import { TemplateConnection, TemplateType } from "../types/template.js";
import { Viewer } from "../types/viewer.js";
import { withoutNulls } from "../without-nulls.js";

const toCursor = (name: string): string => Buffer.from(name).toString("base64url");

function fromCursor(cursor: string): string {
  const name = Buffer.from(cursor, "base64url").toString();
  if (toCursor(name) !== cursor) throw badArgument("after", "This is not an endCursor that templates gave.");
  return name;
}

/** Without case or accents. */
function fold(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

function matching(heads: TemplateHead[], search: string): TemplateHead[] {
  const words = [...new Set(fold(search).match(/\S+/g))];
  if (words.length === 0) return heads;
  return heads.filter(({ name, variants }) => {
    const text = fold([name, ...variants.flatMap(({ title, description }) => [title, description])].join(" "));
    return words.every((word) => text.includes(word));
  });
}

@Resolver()
export class CatalogResolver {
  constructor(private readonly generation: Generation) {}

  @Query(() => TemplateType, {
    nullable: true,
    description: "The newest version for the locale (de-CH, then de, then none), or exactly `version`.",
  })
  template(
    @Ctx() { principal }: ApiContext,
    @Arg("name", () => String, { description: "The template's name." }) name: string,
    @Arg("version", () => Int, { nullable: true, description: "Default: the current one." }) version?: number,
    @Arg("locale", () => String, { nullable: true, description: "Picks the variant." }) locale?: string,
    @Arg("label", () => String, { nullable: true, description: "Only a version with this label." }) label?: string,
  ): Promise<TemplateType | undefined> {
    return this.generation.finder.find(principal, name, withoutNulls({ version, locale, label }));
  }

  @Query(() => TemplateConnection, { description: "The templates that you may use, by name." })
  async templates(
    @Ctx() { principal }: ApiContext,
    @Arg("first", () => Int, { nullable: true, defaultValue: DEFAULT_PAGE, description: "The size of the page." })
    first: number | null,
    @Arg("after", () => String, { nullable: true, description: "The endCursor of the page before." })
    after?: string | null,
    @Arg("search", () => String, {
      nullable: true,
      description: "Words that the name, title or description must have.",
    })
    search?: string | null,
  ): Promise<TemplateConnection> {
    const size = first ?? DEFAULT_PAGE;
    if (size < 0) throw badArgument("first", "A page's size cannot be negative.");
    const previous = fromCursor(after ?? "");
    const heads = matching(await this.generation.finder.list(principal), search ?? "");
    const remaining = heads.filter(({ name }) => name > previous);
    const page = remaining.slice(0, size);
    const cursors = page.map(({ name }) => toCursor(name));
    const versions = await this.generation.catalog.templates.versions(
      page.map((head) => chooseVariant(head.variants).id),
    );
    return {
      nodes: paced(versions),
      totalCount: heads.length,
      pageInfo: pageInfo(cursors, remaining.length > size, previous),
    };
  }

  @Query(() => Viewer, { description: "The credential of this request." })
  viewer(@Ctx() { principal }: ApiContext): Viewer {
    return { ...principal, maySign: this.generation.finisher.hasKey && maySign(principal) };
  }
}
