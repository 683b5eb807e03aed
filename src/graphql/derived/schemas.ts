import { setImmediate } from "node:timers/promises";
import { closest } from "fastest-levenshtein";
import {
  assertInputObjectType,
  assertObjectType,
  type GraphQLFieldConfig,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLSchema,
} from "graphql";
import { LRUCache } from "lru-cache";
import { mayUse, type Principal } from "../../catalog/principal.js";
import { mutationName, stemOf } from "../../catalog/templates/derived-names.js";
import { newestVariant, type TemplateHead } from "../../catalog/templates/template-head.js";
import { derivedFields, type TemplateVersion } from "../../catalog/templates/template-version.js";
import { getOrAdd } from "../../collections/get-or-add.js";
import type { GenerateOptions } from "../../generation/generate-options.js";
import type { Generation } from "../../generation/generation.js";
import type { ApiContext } from "../context.js";
import { DocumentResolver } from "../resolvers/document-resolver.js";
import { deriveDataType, describe } from "./derive-data-type.js";

type DerivedMutation = GraphQLFieldConfig<unknown, ApiContext, { data?: unknown; options?: GenerateOptions }>;

const CACHED_FIELDS = 200_000;
/** What a schema costs before its templates, counted in fields. */
const FIXED_PART = 50;
const LONGEST_STEM = 100;
const TEMPLATES_PER_TURN = 50;

/**
 * Builds the schema that one operation needs: the fixed part and the templates that it names. So an upload costs the
 * same in a catalog of any size, nothing is swapped under a request, and a principal meets only its own templates.
 */
export class Schemas {
  private readonly cache = new LRUCache<string, GraphQLSchema>({ maxSize: CACHED_FIELDS });
  private readonly mutations = new WeakMap<TemplateVersion, DerivedMutation>();
  private readonly resolver: DocumentResolver;

  constructor(
    readonly fixed: GraphQLSchema,
    private readonly generation: Generation,
  ) {
    this.resolver = new DocumentResolver(generation);
  }

  /** With every template that the principal may use. */
  async whole(principal: Principal): Promise<GraphQLSchema> {
    return this.with(await this.generation.finder.list(principal));
  }

  /** With the templates whose derived names have these stems. */
  async naming(principal: Principal, stems: readonly string[]): Promise<GraphQLSchema> {
    const found = await Promise.all(stems.map((stem) => this.generation.catalog.templates.headByStem(stem)));
    const heads = found.map((head) => (head && mayUse(principal, head.name) ? head : undefined));
    const unknown = stems[heads.indexOf(undefined)];
    if (unknown !== undefined) heads.push(await this.nearest(principal, unknown));
    return this.with([...new Set(heads.filter((head) => head !== undefined))]);
  }

  /** Gives graphql something to say "Did you mean" of. */
  private async nearest(principal: Principal, stem: string): Promise<TemplateHead | undefined> {
    const heads = new Map((await this.generation.finder.list(principal)).map((head) => [stemOf(head.name), head]));
    return heads.get(closest(stem.slice(0, LONGEST_STEM), [...heads.keys()]));
  }

  private async with(heads: readonly TemplateHead[]): Promise<GraphQLSchema> {
    if (heads.length === 0) return this.fixed;
    const ids = heads.map((head) => newestVariant(head).id);
    const key = ids.join();
    let schema = this.cache.get(key);
    if (!schema) {
      const versions = await this.generation.catalog.templates.versions(ids);
      schema = await this.build(versions);
      const size = versions.reduce((sum, version) => sum + derivedFields(version).length + 1, FIXED_PART);
      this.cache.set(key, schema, { size });
    }
    return schema;
  }

  private async build(versions: readonly TemplateVersion[]): Promise<GraphQLSchema> {
    const config = this.fixed.toConfig();
    const fixedMutation = assertObjectType(config.mutation).toConfig();
    const fields = { ...fixedMutation.fields };
    for (const [index, version] of versions.entries()) {
      fields[mutationName(version.name)] = getOrAdd(this.mutations, version, () => this.mutationOf(version));
      if ((index + 1) % TEMPLATES_PER_TURN === 0) await setImmediate();
    }
    return new GraphQLSchema({
      ...config,
      mutation: new GraphQLObjectType({ ...fixedMutation, fields }),
      types: config.types.filter((type) => type !== config.mutation),
      assumeValid: true,
    });
  }

  private mutationOf(version: TemplateVersion): DerivedMutation {
    const { name, description } = version;
    const dataType = deriveDataType(version);
    // graphql would do this for all the templates of a schema in one go.
    dataType?.getFields();
    const options = assertInputObjectType(this.fixed.getType("GenerateOptions"));
    return {
      type: new GraphQLNonNull(assertObjectType(this.fixed.getType("Document"))),
      description: describe(`Fills the template ${name}.`, description),
      args: {
        ...(dataType && { data: { type: new GraphQLNonNull(dataType), description: "The values of its fields." } }),
        options: { type: options, description: "Version, locale, format and file name." },
      },
      resolve: (_root, { data = {}, options }, context) =>
        this.resolver.generateDocument({ template: name, data: { value: data }, options }, context),
    };
  }
}
