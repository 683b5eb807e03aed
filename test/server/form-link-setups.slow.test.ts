import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import express from "express";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";
import { openCatalog } from "../../src/catalog/catalog.js";
import { createHandler } from "../../src/cli/server/index.js";
import { refusal } from "../support/api.js";
import { afterFile } from "../support/clean-up.js";
import { folderWith } from "../support/cli.js";
import { onEachDatabase } from "../support/databases.js";
import { createLink } from "../support/form-links.js";
import { hostServer } from "../support/host-server.js";
import { serveOnLoopback } from "../support/loopback-server.js";
import { serverClient } from "../support/server-client.js";
import { startServer } from "../support/server.js";
import { docx } from "../support/word.js";

const ADMIN_KEY = "an-admin-key-that-is-long-enough";
const WEBHOOK_SECRET = `whsec_${randomBytes(24).toString("base64")}`;
const FILE = docx("${name} earns ${salary}");
const CONTRACT = { template: "contract", data: { salary: "40417" }, editable: ["name"] };
const LIST = "{ formLinks { nodes { id state } } }";
const DAY_MS = 86_400_000;

onEachDatabase("form links", (emptyDatabase) => {
  test("make as many documents and events as they have uses, however many submit at once", async () => {
    const events = [];
    const WEBHOOK_URL = await serveOnLoopback(async (request, response) => {
      const { type, data } = new Webhook(WEBHOOK_SECRET).verify(await text(request), request.headers);
      if (type === "form.submitted") events.push(data);
      response.writeHead(204).end();
    });
    const database = await emptyDatabase();
    const { dataDir, databaseUrl = "" } = database;
    const settings = { DATA_DIR: dataDir, DATABASE_URL: databaseUrl, WEBHOOK_URL, WEBHOOK_SECRET };
    const server = await hostServer(settings);
    const servers = [server, databaseUrl ? await hostServer(settings) : server];
    await server.upload("contract", FILE);
    const link = await createLink(server, { ...CONTRACT, uses: 3, options: { reference: "crew" } });

    const submit = (_, index) =>
      servers[index % 2].ask('mutation { submitForm(data: { name: "Ada" }) { id } }', {}, link.token);
    const results = await Promise.allSettled(Array.from({ length: 24 }, submit));
    const ids = results.flatMap(({ value }) => value?.id ?? []).sort();
    expect(ids).toHaveLength(3);
    expect(results.flatMap(({ reason }) => reason?.problems[0].code ?? [])).toEqual(Array(21).fill("LINK_USED"));
    await expect.poll(() => events.map(({ documentId }) => documentId).sort(), { timeout: 20_000 }).toEqual(ids);
    const about = { id: link.id, template: "contract", owner: "local", reference: "crew" };
    expect(events[0]).toEqual({ ...about, documentId: events[0].documentId });

    const open = await createLink(server, CONTRACT);
    await Promise.all(servers.map(({ stop }) => stop()));
    const catalog = await openCatalog(database);
    onTestFinished(catalog.close);
    // Each document has a second row for its data. Those who lost leave nothing behind.
    expect(await catalog.database.run((client) => client.document.count())).toBe(6);
    const { formLinks } = catalog;
    expect(await formLinks.presetOf(link.id)).toBeUndefined();
    expect(await formLinks.presetOf(open.id)).toMatchObject({ data: CONTRACT.data });
    await formLinks.sweep(new Date(Date.now() + 8 * DAY_MS));
    expect([await formLinks.presetOf(open.id), (await formLinks.find(open.id)).id]).toEqual([undefined, open.id]);
    await formLinks.sweep(new Date(Date.now() + 38 * DAY_MS));
    expect(await formLinks.find(open.id)).toBeUndefined();
  });
});

test("a link has its creator's rights and rate, and ends with its creator's key", async () => {
  const server = await hostServer({ ADMIN_KEY, MAX_REQUESTS_PER_MINUTE: "20" });
  await server.upload("contract", FILE);
  await server.upload("secret", FILE);
  const keyFor = async (name) =>
    (await server.docgate("keys", "create", "--name", name, "--template", "contract")).stdout.trim();
  const [office, shop] = [await keyFor("office"), await keyFor("shop")];
  const foreign = await refusal(createLink(server, { ...CONTRACT, template: "secret" }, office));
  expect(foreign.code).toBe("NOT_FOUND");

  const link = await createLink(server, { ...CONTRACT, uses: 5, options: { reference: "ada" } }, office);
  const { id } = await link.submit({ name: "Ada" }, "id");
  const seenBy = (key) => server.ask(`{ document(id: "${id}") { id } }`, {}, key);
  expect([await seenBy(office), await seenBy(shop)]).toEqual([{ id }, null]);
  expect(await server.ask(LIST, {}, shop)).toEqual({ nodes: [] });
  expect(await link.revoke(shop)).toBe(false);
  await server.ask('mutation { erase(reference: "ada") }', {}, shop);
  expect(await server.ask(LIST, {}, office)).toEqual({ nodes: [{ id: link.id, state: "OPEN" }] });
  expect(await server.ask("{ formLinks { nodes { ownerName } } }")).toEqual({ nodes: [{ ownerName: "office" }] });

  await server.docgate("keys", "revoke", "office");
  expect((await refusal(link.submit({ name: "Ada" }))).problems).toMatchObject([{ code: "LINK_REVOKED" }]);
  expect(await server.ask(LIST)).toEqual({ nodes: [{ id: link.id, state: "REVOKED" }] });

  const busy = await createLink(server, CONTRACT, shop);
  const results = await Promise.allSettled(Array.from({ length: 20 }, () => busy.form()));
  expect(results.find(({ reason }) => reason).reason.message).toContain("MAX_REQUESTS_PER_MINUTE is 20");
});

test("a token is in no log and not in the catalog", async () => {
  const server = await startServer({ ADMIN_KEY, LOG_LEVEL: "debug" });
  await server.upload("contract", FILE);
  const link = await createLink(server, CONTRACT);
  await fetch(link.url);
  await link.form();
  await refusal(link.submit({ salary: "1" }));
  await link.submit({ name: "Ada" });
  await refusal(link.form());
  await server.stop();

  const secret = link.token.slice(-20);
  expect(server.logs().map(({ principal }) => principal)).toContain(`form:${link.id}`);
  expect(server.output()).not.toContain(secret);
  const { DATA_DIR } = server.env;
  const stored = Buffer.concat(readdirSync(DATA_DIR).map((name) => readFileSync(join(DATA_DIR, name))));
  expect([stored.includes(link.id), stored.includes(secret)]).toEqual([true, false]);
});

test("a link works in a mounted server, whose app does not know its holder", async () => {
  const settings = { DATA_DIR: folderWith(), LOAD_EXAMPLES: false, WORKER_THREADS: 1, LOG_LEVEL: "silent" };
  const authenticate = ({ headers }) => (headers.authorization === "Bearer hr" ? { id: "1", role: "admin" } : null);
  const docgate = await createHandler({ settings, authenticate });
  afterFile(docgate.close);
  const server = serverClient({ ADMIN_KEY: "hr" });
  server.url = `${await serveOnLoopback(express().use("/docs", docgate))}/docs`;
  await server.upload("contract", FILE);
  const link = await createLink(server, CONTRACT);
  expect(link.url).toBe(`${server.url}/form#${link.token}`);
  expect((await fetch(link.url)).status).toBe(200);
  expect(await link.submit({ name: "Ada" }, "fileName")).toEqual({ fileName: "contract.docx" });
});
