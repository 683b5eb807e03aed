import { randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { onEachDatabase } from "../support/databases.js";
import { hostServer } from "../support/host-server.js";
import { finishedBatch, serveOnLoopback } from "../support/loopback-server.js";
import { docx } from "../support/word.js";

const WEBHOOK_SECRET = `whsec_${randomBytes(24).toString("base64")}`;

onEachDatabase("a webhook", (emptyDatabase) => {
  test("gets each event signed, and again after a failure and a restart", async () => {
    const calls = [];
    const WEBHOOK_URL = await serveOnLoopback(async (request, response) => {
      const event = new Webhook(WEBHOOK_SECRET).verify(await text(request), request.headers);
      calls.push({ id: request.headers["webhook-id"], ...event });
      response.writeHead(calls.length === 1 ? 500 : 204).end();
    });
    const { dataDir, databaseUrl = "" } = await emptyDatabase();
    const server = await hostServer({ DATA_DIR: dataDir, DATABASE_URL: databaseUrl, WEBHOOK_URL, WEBHOOK_SECRET });
    const file = docx("Dear ${name}");
    await server.upload("letter", file);
    await server.upload("letter", file);
    await expect.poll(() => calls.length).toBe(1);
    await server.restart();
    await expect.poll(() => calls.length).toBe(2);
    expect(calls[1]).toEqual(calls[0]);
    expect(calls[0]).toMatchObject({
      type: "template.published",
      data: { template: "letter", version: 1, locale: null },
    });

    const done = await finishedBatch(server, "letter", [{ name: "Ada" }]);
    const failed = await finishedBatch(server, "letter", [{}]);
    await expect.poll(() => calls.length).toBe(4);
    await server.stop();
    const batch = { template: "letter", version: 1, owner: "local", total: 1 };
    expect(Object.fromEntries(calls.slice(2).map(({ type, data }) => [type, data]))).toEqual({
      "batch.done": { id: done.id, ...batch },
      "batch.failed": { id: failed.id, ...batch, code: "REQUIRED" },
    });
  });
});
