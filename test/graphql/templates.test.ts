import { createHash, randomBytes } from "node:crypto";
import { afterAll, beforeAll, expect, it } from "vitest";
import { refusal, startApi } from "../support/api.js";
import { onEachDatabase } from "../support/databases.js";
import { box, docx, docxWith, p, table } from "../support/word.js";

const RESTORE = `mutation($name: String!, $version: Int!, $allowBreaking: Boolean) {
  restoreTemplate(name: $name, version: $version, allowBreaking: $allowBreaking) { version } }`;
const UPDATE = `mutation($input: UpdateTemplateInput!) { updateTemplate(input: $input) {
  version description fields { path kind label } } }`;
const CHECK = `query($input: UploadTemplateInput!, $drafts: [UploadTemplateInput!]) {
  checkTemplate(input: $input, drafts: $drafts) {
    faults { code } warnings { code } breakingChanges { code path } fields { path } unchanged } }`;
const PAGE = `query($first: Int, $after: String, $search: String) {
  templates(first: $first, after: $after, search: $search) { nodes { name } totalCount pageInfo { hasNextPage endCursor } } }`;

const brief = ({ code, problems }) => [
  code,
  ...problems.map((problem) => `${problem.code} ${problem.path ?? ""}`.trim()),
];
const input = (name, file) => ({ name, file: file.toString("base64") });

onEachDatabase("templates", (emptyDatabase) => {
  let api;
  beforeAll(async () => (api = await startApi(await emptyDatabase())));
  afterAll(async () => {
    await api.close();
    expect(api.errors).toEqual([]);
  });
  const template = (name, select, args = "") => api.ask(`{ template(name: "${name}" ${args}) { ${select} } }`);

  it("keep the uploaded bytes and what was learnt from them", async () => {
    const file = docx("Dear ${name}", table(["No."], ["${items_no}"]));
    await api.upload("kept", file, { description: "A\0 letter", fields: [{ path: "name", max: 20, label: null }] });
    const select = `version description defaultFormat fileSize file mutation inputType sampleData jsonSchema current
      fields { path max } settings { path max label } warnings { code path }`;
    const kept = await template("kept", select);
    expect(kept).toMatchObject({
      version: 1,
      description: "A letter",
      defaultFormat: "DOCX",
      fileSize: file.length,
      file: file.toString("base64"),
      mutation: "generateKept",
      inputType: "KeptData",
      current: true,
      fields: [{ path: "name", max: 20 }, { path: "items" }, { path: "items[].no" }],
      settings: [{ path: "name", max: 20, label: null }],
      warnings: [{ code: "GUESSED_LIST", path: "items" }],
      jsonSchema: { required: ["name", "items"] },
    });
    expect(await api.text("kept", kept.sampleData)).toContain(`Dear ${kept.sampleData.name}`);
  });

  it("keep a file of several megabytes, and its document, byte for byte", async () => {
    const font = { files: { "word/font.odttf": randomBytes(2_500_000) }, links: [["rId9", "font", "font.odttf"]] };
    const file = docxWith(font, "Large");
    await api.upload("large", file);
    expect((await template("large", "file")).file === file.toString("base64")).toBe(true);
    const { id, size, sha256 } = await api.generate("large", {}, {}, "id size sha256");
    const { base64 } = await api.ask(`{ document(id: "${id}") { base64 } }`);
    expect([size > 2_500_000, createHash("sha256").update(base64, "base64").digest("hex")]).toEqual([true, sha256]);
  });

  it("get a version for each change, and none for the same upload again", async () => {
    const fields = [{ path: "x", label: "Ex" }];
    const uploads = [
      [docx("A ${x}"), { fields, description: "First" }],
      [docx("A ${x}"), { fields }],
      [docx("A ${x}"), {}],
      [docx("B ${x}"), {}],
      [docx("B ${x}"), { fields: [] }],
    ];
    const seen = [];
    for (const [file, settings] of uploads) {
      const { version, description, fields } = await api.upload("versions", file, settings);
      seen.push(`${version} ${description} ${fields[0].label}`);
    }
    expect(seen).toEqual(["1 First Ex", "1 First Ex", "1 First Ex", "2 First Ex", "3 First X"]);
    expect([await api.text("versions", { x: 1 }), await api.text("versions", { x: 1 }, { version: 1 })]).toEqual([
      "B 1",
      "A 1",
    ]);
    expect((await template("versions", "versions { version current }")).versions).toEqual([
      { version: 3, current: true },
      { version: 2, current: false },
      { version: 1, current: false },
    ]);
  });

  it("number uploads that arrive together without a gap", async () => {
    const uploaded = await Promise.all([1, 2, 3, 4].map((n) => api.upload("crowded", docx(`Text ${n}`))));
    expect(uploaded.map(({ version }) => version).sort()).toEqual([1, 2, 3, 4]);
  });

  it("refuse a version that would break callers, with every break, unless that is allowed", async () => {
    const boxes = (...labels) => p(...labels.flatMap((label) => [box(), `#{risks}${label};`]));
    await api.upload("breaking", docx("${gone} ${n}", boxes("Fire", "Gas", "Fall")));
    const next = docx("${added} ${n * 2}", boxes("Fire", "Gas"));
    expect(brief(await refusal(api.upload("breaking", next)))).toEqual([
      "BREAKING_CHANGE",
      "FIELD_REMOVED gone",
      "REQUIRED_FIELD_ADDED added",
      "KIND_CHANGED n",
      "OPTION_REMOVED risks",
    ]);
    expect((await api.upload("breaking", next, { allowBreaking: true })).version).toBe(2);
  });

  it("tell what changed, and restore an old version as a new one", async () => {
    await api.upload("restored", docx("Old ${x}"));
    await api.upload("restored", docx("New ${x!}${y!}"));
    expect((await template("restored", "changes { path type message breaking }")).changes).toEqual([
      { path: "x", type: "CHANGED", message: "The field was required and is now optional.", breaking: false },
      { path: "y", type: "ADDED", message: "The field is new and optional.", breaking: false },
    ]);
    expect((await template("restored", "changes(from: 2) { path type breaking }", "version: 1")).changes).toEqual([
      { path: "y", type: "REMOVED", breaking: true },
      { path: "x", type: "CHANGED", breaking: true },
    ]);
    expect((await refusal(api.ask(RESTORE, { name: "restored", version: 1 }))).code).toBe("BREAKING_CHANGE");
    expect(await api.ask(RESTORE, { name: "restored", version: 1, allowBreaking: true })).toEqual({ version: 3 });
    expect(await api.text("restored", { x: "again" })).toBe("Old again");
    expect((await refusal(api.ask(RESTORE, { name: "restored", version: 9 }))).message).toBe(
      'The template "restored" has no version 9. The newest is 3.',
    );
  });

  it("take new settings without the file", async () => {
    await api.upload("guessed", docx(table(["Name"], ["${user_name}"])), { description: "Kept" });
    const change = {
      name: "guessed",
      fields: [{ path: "user_name", kind: "TEXT", label: "Who" }],
      allowBreaking: true,
    };
    expect(await api.ask(UPDATE, { input: change })).toEqual({
      version: 2,
      description: "Kept",
      fields: [{ path: "user_name", kind: "TEXT", label: "Who" }],
    });
    expect((await refusal(api.ask(UPDATE, { input: { ...change, locale: "fr" } }))).message).toBe(
      'The template "guessed" has no variant for fr.',
    );
  });

  it("can be checked without being stored", async () => {
    await api.upload("checked", docx("${x}"));
    const check = (file, drafts) => api.ask(CHECK, { input: input("checked", file), drafts });
    expect(await check(docx("${x}"))).toMatchObject({ faults: [], breakingChanges: [], unchanged: true });
    expect(await check(docx("${x} ${y}"))).toMatchObject({
      breakingChanges: [{ code: "REQUIRED_FIELD_ADDED", path: "y" }],
      unchanged: false,
    });
    expect((await check(docx("${open", "${}"))).faults).toHaveLength(2);
    expect((await check(Buffer.from("Plain text"))).faults).toEqual([{ code: "UNSUPPORTED_FORMAT" }]);
    const drafts = [input("outer", docx('<#include "inner">')), input("inner", docx("${z!}"))];
    expect((await check(docx("${x}", '<#include "outer">'), drafts)).fields).toEqual([{ path: "x" }, { path: "z" }]);
    expect([await template("checked", "version"), await template("outer", "version")]).toEqual([{ version: 1 }, null]);
  });

  it.each([
    [
      "Work Permit",
      '"Work Permit" is not a template name. Use words of a-z and 0-9 joined by hyphens, starting with a letter, such as work-permit.',
    ],
    ["a".repeat(101), "A template's name may have at most 100 characters."],
    ["document", '"document" would derive generateDocument, which the API has. Choose another name.'],
    ["form1", '"form1" would derive generateForm1, which the template "form-1" has. Choose another name.'],
  ])("refuse the name %s", async (name, message) => {
    await api.upload("form-1", docx("Form"));
    expect(await refusal(api.upload(name, docx("Other")))).toMatchObject({ code: "INVALID_TEMPLATE", message });
    expect(await template(name, "name")).toBeNull();
  });

  it("store nothing of a faulty upload", async () => {
    const files = () => api.catalog.database.run((client) => client.templateFile.count());
    const before = await files();
    const { code, problems } = await refusal(api.upload("faulty", docx("${open", table(["${}"]))));
    expect([code, problems.filter(({ location }) => location).length]).toEqual(["INVALID_TEMPLATE", 2]);
    expect([await template("faulty", "name"), await files()]).toEqual([null, before]);
  });

  it("are searched by name and description, and paged by name", async () => {
    for (const name of ["paged-c", "paged-a", "paged-b"]) await api.upload(name, docx("Page"));
    await api.upload("quote", docx("Page"), { description: "Ein PAGED Angebot für Käufer, 100%" });
    const first = await api.ask(PAGE, { first: 2, search: "paged" });
    expect(first).toMatchObject({
      nodes: [{ name: "paged-a" }, { name: "paged-b" }],
      totalCount: 4,
      pageInfo: { hasNextPage: true },
    });
    await api.remove("paged-b");
    expect(await api.ask(PAGE, { first: 2, search: "paged", after: first.pageInfo.endCursor })).toMatchObject({
      nodes: [{ name: "paged-c" }, { name: "quote" }],
      pageInfo: { hasNextPage: false },
    });
    for (const search of ["KAUFER angebot", "%"])
      expect((await api.ask(PAGE, { search })).nodes).toEqual([{ name: "quote" }]);
    expect((await refusal(api.ask(PAGE, { first: -1 }))).message).toBe("first: A page's size cannot be negative.");
    expect((await refusal(api.ask(PAGE, { after: "?" }))).message).toBe(
      "after: This is not an endCursor that templates gave.",
    );
  });

  it("are deleted whole, leave shared files and links alone, and free their name", async () => {
    const shared = docx("Shared ${x}");
    await api.upload("twin", shared);
    await api.upload("deleted", shared);
    await api.upload("deleted", docx("Own ${x}"));
    const { id } = await api.generate("deleted", { x: "1" }, {}, "id");
    const files = () => api.catalog.database.run((client) => client.templateFile.count());
    const before = await files();

    expect([await api.remove("deleted"), await api.remove("deleted"), await api.remove("\0")]).toEqual([
      true,
      false,
      false,
    ]);
    expect((await refusal(api.generate("deleted", { x: "1" }))).code).toBe("NOT_FOUND");
    expect([await files(), await api.text("twin", { x: "1" })]).toEqual([before - 1, "Shared 1"]);
    expect(await api.ask(`{ document(id: "${id}") { fileName } }`)).toEqual({ fileName: "deleted.docx" });
    expect((await api.upload("deleted", docx("Fresh ${y}"))).version).toBe(1);
    expect(await api.text("deleted", { y: "2" }, { version: 1 })).toBe("Fresh 2");
  });

  it("fall back from a locale to its language, to none, and to what there is", async () => {
    const texts = (...locales) => Promise.all(locales.map((locale) => api.text("greeting", {}, { locale })));
    await api.upload("greeting", docx("Grüezi"), { locale: "de_ch" });
    await api.upload("greeting", docx("Olá"), { locale: "pt-BR" });
    expect(await texts(null, "pt", "fr")).toEqual(["Grüezi", "Olá", "Grüezi"]);
    await api.upload("greeting", docx("Hello"));
    await api.upload("greeting", docx("Hallo"), { locale: "de" });
    expect(await texts("de-CH", "DE-at", "fr", null)).toEqual(["Grüezi", "Hallo", "Hello", "Hello"]);
    expect(await template("greeting", "locales variants { version }")).toEqual({
      locales: ["de-CH", "pt-BR", null, "de"],
      variants: [1, 2, 3, 4].map((version) => ({ version })),
    });
    expect(brief(await refusal(api.upload("greeting", docx("?"), { locale: "german" })))).toEqual([
      "INVALID_DATA",
      "INVALID_LOCALE",
    ]);
  });

  it("share one type between locales, required where all require it", async () => {
    await api.upload("offer", docx("${name} ${state}"));
    expect((await refusal(api.upload("offer", docx("${name * 2}"), { locale: "de" }))).problems).toMatchObject([
      { code: "KIND_CLASH", path: "name" },
    ]);
    await api.upload("offer", docx("${name} ${land}"), { locale: "de" });
    const { sdl } = await template("offer", "sdl");
    expect(sdl.match(/^ {2}\w+: String!?$/gm)).toEqual(["  name: String!", "  state: String", "  land: String"]);

    const data = { name: "A", state: "Ohio", land: "Hessen" };
    expect([await api.text("offer", data), await api.text("offer", data, { locale: "de" })]).toEqual([
      "A Ohio",
      "A Hessen",
    ]);
    expect(brief(await refusal(api.generate("offer", { name: "A" }, { locale: "de" })))).toEqual([
      "INVALID_DATA",
      "REQUIRED land",
    ]);
    expect(brief(await refusal(api.upload("offer", docx("${name} ${land} ${ort}"), { locale: "de" })))).toEqual([
      "BREAKING_CHANGE",
      "REQUIRED_FIELD_ADDED ort",
    ]);
  });

  it("pin what they include, and what that includes, at upload", async () => {
    const contract = docx("Top", '<#include "terms">');
    const terms = docx("Terms", '<#include "clause">');
    await api.upload("clause", docx("Clause 1 for ${buyer}"));
    await api.upload("terms", terms);
    expect((await api.upload("contract", contract)).includes).toEqual([{ name: "terms", version: 1 }]);
    const lastLine = async (options) => (await api.text("contract", { buyer: "B" }, options)).split("\n").at(-1);

    await api.upload("clause", docx("Clause 2 for ${buyer}"));
    expect([(await api.upload("contract", contract)).version, await lastLine()]).toEqual([1, "Clause 1 for B"]);
    await api.upload("terms", terms);
    expect([(await api.upload("contract", contract)).version, await lastLine()]).toEqual([2, "Clause 2 for B"]);
    expect(await lastLine({ version: 1 })).toBe("Clause 1 for B");
    await api.ask(RESTORE, { name: "contract", version: 1 });
    expect(await lastLine()).toBe("Clause 1 for B");
  });

  it("include the variant of their own locale, with its settings", async () => {
    await api.upload("footer", docx("Regards ${by}"));
    await api.upload("footer", docx("Gruß ${by}"), { locale: "de", fields: [{ path: "by", default: "Vertrieb" }] });
    await api.upload("note", docx('<#include "footer">'), { locale: "de-AT" });
    expect(await api.text("note", {})).toBe("Gruß Vertrieb");
  });

  it("refuse unknown includes, cycles and the deletion of what is included", async () => {
    const including = (name) => docx(`<#include "${name}">`);
    const code = async (name, file) => (await refusal(api.upload(name, file))).code;
    await api.upload("base", docx("Base"));
    await api.upload("user", including("base"));
    expect([
      await code("lost", including("nowhere")),
      await code("base", including("base")),
      await code("base", including("user")),
    ]).toEqual(Array(3).fill("INVALID_TEMPLATE"));

    await api.upload("user", docx("No longer"));
    expect((await refusal(api.upload("base", including("user")))).message).toBe(
      'The includes form a cycle: version 1 of "user" includes "base".',
    );
    expect(await refusal(api.remove("base"))).toMatchObject({
      code: "BREAKING_CHANGE",
      message: '"base" is included by version 1 of "user". Delete what includes it first.',
    });
    expect([await api.remove("user"), await api.remove("base")]).toEqual([true, true]);
  });
});
