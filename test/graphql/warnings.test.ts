import { beforeAll, expect, it } from "vitest";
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
