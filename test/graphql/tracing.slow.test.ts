import { afterAll, beforeAll, expect, it } from "vitest";
import { refusal, startApi } from "../support/api.js";
import { onEachDatabase } from "../support/databases.js";
import { docx } from "../support/word.js";

const START = `mutation ($records: [JSON!], $options: GenerateOptions) {
  startBatch(template: "note", records: $records, options: $options) { id reference ownerId warnings { code } } }`;
const ERASE = "mutation ($reference: String!, $all: Boolean) { erase(reference: $reference, allOwners: $all) }";
const DAY_SECONDS = 86_400;

onEachDatabase("tracing", (emptyDatabase) => {
  let api, ada, bob;
  const make = (client, options, data = { name: "Ada" }) => client.generate("note", data, options, "id expiresAt");
  const start = (client, options, count = 1) =>
    client.ask(START, { records: Array(count).fill({ name: "Ada" }), options });
  const under = async (client, list, reference, select = "id") =>
    (await client.ask(`query ($r: String) { ${list}(reference: $r) { nodes { ${select} } } }`, { r: reference })).nodes;
  const batch = (id, select) => api.ask(`{ batch(id: "${id}") { ${select} } }`);
  const rows = (table, where) => api.catalog.database.run((client) => client[table].count({ where }));
  const secondsLeft = ({ expiresAt }) => (new Date(expiresAt).getTime() - Date.now()) / 1000;

  beforeAll(async () => {
    api = await startApi(await emptyDatabase(), { batches: {}, longestKeepMs: DAY_SECONDS * 1000 });
    await api.upload("note", docx("${name}"));
    await api.upload("clock", docx('${.now?string("yyyy-MM-dd HH:mm")}'));
    ada = api.as({ id: "ada", role: "generate" });
    bob = api.as({ id: "bob", role: "generate" });
  });
  afterAll(() => api.close());

  it("finds documents and batches by exactly their reference, and by their owner", async () => {
    const reference = "Jörg's 50%_";
    const [document, started] = [await make(ada, { reference }), await start(ada, { reference })];
    for (const other of [`${reference}2`, reference.toUpperCase(), undefined]) await make(ada, { reference: other });
    const about = { reference, ownerId: "ada" };
    for (const client of [ada, api]) {
      expect(await under(client, "documents", reference, "id reference ownerId")).toEqual([
        { id: document.id, ...about },
      ]);
      expect(await under(client, "batches", reference, "id reference ownerId")).toEqual([{ id: started.id, ...about }]);
    }
    expect([await under(bob, "documents", reference), await under(bob, "batches", reference)]).toEqual([[], []]);
  });

  it.each(["", "a\0", "\ud83d", "x".repeat(201)])(
    "refuses a reference that could not be found again (%#)",
    async (reference) => {
      const calls = [
        () => make(ada, { reference }),
        () => start(ada, { reference }),
        () => under(ada, "documents", reference),
        () => ada.ask(ERASE, { reference }),
      ];
      for (const call of calls)
        expect((await refusal(call())).message).toContain("A reference has 1 to 200 characters");
    },
  );

  it("takes `now` as an instant, or as a time in the document's zone", async () => {
    const timeZone = "Asia/Tokyo";
    expect(await api.text("clock", {}, { now: "2020-02-29T23:30:00Z", timeZone })).toBe("2020-03-01 08:30");
    expect(await api.text("clock", {}, { now: "2020-02-29T23:30", timeZone })).toBe("2020-02-29 23:30");
    for (const now of ["yesterday", "14:30", "2021-02-29T10:00Z", ""]) {
      expect(await refusal(api.text("clock", {}, { now }))).toMatchObject({ problems: [{ path: "options.now" }] });
    }
  });

  it("keeps data only on request, for the owner and admins, and deletes it with its document", async () => {
    const data = { name: "Ada" };
    const options = { reference: "kept", locale: "de", now: "2020-01-01T01:00+01:00", keepSeconds: 60 };
    await ada.generate("note", data, { ...options, keepData: true }, "size");
    const [{ id, request }] = await under(ada, "documents", "kept", "id request { data options }");
    const used = { version: 1, now: "2020-01-01T00:00:00.000Z" };
    expect(request).toEqual({ data, options: { reference: "kept", locale: "de", ignoreUnknown: false, ...used } });
    const read = (client, wanted) => client.ask(`{ document(id: "${wanted}") { request { data } } }`);
    expect([await read(api, id), await read(bob, id)]).toEqual([{ request: { data } }, null]);
    expect(await read(ada, (await make(ada, {})).id)).toEqual({ request: null });
    await ada.ask(`mutation { deleteDocument(id: "${id}") }`);
    expect(await rows("document", { reference: "kept" })).toBe(0);
  });

  it("says that a batch keeps no data", async () => {
    expect((await start(ada, { keepData: true })).warnings).toEqual([{ code: "DATA_NOT_KEPT" }]);
  });

  it("keeps a document, its data and a batch for keepSeconds, within the limit", async () => {
    const options = { reference: "long", keepSeconds: DAY_SECONDS };
    expect(secondsLeft(await make(ada, { ...options, keepData: true }))).toBeCloseTo(DAY_SECONDS, -2);
    const { id } = await start(ada, options);
    await expect.poll(async () => (await batch(id, "state")).state).toBe("DONE");
    expect(secondsLeft(await batch(id, "expiresAt"))).toBeCloseTo(DAY_SECONDS, -2);
    for (const [days, left] of [
      [0.9, 2],
      [1.1, 0],
    ]) {
      while (await api.catalog.documents.sweep(new Date(Date.now() + days * DAY_SECONDS * 1000)));
      expect(await rows("document", { reference: "long" })).toBe(left);
    }
    for (const keepSeconds of [0, -1, DAY_SECONDS + 1]) {
      for (const call of [make, start]) {
        expect((await refusal(call(ada, { keepSeconds }))).message).toContain("MAX_KEEP_SECONDS, which is 86400");
      }
    }
  });

  it("lists a deleted template's documents with their data", async () => {
    await api.upload("gone", docx("${name}"));
    await ada.generate("gone", { name: "Ada" }, { reference: "orphan", keepData: true }, "id");
    await api.remove("gone");
    expect(await under(ada, "documents", "orphan", "templateName request { data }")).toEqual([
      { templateName: "gone", request: { data: { name: "Ada" } } },
    ]);
  });

  it("erases the caller's own, and for an admin who asks, everyone's", async () => {
    const reference = "person";
    // Data of this size takes several rows.
    await make(ada, { reference, keepData: true, ignoreUnknown: true }, { name: "Ada", more: "x".repeat(1_100_000) });
    const { id } = await start(ada, { reference }, 5000);
    const [bobs, other] = [await make(bob, { reference }), await make(ada, { reference: "other" })];
    expect(await rows("documentChunk")).toBe(1);

    expect(await api.ask(ERASE, { reference })).toBe(0);
    expect(await refusal(ada.ask(ERASE, { reference, all: true }))).toMatchObject({ code: "FORBIDDEN" });
    const withoutTemplates = api.as({ id: "ada", role: "generate", templates: [] });
    expect([await withoutTemplates.ask(ERASE, { reference }), await ada.ask(ERASE, { reference })]).toEqual([2, 0]);
    expect([await rows("document", { reference }), await rows("documentChunk")]).toEqual([1, 0]);
    expect([await rows("batch", { id }), await rows("batchRecords", { batchId: id })]).toEqual([0, 0]);
    expect(await under(api, "documents", reference)).toEqual([{ id: bobs.id }]);

    expect(await api.ask(ERASE, { reference, all: true })).toBe(1);
    expect(await under(api, "documents", "other")).toEqual([{ id: other.id }]);
  });

  it("deletes a batch only for whoever may list it", async () => {
    const { id } = await start(ada, {});
    const outcomes = [];
    for (const client of [bob, api.as({ id: "ada", role: "generate", templates: [] }), ada, ada])
      outcomes.push(await client.ask(`mutation { deleteBatch(id: "${id}") }`));
    expect(outcomes).toEqual([false, false, true, false]);
    expect(await batch(id, "id")).toBeNull();
    expect(api.errors).toEqual([]);
  });
});
