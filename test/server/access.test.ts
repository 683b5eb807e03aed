import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import supertest from "supertest";
import { beforeAll, describe, expect, test } from "vitest";
import { docgate } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { openPost, refusal } from "../support/http.js";
import { docx } from "../support/word.js";

const VIEWER = "{ viewer { role templates } }";
const APP = "http://localhost:5173";
const NO_CREDENTIAL = refusal("UNAUTHENTICATED", 'Send a key or token as "Authorization: Bearer …".');
const post = (server, headers = {}) => supertest(server.url).post("/graphql").set(headers).send({ query: VIEWER });

describe("without credentials", () => {
  let server;
  beforeAll(async () => {
    server = await hostServer({ CORS_ORIGINS: APP });
  });

  test.each([
    [{}],
    [{ host: "localhost:8080" }],
    [{ host: "[::1]:4000" }],
    [{ host: "localhost:8080", origin: "http://localhost:8080" }],
    [{ origin: APP }],
  ])("a request with %j is an admin's", async (headers) => {
    await post(server, headers).expect(200, { data: { viewer: { role: "ADMIN", templates: null } } });
  });

  test.each(["docs.example", "localhost.example", "127.0.0.1.example:4000"])("the Host %s is refused", async (host) => {
    const message =
      "Without credentials, the server answers only to localhost. Set ADMIN_KEY to use another host name.";
    await post(server, { host }).expect(403, refusal("FORBIDDEN", message));
    await supertest(server.url).get("/").set({ host }).expect(403);
  });

  test.each(["https://docs.example", "http://localhost:1", "null"])("the Origin %s is refused", async (origin) => {
    const message = "Without credentials, the server refuses pages of other origins. Add this one to CORS_ORIGINS.";
    await post(server, { origin }).expect(403, refusal("FORBIDDEN", message));
  });

  test("a plain link or form cannot run a query", async () => {
    await supertest(server.url)
      .get("/graphql")
      .query({ query: VIEWER })
      .set("sec-fetch-site", "cross-site")
      .expect(403);
    await supertest(server.url)
      .post("/graphql")
      .type("text/plain")
      .send(JSON.stringify({ query: VIEWER }))
      .expect(415);
  });

  test("a HOST that is not loopback stops the start", async () => {
    expect(await docgate(["serve"], { env: { HOST: "0.0.0.0", PORT: "0" } })).toMatchObject({
      status: 1,
      stderr:
        "docgate: HOST 0.0.0.0 is not loopback, so the server needs credentials. " +
        'Set ADMIN_KEY, or run "docgate keys create --role admin".\n',
    });
  });

  test("a key takes effect on the running server, and revoking the last one leaves it closed", async () => {
    await server.upload("letter", docx("${name}"));
    await server.upload("secret", docx("${name}"));
    const created = await server.docgate("keys", "create", "--name", "shop", "--template", "letter");
    const key = created.stdout.trim();
    await post(server).expect(401, NO_CREDENTIAL);
    expect(await server.ask(VIEWER, {}, key)).toEqual({ role: "GENERATE", templates: ["letter"] });
    await server.generate("letter", { name: "x" }, { key });
    await expect(server.generate("secret", { name: "x" }, { key })).rejects.toMatchObject({ code: "NOT_FOUND" });
    const metrics = supertest(server.url).get("/metrics").auth(key, { type: "bearer" });
    await metrics.expect(403, refusal("FORBIDDEN", "Only an admin may read the metrics."));

    const stored = readdirSync(server.env.DATA_DIR).map((name) => readFileSync(join(server.env.DATA_DIR, name)));
    expect(Buffer.concat(stored).includes("shop")).toBe(true);
    expect(Buffer.concat(stored).includes(key)).toBe(false);

    expect(await server.docgate("keys", "revoke", "shop")).toMatchObject({ status: 0 });
    const revoked = { code: "UNAUTHENTICATED", message: "The key is unknown or revoked.", status: 401 };
    await expect(server.ask(VIEWER, {}, key)).rejects.toMatchObject(revoked);
    await server.restart();
    await post(server).expect(401, NO_CREDENTIAL);
  });
});

describe("with ADMIN_KEY", () => {
  const ADMIN_KEY = "an-admin-key-that-is-long-enough";
  const authorization = `bearer ${ADMIN_KEY}`;
  let server;
  beforeAll(async () => {
    server = await hostServer({ ADMIN_KEY, CORS_ORIGINS: APP });
    await server.upload("letter", docx("${name}"));
  });

  test.each(["/metrics", "/graphql?query={__schema{types{name}}}", "/GraphQL?query={__typename}"])(
    "%s needs it",
    async (path) => {
      const get = () => supertest(server.url).get(path);
      await get().expect(401, NO_CREDENTIAL).expect("www-authenticate", "Bearer");
      await get().set({ authorization }).expect(200);
    },
  );

  test.each(["/healthz", "/readyz", "/", "/graphql"])("a browser gets %s without it", async (path) => {
    await supertest(server.url).get(path).set({ accept: "text/html", host: "docs.example" }).expect(200);
  });

  test.each([`Bearer ${ADMIN_KEY}x`, "Bearer dg_unknown", "Bearer a.b.c", `Basic ${ADMIN_KEY}`, ADMIN_KEY])(
    "Authorization: %s is refused",
    (wrong) => post(server, { authorization: wrong }).expect(401),
  );

  test("a stranger is refused before sending a body", async () => {
    const { sending, answer } = openPost(server, { "content-length": 1000 });
    expect(await answer).toMatchObject({ status: 401, json: NO_CREDENTIAL });
    sending.destroy();
  });

  test("a link is built on the request's host, and needs no key", async () => {
    const query = 'mutation { generateLetter(data: {name: "x"}) { url } }';
    const { body } = await post(server, { authorization, host: "docs.example:81" }).send({ query });
    const url = new URL(body.data.generateLetter.url);
    expect(url.origin).toBe("http://docs.example:81");
    await supertest(server.url)
      .get(url.pathname + url.search)
      .expect(200);
    await post(server, { authorization, host: "docs.example/path" }).expect(400);
  });

  test("only listed origins may read an answer, a refusal included", async () => {
    const preflight = (origin) =>
      supertest(server.url)
        .options("/graphql")
        .set({ origin, "access-control-request-method": "POST", "access-control-request-headers": "authorization" });
    await preflight(APP)
      .expect(204)
      .expect("access-control-allow-origin", APP)
      .expect("access-control-allow-headers", "authorization");
    await post(server, { origin: APP }).expect(401).expect("access-control-allow-origin", APP);
    for (const response of [
      await preflight("https://docs.example"),
      await post(server, { origin: "null", authorization }),
    ]) {
      expect(response.headers).not.toHaveProperty("access-control-allow-origin");
    }
  });
});
