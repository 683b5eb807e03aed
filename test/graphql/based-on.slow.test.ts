import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { TemplateStore } from "../../src/catalog/templates/template-store.js";
import { refusal, startApi } from "../support/api.js";
import { onEachDatabase } from "../support/databases.js";
import { docx, table } from "../support/word.js";

const LETTER = docx("Dear ${customer},");

onEachDatabase("changes of a template that has changed", (emptyDatabase) => {
  let api;
  beforeAll(async () => (api = await startApi(await emptyDatabase())));
  afterAll(() => api.close());
  const read = (name, select) => api.ask(`{ template(name: "${name}") { ${select} } }`);
  const update = (input) =>
    api.ask("mutation($input: UpdateTemplateInput!) { updateTemplate(input: $input) { version } }", { input });
  const codeOf = async (call) => (await refusal(call)).code;

  it("takes one of two changes that are based on one version, and refuses every stale write", async () => {
    const name = "raced";
    await api.upload(name, LETTER, { basedOn: 0 });
    const both = await Promise.allSettled(["A", "B"].map((title) => update({ name, title, basedOn: 1 })));
    expect(both.map(({ value, reason }) => value?.version ?? reason.message).sort()).toEqual([
      2,
      'The template "raced" is at version 2, and this change is based on version 1.',
    ]);
    for (const stale of [
      () => api.upload(name, docx("${other}"), { basedOn: 1 }),
      () => api.upload(name, LETTER, { basedOn: 0, locale: "de" }),
      () => api.upload("unknown", LETTER, { basedOn: 1 }),
      () => api.ask('mutation { restoreTemplate(name: "raced", version: 1, basedOn: 1) { version } }'),
      () => api.ask('mutation { deleteTemplate(name: "raced", basedOn: 1) }'),
    ]) {
      expect(await codeOf(stale())).toBe("VERSION_CONFLICT");
    }
    expect(await api.ask('mutation { deleteTemplate(name: "raced", basedOn: 2) }')).toBe(true);
  });

  it("judges each locale by its own version, inside the write", async () => {
    const name = "variants";
    await api.upload(name, LETTER, { locale: "de" });
    await api.upload(name, LETTER, { locale: "fr", basedOn: 1 });
    expect(await update({ name, locale: "de", title: "Brief", basedOn: 1 })).toEqual({ version: 3 });

    const { add } = TemplateStore.prototype;
    vi.spyOn(TemplateStore.prototype, "add").mockImplementationOnce(async function (...args) {
      await this.delete(name, { locale: "fr" });
      return add.apply(this, args);
    });
    expect(await codeOf(update({ name, locale: "fr", title: "Lettre", basedOn: 2 }))).toBe("VERSION_CONFLICT");
    expect(await read(name, "locales")).toEqual({ locales: ["de"] });
  });

  it("keeps the title and description through a restore", async () => {
    await api.upload("restored", LETTER);
    await api.upload("restored", docx("Hello ${customer},"), { title: "Letter", description: "For customers" });
    expect(
      await api.ask(
        'mutation { restoreTemplate(name: "restored", version: 1, basedOn: 2) { version title description } }',
      ),
    ).toEqual({ version: 3, title: "Letter", description: "For customers" });
  });

  it("lays the inherited settings that still fit over fallbackFields", async () => {
    const fields = ["name_buyer", "gone"].map((path) => ({ path, label: "Kept" }));
    await api.upload("converted", docx("${name_buyer} ${gone}"), { fields });
    const fallbackFields = [{ path: "name_buyer", kind: "TEXT", label: "Lost" }];
    const file = docx(table(["${name_buyer}"]));
    expect(await codeOf(api.upload("converted", file, { fields, fallbackFields }))).toBe("INVALID_TEMPLATE");
    await api.upload("converted", file, { fallbackFields, allowBreaking: true });
    expect(await read("converted", "fields { path label }")).toEqual({
      fields: [{ path: "name_buyer", label: "Kept" }],
    });
  });
});
