import "reflect-metadata";
import { GraphQLSchema } from "graphql";
import { buildSchemaSync, type NonEmptyArray } from "type-graphql";
import type { Batches } from "../generation/batch/batches.js";
import type { Generation } from "../generation/generation.js";
import { BatchResolver } from "./batch/batch-resolver.js";
import { CatalogResolver } from "./resolvers/catalog-resolver.js";
import { DataSetResolver } from "./resolvers/data-set-resolver.js";
import { DocumentResolver } from "./resolvers/document-resolver.js";
import { HistoryResolver } from "./resolvers/history-resolver.js";
import { PublishingResolver } from "./resolvers/publishing-resolver.js";
import { SubgraphResolver } from "./resolvers/subgraph-resolver.js";
import { TemplateFieldsResolver } from "./resolvers/template-fields-resolver.js";
import { FormResolver } from "./forms/form-resolver.js";
import { DateScalar, DecimalScalar } from "./scalars.js";
import type { SubgraphPrefix } from "./subgraph-prefix.js";

export interface Services {
  generation: Generation;
  batches: Batches;
}

/** The part of the API that no template changes. */
export function buildFixedSchema({ generation, batches }: Services, prefix?: SubgraphPrefix): GraphQLSchema {
  const instances = [
    new CatalogResolver(generation),
    new TemplateFieldsResolver(generation),
    new DataSetResolver(generation),
    new PublishingResolver(generation),
    new DocumentResolver(generation),
    new BatchResolver(batches, generation),
    new HistoryResolver(generation, batches),
    new FormResolver(generation),
    new SubgraphResolver(prefix),
  ];
  const resolvers = new Map<unknown, object>(instances.map((resolver) => [resolver.constructor, resolver]));
  const config = buildSchemaSync({
    resolvers: [...resolvers.keys()] as NonEmptyArray<new () => object>,
    container: { get: (type: unknown) => resolvers.get(type) },
  }).toConfig();
  // Only derived types use these, but a client's variable of such a type must be known with any of them.
  return new GraphQLSchema({ ...config, types: [...config.types, DateScalar, DecimalScalar] });
}
