import { setTimeout } from "node:timers/promises";
import { afterAll, beforeAll, expect, it } from "vitest";
import { refusal, startApi } from "../support/api.js";
import { onEachDatabase } from "../support/databases.js";
import { docx } from "../support/word.js";

const PAGE_INFO = "pageInfo { hasNextPage hasPreviousPage startCursor endCursor }";
const START =
  "mutation ($template: String!, $records: [JSON!]) { startBatch(template: $template, records: $records) { id } }";

onEachDatabase("history", (emptyDatabase) => {
  let api, ada, adaConfined, bob;
  const ids = async (client, list) => (await client.ask(`{ ${list} { nodes { id } } }`)).nodes.map(({ id }) => id);
  const make = {
    documents: (client, template) => client.generate(template, { no: 1 }, {}, "id"),
    batches: (client, template) => client.ask(START, { template, records: [{ no: 1 }] }),
  };

  beforeAll(async () => {
    api = await startApi(await emptyDatabase(), { batches: {} });
    for (const name of ["invoice", "secret"]) await api.upload(name, docx("${no}"));
    ada = api.as({ id: "ada", role: "generate" });
    adaConfined = api.as({ id: "ada", role: "generate", templates: ["invoice"] });
    bob = api.as({ id: "bob", role: "generate" });
  });
  afterAll(() => api.close());

  it.each(["documents", "batches"])("lists %s newest first, by owner and allowed template", async (list) => {
    const made = [];
    for (const [client, template] of [
      [ada, "invoice"],
      [ada, "secret"],
      [bob, "invoice"],
    ]) {
      made.unshift((await make[list](client, template)).id);
      await setTimeout(2);
    }
    const [bobs, secret, invoice] = made;
    expect(await ids(api, list)).toEqual(made);
    expect(await ids(ada, list)).toEqual([secret, invoice]);
    expect(await ids(adaConfined, list)).toEqual([invoice]);
    expect(await ids(adaConfined, `${list}(template: "secret")`)).toEqual([]);
    expect(await ids(api, `${list}(template: "invoice")`)).toEqual([bobs, invoice]);
    expect(await ids(api, `${list}(template: "\\u0000")`)).toEqual([]);
    expect(await api.ask(`{ ${list}(first: 1, after: "${bobs}") { totalCount ${PAGE_INFO} } }`)).toEqual({
      totalCount: 3,
      pageInfo: { hasNextPage: true, hasPreviousPage: true, startCursor: secret, endCursor: secret },
    });
    expect(await refusal(ids(api, `${list}(after: "x")`))).toMatchObject({ problems: [{ path: "after" }] });
  });

  it.each([
    ["document", "documents"],
    ["batch", "batches"],
  ])("finds a %s by its id only for whoever may list it", async (one, list) => {
    const link = async (client, { id }) => (await client.ask(`{ ${one}(id: "${id}") { url } }`))?.url;
    const [lost, kept] = [await make[list](ada, "secret"), await make[list](ada, "invoice")];
    for (const made of [lost, kept]) await expect.poll(() => link(ada, made)).toContain(made.id);
    expect([await link(adaConfined, lost), await link(bob, lost)]).toEqual([undefined, undefined]);
    expect(await link(adaConfined, kept)).toContain(kept.id);
    expect(await link(api, lost)).toContain(lost.id);
  });

  it("deletes a document only for whoever may list it", async () => {
    const { id, createdAt } = await ada.generate("secret", { no: 1 }, {}, "id createdAt");
    expect(await ada.ask(`{ document(id: "${id}") { createdAt } }`)).toEqual({ createdAt });
    const outcomes = [];
    for (const client of [bob, adaConfined, ada, ada])
      outcomes.push(await client.ask(`mutation { deleteDocument(id: "${id}") }`));
    expect(outcomes).toEqual([false, false, true, false]);
    expect(await ada.ask(`{ document(id: "${id}") { id } }`)).toBeNull();
  });

  it("cancels a running batch only for whoever may list it, and drops its work", async () => {
    const { id } = await ada.ask(START, { template: "secret", records: Array(50_000).fill({ no: 1 }) });
    await expect.poll(async () => (await ada.ask(`{ batch(id: "${id}") { done } }`)).done).toBeGreaterThan(0);
    const cancel = (client) => client.ask(`mutation { cancelBatch(id: "${id}") { state url problems { code } } }`);
    for (const client of [bob, adaConfined]) expect(await refusal(cancel(client))).toMatchObject({ code: "NOT_FOUND" });
    const cancelled = { state: "FAILED", url: null, problems: [{ code: "CANCELLED" }] };
    expect(await cancel(ada)).toEqual(cancelled);
    await setTimeout(300);
    expect(await cancel(ada)).toEqual(cancelled);
    expect(await api.catalog.database.run((db) => db.batchPiece.count({ where: { batchId: id } }))).toBe(0);
    expect(api.errors).toEqual([]);
  });

  it("deletes one locale, unless it is included", async () => {
    const remove = (locale) => api.ask(`mutation { deleteTemplate(name: "terms", locale: "${locale}") }`);
    for (const locale of [undefined, "fr", "de", "de-CH"])
      await api.upload("terms", docx(`Terms ${locale}`), { locale });
    await api.upload("offer", docx('<#include "terms">'), { locale: "fr" });
    expect([await remove("de-ch"), await remove("de-CH"), await remove("it")]).toEqual([true, false, false]);
    expect(await api.text("terms", {}, { locale: "de-CH" })).toBe("Terms de");
    expect(await refusal(remove("fr"))).toMatchObject({ code: "BREAKING_CHANGE" });
    await api.remove("offer");
    expect([await remove(""), await remove("de")]).toEqual([true, true]);
    expect(await api.text("terms", {})).toBe("Terms fr");
    expect((await api.upload("terms", docx("New"), { locale: "fr" })).version).toBe(3);
    expect([await remove("fr"), await api.ask('{ template(name: "terms") { name } }')]).toEqual([true, null]);
  });
});
