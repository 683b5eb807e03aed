import { composeServices } from "@apollo/composition";
import { ApolloGateway } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import { parse } from "graphql";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";

const TYPED =
  "mutation ($data: LetterData!, $options: GenerateOptions) { generateLetter(data: $data, options: $options) { base64 } }";
const textOf = ({ base64 }) => readResult(Buffer.from(base64, "base64")).text;
let server;

beforeAll(async () => {
  server = await hostServer();
  await server.upload("letter", docx("Dear ${to.name}"));
});

async function compose(docgate, shop) {
  const link = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@shareable"])';
  const { sdl } = await docgate.ask("{ _service { sdl } }");
  return composeServices([
    { name: "docgate", url: `${docgate.url}/graphql`, typeDefs: parse(sdl) },
    { name: "shop", url: `${docgate.url}/never-asked`, typeDefs: parse(`${link} ${shop}`) },
  ]);
}

/** Returns a function that asks the router. */
async function route({ errors, supergraphSdl }) {
  expect(errors).toBeUndefined();
  process.env.APOLLO_TELEMETRY_DISABLED = "true";
  const router = new ApolloServer({ gateway: new ApolloGateway({ supergraphSdl }) });
  await router.start();
  onTestFinished(() => router.stop());
  return async (query, variables) => (await router.executeOperation({ query, variables })).body.singleResult;
}

test("a supergraph calls a derived mutation, beside a subgraph that has a PageInfo too", async () => {
  const shop = `
      type Query { orders: PageInfo }
      type PageInfo @shareable { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }`;
  const ask = await route(await compose(server, shop));
  const { data } = await ask(TYPED, { data: { to: { name: "Ada" } } });
  expect(textOf(data.generateLetter)).toBe("Dear Ada");
});

describe("with FEDERATION_PREFIX", () => {
  const SHOP = `
      type Query { viewer: Document  document(id: Int!): Date  letters(like: LetterData): Int }
      type Document { size: String }  type Date { day: Int }  enum LetterData { A }`;
  let prefixed;
  beforeAll(async () => {
    prefixed = await hostServer({ FEDERATION_PREFIX: "docs" });
    await prefixed.upload("letter", docx("Dear ${to.name}"));
  });

  test("has no name without the prefix", async () => {
    const { definitions } = parse((await prefixed.ask("{ _service { sdl } }")).sdl);
    const types = definitions.filter(({ name }) => name);
    const plain = types.filter(({ name }) => !name.value.startsWith("Docs_"));
    expect(plain.map(({ name }) => name.value).sort()).toEqual(["Mutation", "Query"]);
    for (const { name } of plain.flatMap(({ fields }) => fields)) expect(name.value).toMatch(/^docs_/);
  });

  test("composes with a subgraph whose names would clash, and routes to docgate", async () => {
    expect((await compose(server, SHOP)).errors.join()).toMatch(/"(Date|LetterData)" has mismatched kind/);
    const ask = await route(await compose(prefixed, SHOP));
    const generate = `
        mutation ($data: Docs_LetterData!, $options: Docs_GenerateOptions) {
          docs_generateLetter(data: $data, options: $options) { ...File }
        }
        fragment File on Docs_Document { __typename fileName base64 }`;
    const { data } = await ask(generate, { data: { to: { name: "Ada" } }, options: { fileName: "a" } });
    expect(data.docs_generateLetter).toMatchObject({ __typename: "Docs_Document", fileName: "a.docx" });
    expect(textOf(data.docs_generateLetter)).toBe("Dear Ada");
    expect(await ask("{ me: docs_viewer { role } }")).toMatchObject({ data: { me: { role: "ADMIN" } } });
  });

  test("answers with prefixed type names only under prefixed fields, and never changes data", async () => {
    const data = { __typename: "Order", to: { name: "Ada" } };
    const save = `
        mutation ($data: Docs_JSON!) { docs_saveDataSet(template: "letter", name: "a", data: $data) { data ...Name } }
        fragment Name on Docs_DataSet { __typename ... on Docs_DataSet { __typename kind: __typename } }`;
    expect(await prefixed.ask(save, { data })).toEqual({ data, __typename: "Docs_DataSet", kind: "Docs_DataSet" });
    const list = "templates { nodes { __typename } }";
    expect(await prefixed.ask(`{ docs_${list} }`)).toEqual({ nodes: [{ __typename: "Docs_Template" }] });
    expect(await prefixed.ask(`{ ${list} }`)).toEqual({ nodes: [{ __typename: "Template" }] });
  });

  test("keeps a credential to its templates", async () => {
    const key = (await prefixed.docgate("keys", "create", "--name", "a", "--template", "other")).stdout.trim();
    expect((await prefixed.ask("{ _service { sdl } }", {}, key)).sdl).not.toContain("Letter");
    const generate = 'mutation { docs_generateLetter(data: { to: { name: "Ada" } }) { size } }';
    await expect(prefixed.ask(generate, {}, key)).rejects.toMatchObject({ code: "GRAPHQL_VALIDATION_FAILED" });
  });
});
