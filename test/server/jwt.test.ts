import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { pino } from "pino";
import { afterAll, beforeAll, expect, test } from "vitest";
import { hostServer } from "../support/host-server.js";
import { docx } from "../support/word.js";

const VIEWER = "{ viewer { id role templates } }";
const UPLOAD =
  "mutation ($name: String!, $file: Base64!) { uploadTemplate(input: {name: $name, file: $file}) { name } }";
const ours = await generateKeyPair("ES256");
const theirs = await generateKeyPair("ES256");
const keySet = JSON.stringify({ keys: [{ ...(await exportJWK(ours.publicKey)), kid: "one" }] });
const now = Math.floor(Date.now() / 1000);
const CLAIMS = { iss: "https://login.example", aud: "docgate", sub: "user-1", exp: now + 3600 };

const sign = (claims, key = ours.privateKey, header = {}) =>
  new SignJWT({ ...CLAIMS, ...claims }).setProtectedHeader({ alg: "ES256", kid: "one", ...header }).sign(key);

let isProviderUp = false;
let fetches = 0;
const provider = createServer((_, response) => {
  fetches++;
  response.writeHead(isProviderUp ? 200 : 500).end(keySet);
});
let server;

beforeAll(async () => {
  await once(provider.listen(0, "127.0.0.1"), "listening");
  server = await hostServer({
    JWT_JWKS_URL: `http://127.0.0.1:${provider.address().port}/keys`,
    JWT_ISSUER: CLAIMS.iss,
    JWT_AUDIENCE: CLAIMS.aud,
    MAX_REQUESTS_PER_MINUTE: "8",
  });
});
afterAll(() => void provider.close());

test("a provider that is down is an outage, not a bad token", async () => {
  await expect(server.ask(VIEWER, {}, await sign())).rejects.toMatchObject({
    status: 503,
    code: "UNAVAILABLE",
    message: "The token cannot be checked: JWT_JWKS_URL did not answer with a key set.",
  });
  const token = await sign({ sub: "patient" });
  for (let count = 0; count < 5; count++) expect((await server.post(VIEWER, {}, token)).status).toBe(503);
  expect(fetches).toBe(1);
  isProviderUp = true;
  await expect.poll(async () => (await server.post(VIEWER, {}, token)).status, { interval: 250 }).toBe(200);
});

test.each([
  [{}, { id: "jwt:user-1", role: "GENERATE", templates: null }],
  [{ docgate_role: "admin" }, { id: "jwt:user-1", role: "ADMIN", templates: null }],
  [{ docgate_templates: ["letter"] }, { id: "jwt:user-1", role: "GENERATE", templates: ["letter"] }],
])("a token with %j is %j", async (claims, viewer) => {
  expect(await server.ask(VIEWER, {}, await sign(claims))).toEqual(viewer);
});

/** Also gives the warnings of its start. */
async function serverWith(settings) {
  const warnings = [];
  const log = pino({ level: "warn" }, { write: (line) => warnings.push(JSON.parse(line).msg) });
  return { ...(await hostServer({ ...server.env, ...settings }, log)), warnings };
}

test("the claims may have other names, and be texts or lists", async () => {
  const cognito = await serverWith({
    JWT_AUDIENCE_CLAIM: "client_id",
    JWT_ROLE_CLAIM: "realm.roles",
    JWT_TEMPLATES_CLAIM: "custom:templates",
  });
  const viewer = async (claims) =>
    cognito.ask(VIEWER, {}, await sign({ aud: undefined, client_id: "docgate", ...claims }));
  for (const templates of ["a b", "a, b", '["a","b"]', ["a", "b"]]) {
    expect(await viewer({ "custom:templates": templates })).toMatchObject({ role: "GENERATE", templates: ["a", "b"] });
  }
  expect(await viewer({ "custom:templates": "", docgate_role: "admin" })).toMatchObject({
    role: "GENERATE",
    templates: [],
  });
  expect(await viewer({ realm: { roles: ["staff", "admin"] }, client_id: ["x", "docgate"] })).toMatchObject({
    role: "ADMIN",
  });
  await expect(viewer({ realm: { roles: "sales admin" } })).rejects.toThrow('"realm.roles" claim');
  await expect(viewer({ aud: "docgate", client_id: "other" })).rejects.toThrow('"client_id" claim');
  expect(await viewer({})).toMatchObject({ role: "GENERATE", templates: null });
  expect(cognito.warnings).toEqual([
    'A token without the claim "custom:templates" may use every template. Set JWT_REQUIRE_TEMPLATES_CLAIM=true to give it none.',
  ]);
});

test("where the claim is required, an access token of Cognito may use only the templates of its groups", async () => {
  const cognito = await serverWith({
    JWT_AUDIENCE_CLAIM: "client_id",
    JWT_TEMPLATES_CLAIM: "cognito:groups",
    JWT_REQUIRE_TEMPLATES_CLAIM: "true",
  });
  const token = (claims) => sign({ aud: undefined, client_id: "docgate", token_use: "access", ...claims });
  const [admin, member, stranger] = await Promise.all(
    [{ docgate_role: "admin" }, { "cognito:groups": ["memo", "staff"] }, {}].map(token),
  );
  await cognito.ask(UPLOAD, { name: "memo", file: docx("Memo").toString("base64") }, admin);
  const count = async (key) => (await cognito.ask("{ templates { totalCount } }", {}, key)).totalCount;
  expect([await count(admin), await count(member), await count(stranger)]).toEqual([1, 1, 0]);
  await cognito.generate("memo", {}, { key: member });
  await expect(cognito.generate("memo", {}, { key: stranger })).rejects.toMatchObject({ code: "NOT_FOUND" });
  expect(await cognito.ask(VIEWER, {}, stranger)).toMatchObject({ role: "GENERATE", templates: [] });
  expect(cognito.warnings).toEqual([]);
});

const claim = (name) => `its "${name}" claim is missing or wrong`;
const SIGNATURE = "its signature does not match a key of JWT_JWKS_URL";

test.each([
  ["that has expired", sign({ exp: now - 60 }), "it has expired"],
  ["that never expires", sign({ exp: undefined }), claim("exp")],
  ["that is not valid yet", sign({ nbf: now + 3000 }), claim("nbf")],
  ["of another issuer", sign({ iss: "https://other.example" }), claim("iss")],
  ["for another audience", sign({ aud: "other" }), claim("aud")],
  ["of nobody", sign({ sub: "" }), claim("sub")],
  ["with an unknown role", sign({ docgate_role: "root" }), claim("docgate_role")],
  ["whose templates are no names", sign({ docgate_templates: 7 }), claim("docgate_templates")],
  ["of a confined admin", sign({ docgate_role: "admin", docgate_templates: [] }), claim("docgate_templates")],
  ["signed by another key", sign({}, theirs.privateKey), SIGNATURE],
  ["naming an unknown key", sign({}, theirs.privateKey, { kid: "two" }), SIGNATURE],
  ["signed with a shared secret", sign({}, Buffer.from(keySet), { alg: "HS256" }), SIGNATURE],
  ["that is not signed", new UnsecuredJWT(CLAIMS).encode(), SIGNATURE],
])("a token %s is refused", async (_, token, reason) => {
  const refusal = { status: 401, code: "UNAUTHENTICATED", message: `The token is refused: ${reason}.` };
  await expect(server.ask(VIEWER, {}, await token)).rejects.toMatchObject(refusal);
});

test("a document belongs to its token's subject", async () => {
  const [admin, owner, other] = await Promise.all([
    sign({ docgate_role: "admin" }),
    sign({ sub: "a" }),
    sign({ sub: "b" }),
  ]);
  await server.ask(UPLOAD, { name: "letter", file: docx("${name}").toString("base64") }, admin);
  const { id } = await server.generate("letter", { name: "x" }, { select: "id", key: owner });
  const find = (token) => server.ask("query ($id: ID!) { document(id: $id) { id } }", { id }, token);
  expect([await find(owner), await find(other)]).toEqual([{ id }, null]);
});

test("each credential has a rate of its own", async () => {
  const eager = await sign({ sub: "eager" });
  for (let count = 0; count < 8; count++) await server.ask(VIEWER, {}, eager);
  const response = await server.post(VIEWER, {}, eager);
  expect([response.status, (await response.json()).errors]).toEqual([
    429,
    [{ message: "Too many requests: MAX_REQUESTS_PER_MINUTE is 8.", extensions: { code: "LIMIT_EXCEEDED" } }],
  ]);
  expect(Number(response.headers.get("retry-after"))).toBeGreaterThan(0);
  expect(await server.ask(VIEWER, {}, await sign({ sub: "calm" }))).toMatchObject({ id: "jwt:calm" });
});

test("only a token that says so may sign", async () => {
  const file = Buffer.from(docx("Sealed")).toString("base64");
  await server.ask(UPLOAD, { name: "sealed", file }, await sign({ sub: "sealer", docgate_role: "admin" }));
  const refusal = async (claims) => {
    const options = { format: "PDF", pdf: { sign: true }, key: await sign({ sub: "signer", ...claims }) };
    return server.generate("sealed", {}, options).catch(({ message }) => message);
  };
  for (const docgate_sign of [undefined, false, "false"])
    expect(await refusal({ docgate_sign })).toContain("may not sign");
  for (const docgate_sign of [true, "true"]) expect(await refusal({ docgate_sign })).toContain("no key to sign with");
});
