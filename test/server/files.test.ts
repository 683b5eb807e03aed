import supertest from "supertest";
import { beforeAll, expect, test } from "vitest";
import { hostServer } from "../support/host-server.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";

const ADMIN_KEY = "admin-key-for-the-file-routes";
let server, shopKey;
const post = (path, data, key = ADMIN_KEY) =>
  supertest(server.url).post(`/templates/${path}`).auth(key, { type: "bearer" }).send(data);

beforeAll(async () => {
  server = await hostServer({ ADMIN_KEY, MAX_REQUEST_BYTES: "64KB", MAX_LOOP_TURNS: "50" });
  await server.upload(
    "invoice",
    docx('${to.name} owes ${total?string("0.00")}<#list lines![] as line>${line}</#list>'),
  );
  await server.upload("secret", docx("${wage}"));
  shopKey = /dg_\S+/.exec(
    (await server.docgate("keys", "create", "--name", "shop", "--role", "generate", "--template", "invoice")).stdout,
  )[0];
});

test("one call gives the file, and stores nothing", async () => {
  const { body, headers } = await post(
    "invoice.docx?locale=de&fileName=Offer&ignoreUnknown=true&timeZone=",
    { to: { name: "Ada" }, total: 1.5, id: 1 },
    shopKey,
  )
    .responseType("blob")
    .expect(200);
  expect([readResult(body).text, headers["content-disposition"]]).toEqual([
    "Ada owes 1,50",
    'attachment; filename="Offer.docx"',
  ]);
  expect(await server.ask("{ documents { totalCount } }")).toEqual({ totalCount: 0 });
});

test("one call takes a label, the time and the body's encoding", async () => {
  await server.upload("dated", docx('${name} ${.now?string("yyyy")}'), { label: "first" });
  await server.upload("dated", docx("${name}"));
  const data = Buffer.from('{"name": "Ayd\xfdn"}', "latin1");
  const { body } = await supertest(server.url)
    .post("/templates/dated.docx?label=first&now=1999-05-01T10:00Z&encoding=windows-1254")
    .auth(ADMIN_KEY, { type: "bearer" })
    .type("json")
    .serialize((bytes) => bytes)
    .send(data)
    .responseType("blob")
    .expect(200);
  expect(readResult(body).text).toBe("Aydın 1999");
  await server.ask('mutation { deleteTemplate(name: "dated") }');
});

test("one call gives a PDF, from the engine that it names", async () => {
  const { body } = await post("invoice.pdf?pdf.engine=BUILT_IN", { to: { name: "Ada" }, total: 1 })
    .responseType("blob")
    .expect("content-type", "application/pdf");
  expect(body.toString("latin1")).toContain("/Producer(docgate)");
});

test("warnings come in headers", async () => {
  const data = { to: { name: "Ada" }, total: "1.250" };
  const { warnings } = await server.generate("invoice", data, {
    select: "warnings { code message path }",
    locale: "de",
  });
  const { headers } = await post("invoice.docx?locale=de", data).expect(200).expect("docgate-warning-count", "1");
  expect(JSON.parse(headers["docgate-warnings"])).toEqual(warnings);
});

test.each([
  ["invoice.docx", { to: {}, total: 1 }, 422, "INVALID_DATA", "to.name"],
  ["invoice.docx?lokale=de", {}, 422, "INVALID_DATA", "?lokale"],
  ["invoice.docx?version=new", {}, 422, "INVALID_DATA", "?version"],
  ["invoice.pdf?pdf.engine=word", {}, 422, "INVALID_DATA", "?pdf.engine"],
  ["invoice.xlsx", {}, 422, "UNSUPPORTED_FORMAT", undefined],
  ["invoice.docx?version=9", {}, 404, "NOT_FOUND", undefined],
  ["invoice", {}, 404, "NOT_FOUND", undefined],
  ["secret.docx", { wage: 1 }, 404, "NOT_FOUND", undefined],
  ["invoice.docx", { to: { name: "x".repeat(70_000) } }, 413, "LIMIT_EXCEEDED", undefined],
  ["invoice.docx", { to: { name: "x" }, total: 1, lines: Array(60).fill("x") }, 413, "LIMIT_EXCEEDED", undefined],
])("%s fails as a problem (%#)", async (path, data, status, code, place) => {
  const { body } = await post(path, data, shopKey).expect(status).expect("content-type", "application/problem+json");
  expect([body.status, body.code, body.problems[0].path]).toEqual([status, code, place]);
});

test("both routes need a credential", async () => {
  await post("invoice.docx", {}, "wrong").expect(401);
  await supertest(server.url).get("/openapi.json").expect(401);
});

test("OpenAPI describes the caller's templates with their JSON Schema", async () => {
  const { body, text } = await supertest(server.url).get("/openapi.json").auth(shopKey, { type: "bearer" }).expect(200);
  const resolve = (reference) =>
    reference
      .split("/")
      .slice(1)
      .reduce((holder, key) => holder[key], body);
  for (const [, reference] of text.matchAll(/"\$ref":"([^"]+)"/g)) expect(resolve(reference)).toBeDefined();
  const { jsonSchema } = await server.ask('{ template(name: "invoice") { jsonSchema } }');
  const { schema } = body.paths["/templates/invoice.docx"].post.requestBody.content["application/json"];
  expect(resolve(schema.$ref)).toEqual(jsonSchema);
  expect([body.servers, /secret|xlsx/.test(text)]).toEqual([[{ url: server.url }], false]);
});
