import { getIntrospectionQuery } from "graphql";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { refusal, startApi } from "../support/api.js";
import { useSqlite } from "../support/databases.js";
import { docx } from "../support/word.js";

describe("a generate principal", () => {
  const emptyDatabase = useSqlite();
  let api, anyTemplate, shop;
  beforeAll(async () => {
    api = await startApi(await emptyDatabase(), { batches: {} });
    await api.upload("secret-terms", docx("Terms"));
    await api.upload("invoice", docx("Invoice ${no}", '<#include "secret-terms">'));
    anyTemplate = api.as({ id: "key:1", role: "generate" });
    shop = api.as({ id: "key:2", role: "generate", templates: ["invoice"] });
  });
  afterAll(() => api.close());

  it("reads fields and generates", async () => {
    expect(await shop.ask("{ viewer { id role templates } }")).toEqual({
      id: "key:2",
      role: "GENERATE",
      templates: ["invoice"],
    });
    expect(await shop.ask('{ template(name: "invoice") { fields { path } } }')).toEqual({ fields: [{ path: "no" }] });
    expect(await shop.ask('mutation { generateInvoice(data: { no: "1" }) { fileName } }')).toEqual({
      fileName: "invoice.docx",
    });
    expect(await anyTemplate.text("secret-terms", {})).toBe("Terms");
  });

  it.each([
    ['mutation { uploadTemplate(input: { name: "x", file: "" }) { name } }', "upload templates"],
    ['{ checkTemplate(input: { name: "x", file: "" }) { unchanged } }', "check templates"],
    ['mutation { updateTemplate(input: { name: "invoice" }) { name } }', "change templates"],
    ['mutation { restoreTemplate(name: "invoice", version: 1) { name } }', "restore templates"],
    ['mutation { deleteTemplate(name: "invoice") }', "delete templates"],
    ['mutation { deleteTemplate(name: "invoice", locale: "") }', "delete templates"],
    ['mutation { erase(reference: "a", allOwners: true) }', "erase what others made"],
    ['{ convertTemplate(input: { file: "" }) { from } }', "convert templates"],
    ['{ template(name: "invoice") { dataSetNames } }', "read test data"],
    ['{ template(name: "invoice") { dataSet(name: "a") { data } } }', "read test data"],
    ['mutation { saveDataSet(template: "invoice", name: "a", data: {}) { name } }', "change test data"],
    ['mutation { deleteDataSet(template: "invoice", name: "a") }', "change test data"],
    ['{ template(name: "invoice") { file } }', "read template files"],
    ["{ templates { nodes { versions { file } } } }", "read template files"],
    ["mutation { generateSecretTerms { template { file } } }", "read template files"],
  ])("may not ask %s", async (query, action) => {
    expect(await refusal(anyTemplate.ask(query))).toMatchObject({
      code: "FORBIDDEN",
      message: `Only an admin may ${action}.`,
    });
  });

  it("finds its own documents and nobody else's", async () => {
    const { id } = await shop.generate("invoice", { no: 1 }, {}, "id");
    const found = [shop, anyTemplate, api].map((client) => client.ask(`{ document(id: "${id}") { id } }`));
    expect(await Promise.all(found)).toEqual([{ id }, null, { id }]);
  });

  it("reads the kept data of its own documents of allowed templates, and erases only its own", async () => {
    const { id } = await shop.generate("invoice", { no: 1 }, { reference: "order", keepData: true }, "id");
    const withoutInvoice = api.as({ id: "key:2", role: "generate", templates: [] });
    const kept = { request: { data: { no: 1 } } };
    for (const [client, expected] of [
      [shop, kept],
      [api, kept],
      [anyTemplate, null],
      [withoutInvoice, null],
    ]) {
      expect(await client.ask(`{ document(id: "${id}") { request { data } } }`)).toEqual(expected);
      const { nodes } = await client.ask('{ documents(reference: "order") { nodes { request { data } } } }');
      expect(nodes).toEqual(expected ? [expected] : []);
    }
    const erased = [];
    for (const client of [anyTemplate, api, shop])
      erased.push(await client.ask('mutation { erase(reference: "order") }'));
    expect(erased).toEqual([0, 0, 1]);
  });

  it.each([
    getIntrospectionQuery(),
    "{ _service { sdl } }",
    '{ documents(template: "secret-draft") { totalCount } }',
    "{ templates { totalCount nodes { name sdl includes { name } } } }",
    '{ templates(search: "secret") { totalCount } }',
    '{ template(name: "secret-terms") { name } }',
    '{ __type(name: "SecretDraftData") { name } }',
    '{ validateData(template: "secret-draft", data: {}) { code } }',
    'mutation { generateDocument(template: "secret-draft", data: {}) { size } }',
    'mutation { generateDocument(template: "secret-draf", data: {}, options: { version: 5 }) { size } }',
    'mutation { generateSecretDraft(data: { wage: "1" }) { size } }',
    "mutation { generateSecretDraf { size } }",
    "mutation($data: SecretDraftData!) { generateInvoice(data: $data) { size } }",
  ])("learns nothing of other templates from query %#", async (query) => {
    const without = await shop.send(query);
    await api.upload("secret-draft", docx("${wage}"));
    // What an admin's query leaves in the caches must not reach it either.
    await api.send(query);
    const answer = await shop.send(query);
    await api.remove("secret-draft");
    expect(answer).toEqual(without);
    expect(JSON.stringify(answer)).not.toMatch(/secret-?terms/i);
  });
});
