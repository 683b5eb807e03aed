import express from "express";
import supertest from "supertest";
import { beforeAll, describe, expect, test } from "vitest";
import { createHandler } from "../../src/cli/server/index.js";
import { afterFile } from "../support/clean-up.js";
import { folderWith } from "../support/cli.js";
import { bytesOf, serveOnLoopback } from "../support/loopback-server.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";

const USERS = {
  root: { id: "1", role: "admin" },
  ada: { id: "2", role: "generate", templates: ["letter"] },
  bob: { id: "3", role: "generate" },
  odd: { id: "4", role: "ADMIN" },
};

describe.each([true, false])("docgate/server in an Express app (which parses JSON itself: %s)", (parsesJson) => {
  let url;
  const post = (user, path, body) => supertest(url).post(`/docs${path}`).set("x-user", user).send(body);
  const ask = async (user, query, variables) => (await post(user, "/graphql", { query, variables })).body;

  beforeAll(async () => {
    const settings = { DATA_DIR: folderWith(), LOAD_EXAMPLES: false, WORKER_THREADS: 1, LOG_LEVEL: "silent" };
    const docgate = await createHandler({ settings, authenticate: async (request) => USERS[request.get("x-user")] });
    afterFile(docgate.close);
    const app = express();
    if (parsesJson) app.use(express.json());
    url = await serveOnLoopback(app.use("/docs", docgate));
    for (const name of ["letter", "secret"]) {
      const input = { name, file: docx("Dear ${name}").toString("base64") };
      await ask("root", "mutation ($input: UploadTemplateInput!) { uploadTemplate(input: $input) { name } }", {
        input,
      });
    }
  });

  test("gives links under its path", async () => {
    const { data } = await ask("ada", 'mutation { generateLetter(data: { name: "Ada" }) { url } }');
    expect(data.generateLetter.url).toContain(`${url}/docs/documents/`);
    expect(readResult(await bytesOf(fetch(data.generateLetter.url))).text).toBe("Dear Ada");
    await supertest(url).get("/docs").expect(308).expect("location", "./docs/");
  });

  test("goes by the app's principals", async () => {
    for (const user of ["stranger", "odd"]) await post(user, "/graphql", { query: "{ __typename }" }).expect(401);
    await post("ada", "/templates/letter.docx", { name: "Ada" }).expect(200);
    await post("ada", "/templates/secret.docx", { name: "Ada" }).expect(404);
    expect((await ask("ada", "{ _service { sdl } }")).data._service.sdl).not.toMatch(/secret/i);
  });

  test("keeps the Idempotency-Keys of principals apart", async () => {
    const query = 'mutation { generateLetter(data: { name: "Ada" }) { id } }';
    const idFor = async (user) =>
      (await post(user, "/graphql", { query }).set("idempotency-key", "1")).body.data.generateLetter.id;
    const first = await idFor("ada");
    expect([(await idFor("ada")) === first, (await idFor("bob")) === first]).toEqual([true, false]);
  });
});

test("a handler is never open to all by mistake", async () => {
  await expect(createHandler({})).rejects.toThrow("createHandler needs `authenticate`");
});
