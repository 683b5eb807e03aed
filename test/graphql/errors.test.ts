import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { DocgateError } from "../../src/errors/docgate-error.js";
import { refusal, startApi } from "../support/api.js";
import { useSqlite } from "../support/databases.js";
import { docx } from "../support/word.js";

describe("errors", () => {
  const emptyDatabase = useSqlite();
  const checked = [];
  let api;
  beforeAll(async () => {
    const checkDocument = ({ loc }) => {
      checked.push(loc.source.body);
      if (loc.source.body.includes("costly")) throw new DocgateError("LIMIT_EXCEEDED", "Too costly.");
    };
    const converter = { path: "/no/such/soffice" };
    api = await startApi(await emptyDatabase(), { api: { maxTokens: 100, checkDocument }, converter });
    await api.upload("work-permit", docx("${x!}"));
  });
  afterAll(() => api.close());

  it.each([
    ["{ viewer ", "GRAPHQL_PARSE_FAILED", "Syntax Error: Expected Name, found <EOF>."],
    [
      `{ ${"formats ".repeat(100)} }`,
      "LIMIT_EXCEEDED",
      "The query is too long: MAX_QUERY_TOKENS is 100. Send data as variables.",
    ],
    ["{ costly }", "LIMIT_EXCEEDED", "Too costly."],
    [
      "mutation { generateWorkPermt { size } }",
      "GRAPHQL_VALIDATION_FAILED",
      'Cannot query field "generateWorkPermt" on type "Mutation". Did you mean "generateWorkPermit" or "generateDocument"?',
    ],
    [
      "query($name: String!) { template(name: $name) { name } }",
      "BAD_USER_INPUT",
      'Variable "$name" of required type "String!" was not provided.',
    ],
    [
      "query A { formats } query B { formats }",
      "OPERATION_RESOLUTION_FAILURE",
      "Must provide operation name if query contains multiple operations.",
    ],
    [
      'mutation { uploadTemplate(input: { name: "a", file: "<?xml" }) { name } }',
      "INVALID_DATA",
      'file: This is not base64: character 1 is "<".',
    ],
  ])("answer %s with its code", async (query, code, message) => {
    expect(await refusal(api.ask(query))).toMatchObject({ code, message });
    expect(api.errors).toEqual([]);
  });

  it("come from one check of each query text", async () => {
    const query = "{ once: formats }";
    await api.ask(query);
    await api.ask(query);
    expect(checked.filter((text) => text === query)).toEqual([query]);
  });

  it("do not quote a whole file", async () => {
    const { code, message } = await refusal(api.upload(undefined, Buffer.alloc(100_000)));
    expect([code, message.length]).toEqual(["BAD_USER_INPUT", 1003]);
    expect(message).toMatch(/Field "name" of required type "String!" was not provided\.$/);
  });

  it("say that a tagged PDF needs a converter", async () => {
    const options = { format: "PDF", pdf: { tagged: true } };
    expect((await refusal(api.generate("work-permit", {}, options))).code).toBe("CONVERTER_UNAVAILABLE");
  });

  it("that nobody expected are logged once and reveal nothing", async () => {
    await api.catalog.database.run((client) => client.$executeRawUnsafe('DROP TABLE "Document"'));
    expect((await api.send("mutation { generateWorkPermit(data: {}) { url } }")).errors).toEqual([
      {
        message: "Something went wrong in the server. Its log has the details.",
        locations: [{ line: 1, column: 43 }],
        path: ["generateWorkPermit", "url"],
        extensions: { code: "INTERNAL_SERVER_ERROR" },
      },
    ]);
    expect(api.errors.map(String)).toEqual([expect.stringContaining("no such table: Document")]);
  });
});
