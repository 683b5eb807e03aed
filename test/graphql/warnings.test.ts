import { beforeAll, expect, it } from "vitest";
import { losingTarget } from "../support/contract.js";
import { hostServer } from "../support/host-server.js";
import { eventually } from "../support/server.js";
import { docx } from "../support/word.js";

let server;
beforeAll(async () => {
  server = await hostServer();
  await server.upload("job", docx('<#if kind == "Permanent">Clause</#if>'));
});

it("gives a document's warnings, also once it is stored", async () => {
  const { id, warnings } = await server.generate("job", { kind: "permanent" }, { select: "id warnings { code path }" });
  expect(warnings).toEqual([{ code: "NEAR_MISS", path: "kind" }]);
  expect(await server.ask("query ($id: ID!) { document(id: $id) { warnings { code path } } }", { id })).toEqual({
    warnings,
  });
});

it("gives a batch's warnings by record", async () => {
  const { id } = await server.ask(
    'mutation { startBatch(template: "job", records: [{kind: "x"}, {kind: "PERMANENT"}]) { id } }',
  );
  const batch = () => server.ask("query ($id: ID!) { batch(id: $id) { state warnings { path } } }", { id });
  await eventually(async () => (await batch()).state === "DONE");
  expect((await batch()).warnings).toEqual([{ path: "[1].kind" }]);
});

it.each([
  ["DOCX", false],
  ["DOCX", true],
  ["PDF", false],
])("gives the warnings of writing a %s in a batch, each once (combined: %s)", async (format, combine) => {
  await server.upload("clauses", losingTarget());
  const { id } = await server.ask(
    `mutation { startBatch(template: "clauses", records: [{kind: "Permanent"}, {kind: "permanent"}],
      options: {format: ${format}}, combine: ${combine}) { id } }`,
  );
  const batch = () => server.ask("query ($id: ID!) { batch(id: $id) { state warnings { code path } } }", { id });
  await expect.poll(batch).toMatchObject({ state: "DONE" });
  expect((await batch()).warnings).toEqual([
    { code: "NEAR_MISS", path: "[1].kind" },
    { code: "STALE_FIELD", path: "[1]" },
  ]);
});
