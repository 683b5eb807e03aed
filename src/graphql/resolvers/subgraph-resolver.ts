import { assertObjectType, GraphQLObjectType, GraphQLSchema, printSchema, type GraphQLResolveInfo } from "graphql";
import { Field, Info, ObjectType, Query, Resolver } from "type-graphql";
import { getOrAdd } from "../../collections/get-or-add.js";
import type { SubgraphPrefix } from "../subgraph-prefix.js";

const LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.0", import: ["@shareable"])';

@ObjectType("_Service", { description: "This API as a subgraph of Apollo Federation." })
class Service {
  @Field(() => String, { description: "The schema, with the templates that you may use." })
  sdl!: string;
}

/** Federation adds `_service` itself. Other subgraphs have Relay's PageInfo too. */
function subgraphSdl(schema: GraphQLSchema, prefix?: SubgraphPrefix): string {
  const config = schema.toConfig();
  const { fields, ...query } = assertObjectType(config.query).toConfig();
  const ownFields = Object.fromEntries(Object.entries(fields).filter(([name]) => name !== "_service"));
  const subgraph = new GraphQLSchema({
    ...config,
    query: new GraphQLObjectType({ ...query, fields: ownFields }),
    types: config.types.filter((type) => type !== config.query && type.name !== "_Service"),
  });
  const plain = printSchema(subgraph);
  const sdl = prefix ? prefix.addToSdl(plain) : plain.replace(/^type PageInfo \{/m, "type PageInfo @shareable {");
  return `${LINK}\n\n${sdl}\n`;
}

@Resolver()
export class SubgraphResolver {
  private readonly printed = new WeakMap<GraphQLSchema, string>();

  constructor(private readonly prefix?: SubgraphPrefix) {}

  @Query(() => Service, { name: "_service", description: "For Apollo Federation." })
  service(@Info() { schema }: GraphQLResolveInfo): Service {
    return { sdl: getOrAdd(this.printed, schema, () => subgraphSdl(schema, this.prefix)) };
  }
}
