import { getIntrospectionQuery } from "graphql";
import supertest from "supertest";
import { beforeAll, describe, expect, test } from "vitest";
import { refusal } from "../support/api.js";
import { createExpiredLink, createLink } from "../support/form-links.js";
import { hostServer } from "../support/host-server.js";
import { bytesOf } from "../support/loopback-server.js";
import { readResult } from "../support/read-result.js";
import { docx } from "../support/word.js";

const ADMIN_KEY = "an-admin-key-that-is-long-enough";
const CONTRACT = { template: "contract", data: { salary: "40417" }, editable: ["employee"] };
const ADA = { employee: { name: "Ada" } };
const SUBMIT = "mutation ($data: JSON!) { submitForm(data: $data) { id } }";
const textOf = ({ base64 }) => readResult(Buffer.from(base64, "base64")).text;
const ended = (code) => ({ code: "UNAUTHENTICATED", problems: [{ code }] });

describe("a form link", () => {
  let server;
  const create = (input) => createLink(server, { ...CONTRACT, ...input });
  const withKey = (token, key, query, variables) =>
    supertest(server.url)
      .post("/graphql")
      .set({ authorization: `Bearer ${token}`, "idempotency-key": key })
      .send({ query, variables });

  beforeAll(async () => {
    server = await hostServer({ ADMIN_KEY, MAX_FORM_REQUESTS_PER_MINUTE: "30" });
    await server.upload("contract", docx("${employee.name} earns ${salary}"), { title: "Your contract" });
    const overtime = "<#if hours gt 50>${salary / 0}</#if>";
    const file = docx(
      overtime,
      "<#list rates as k, v>${k}</#list> ${rates[grade]} ${salary / hours} ${remark} <#if hours == 7>${reason + salary}</#if>",
    );
    await server.upload("shift", file);
  });

  test("shows its own fields, makes one document for its creator, and is then used", async () => {
    const link = await create({ data: { salary: "40417", employee: { name: "A." } }, options: { reference: "ada" } });
    expect(link.url).toBe(`${server.url}/form#${link.token}`);
    expect(await link.form("title values fields { path locations }")).toEqual({
      title: "Your contract",
      values: { employee: { name: "A." } },
      fields: ["employee", "employee.name"].map((path) => ({ path, locations: [] })),
    });
    const sent = await link.submit(ADA, "id url");
    expect(readResult(await bytesOf(fetch(sent.url))).text).toBe("Ada earns 40417");
    expect(await server.ask('{ documents(reference: "ada") { nodes { id ownerId request { data } } } }')).toEqual({
      nodes: [{ id: sent.id, ownerId: "admin-key", request: { data: { ...ADA, salary: "40417" } } }],
    });
    expect(await refusal(link.submit(ADA))).toMatchObject({ ...ended("LINK_USED"), status: 401 });
    expect(await refusal(link.form())).toMatchObject(ended("LINK_USED"));
    expect(await link.revoke()).toBe(false);

    const listed = await server.ask(
      '{ formLinks(reference: "ada") { nodes { id state usesLeft createdAt expiresAt } } }',
    );
    expect(listed.nodes).toMatchObject([{ id: link.id, state: "USED", usesLeft: 0 }]);
    const [{ createdAt, expiresAt }] = listed.nodes;
    expect((Date.parse(expiresAt) - Date.parse(createdAt)) / 86_400_000).toBeCloseTo(7);
  });

  test("is not used up by a submission that fails", async () => {
    const link = await create({ options: { ignoreUnknown: true } });
    const locked = await refusal(link.submit({ ...ADA, salary: "150" }));
    expect(locked).toMatchObject({ code: "INVALID_DATA", problems: [{ code: "NOT_EDITABLE", path: "salary" }] });
    expect((await refusal(link.submit({}))).problems).toMatchObject([{ code: "REQUIRED", path: "employee" }]);
    expect((await refusal(link.submit({ employee: { name: [] } }))).problems).toEqual([
      { code: "WRONG_TYPE", path: "employee.name", message: "Expected text, not a list." },
    ]);
    expect(textOf(await link.submit(ADA))).toBe("Ada earns 40417");
  });

  test("stays with the version that it was made for, and goes with its template", async () => {
    await server.upload("offer", docx("${employee.name}"));
    const link = await create({ template: "offer", data: {}, uses: 2 });
    await server.upload("offer", docx("${employee.name} ${employee.bonus!}"));
    const bonus = await refusal(link.submit({ employee: { name: "Ada", bonus: "9" } }));
    expect(bonus.problems).toMatchObject([{ code: "NOT_EDITABLE" }]);
    expect(textOf(await link.submit(ADA))).toBe("Ada");
    await server.ask('mutation { deleteTemplate(name: "offer") }');
    expect(await refusal(link.form())).toMatchObject(ended("LINK_UNKNOWN"));
  });

  test.each([
    [{ editable: [] }, "editable", "Name at least one field."],
    [{ editable: ["Employee"] }, "editable[0]", 'The template has no field "Employee". Did you mean "employee"?'],
    [{ editable: ["employee[0].name"] }, "editable[0]", /whole/],
    [{ data: {} }, "salary", "A value is required."],
    [{ data: { salary: "1", employee: { name: [] } } }, "employee.name", "Expected text, not a list."],
    [{ data: { salary: "1", salery: "2" } }, "salery", /no such field/],
    [{ uses: 0 }, "uses", "Expected at least 1, not 0."],
    [{ expiresAt: "2020-01-01T00:00:00Z" }, "expiresAt", "This time is past."],
    [{ expiresAt: "soon" }, "expiresAt", /not a date/],
    [{ options: { keepSeconds: 999_999_999 } }, "options.keepSeconds", /MAX_KEEP_SECONDS/],
  ])("is not made with %j", async (input, path, message) => {
    const { code, problems } = await refusal(create(input));
    expect([code, problems.map((problem) => problem.path)]).toEqual(["INVALID_DATA", [path]]);
    expect(problems[0].message).toMatch(message);
  });

  describe("tells nothing of what is locked", () => {
    const SHIFT = {
      template: "shift",
      data: { salary: 40417, grade: "G40417", remark: "" },
      editable: ["hours", "rates", "reason"],
      options: { fileName: "${salary}" },
    };
    const rates = { G40417: "1" };
    const CANNOT = { code: "CANNOT_BE_MADE", message: expect.stringContaining("cannot be made from these answers") };

    test.each([
      [{ hours: 60, rates }, CANNOT],
      [
        { hours: 8, rates: { other: "1" } },
        { code: "INCOMPLETE", path: "rates" },
      ],
      [
        { hours: 7, rates },
        { code: "REQUIRED", path: "reason", message: "A value is required." },
      ],
      [{ hours: 0, rates }, {}],
    ])("when %j fail", async (data, problem) => {
      const told = await refusal(server.generate("shift", { ...SHIFT.data, ...data }));
      expect(told.message).toMatch(/40417|salary/);
      const { token } = await create({ ...SHIFT, showDocument: false });
      const answer = await (await server.post(SUBMIT, { data }, token)).json();
      expect(answer.errors[0].extensions.problems).toMatchObject([problem]);
      expect(JSON.stringify(answer)).not.toMatch(/40417|salary|grade|remark/);
    });

    test("when the document is not shown", async () => {
      const link = await create({ ...SHIFT, showDocument: false, options: { ...SHIFT.options, reference: "hidden" } });
      const form = await link.form("values fields { path label default suggestions usedWhen { path values } }");
      expect(JSON.stringify(form)).not.toMatch(/40417|salary|grade|remark/);
      expect(await link.submit({ hours: 8, rates }, "fileName url warnings { message }")).toBeNull();
      expect(await server.ask('{ documents(reference: "hidden") { nodes { fileName warnings { path } } } }')).toEqual({
        nodes: [{ fileName: "40417.docx", warnings: [{ path: "remark" }] }],
      });
    });

    test("in the warnings of a document that is shown", async () => {
      const link = await create(SHIFT);
      expect(await link.submit({ hours: 8, rates }, "warnings { path }")).toEqual({ warnings: [] });
    });
  });

  test("allows nothing else, and is not used up by asking", async () => {
    const link = await create();
    const submitting = (select) => `mutation { submitForm(data: { employee: { name: "Ada" } }) { ${select} } }`;
    const schema = await server.ask("{ __schema { queryType { fields { name } } mutationType { fields { name } } } }");
    const operations = [
      ...schema.queryType.fields.map(({ name }) => `{ ${name} }`),
      ...schema.mutationType.fields.map(({ name }) => `mutation { ${name} }`),
    ].filter((query) => !/ (form|submitForm) /.test(query));
    expect(operations).toContain("mutation { generateContract }");
    const others = [
      getIntrospectionQuery(),
      "{ form: viewer { id } }",
      "{ ...on Query { ...More } } fragment More on Query { documents { totalCount } }",
      "mutation { a: submitForm(data: {}) { id } b: submitForm(data: {}) { id } }",
      ...["request { data }", "template { name }", "reference", "ownerId", "ownerName"].map(submitting),
    ];
    for (const query of operations) {
      expect(await refusal((await create()).ask(query)), query).toMatchObject({ code: "FORBIDDEN" });
    }
    for (const query of others) expect(await refusal(link.ask(query)), query).toMatchObject({ code: "FORBIDDEN" });

    const headers = { authorization: `Bearer ${link.token}` };
    for (const path of ["/metrics", "/openapi.json"]) await supertest(server.url).get(path).set(headers).expect(403);
    const data = { ...ADA, salary: "150" };
    await supertest(server.url).post("/templates/contract.docx").set(headers).send(data).expect(403);
    expect(textOf(await link.submit(ADA))).toBe("Ada earns 40417");
    expect(await refusal(server.ask("{ form { title } }"))).toMatchObject({ code: "FORBIDDEN" });
  });

  test("ends when it is revoked or expires, and a changed token is unknown", async () => {
    const link = await create();
    const short = await refusal(server.ask("{ form { title } }", {}, link.token.slice(0, -1)));
    expect(short).toMatchObject(ended("LINK_UNKNOWN"));
    expect([await link.revoke(), await link.revoke()]).toEqual([true, false]);
    expect(await refusal(link.submit(ADA))).toMatchObject(ended("LINK_REVOKED"));

    const old = await createExpiredLink(server, CONTRACT);
    expect(await refusal(old.form())).toMatchObject(ended("LINK_EXPIRED"));
    expect(await refusal(old.submit(ADA))).toMatchObject(ended("LINK_EXPIRED"));
  });

  test("has a rate limit of its own", async () => {
    const [link, other] = [await create(), await create()];
    const responses = await Promise.all(
      Array.from({ length: 31 }, () => server.post("{ form { title } }", {}, link.token)),
    );
    const refused = responses.filter(({ status }) => status === 429);
    expect(refused.map(({ headers }) => Number(headers.get("retry-after")) > 0)).toEqual([true]);
    expect(await other.form()).toEqual({ values: {} });
  });

  test("answers the retry of its last use, until its reference is erased", async () => {
    const link = await create({ options: { reference: "retry" } });
    const failed = await withKey(link.token, "one", SUBMIT, { data: {} });
    expect(failed.body.errors[0].extensions.code).toBe("INVALID_DATA");
    const first = await withKey(link.token, "one", SUBMIT, { data: ADA }).expect(200);
    await withKey(link.token, "one", SUBMIT, { data: ADA }).expect(200, first.body);
    const second = await withKey(link.token, "two", SUBMIT, { data: ADA });
    expect(second.body.errors[0].extensions).toMatchObject(ended("LINK_USED"));

    const kept = await create({ options: { reference: "other" } });
    expect(await server.ask('mutation { erase(reference: "retry") }')).toBe(1);
    await withKey(link.token, "one", SUBMIT, { data: ADA }).expect(401);
    expect(await server.ask('{ formLinks(reference: "retry") { totalCount } }')).toEqual({ totalCount: 0 });
    expect(await kept.form()).toEqual({ values: {} });
  });

  test("is not made under an Idempotency-Key, which would store its token", async () => {
    const query = "mutation ($input: FormLinkInput!) { createFormLink(input: $input) { token } }";
    const { body } = await withKey(ADMIN_KEY, "make", query, { input: CONTRACT });
    expect(body.errors[0].extensions.problems).toMatchObject([{ path: "Idempotency-Key" }]);
  });

  test("opens a page that needs no key, sends no referrer and may not be framed", async () => {
    await supertest(server.url)
      .get("/form")
      .expect(200)
      .expect("referrer-policy", "no-referrer")
      .expect("x-frame-options", "DENY")
      .expect("content-security-policy", /frame-ancestors 'none'/);
  });
});
