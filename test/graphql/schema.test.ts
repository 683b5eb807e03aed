import { readFileSync } from "node:fs";
import fc from "fast-check";
import { buildClientSchema, buildSchema, getIntrospectionQuery, validateSchema } from "graphql";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { nameTypes, stemIn } from "../../src/catalog/templates/derived-names.js";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { buildSchema as settleFields } from "../../src/fields/build-schema.js";
import { FIELD_KINDS } from "../../src/fields/field.js";
import { printDerivedTypes } from "../../src/graphql/derived/print-derived-types.js";
import { buildFixedSchema } from "../../src/graphql/fixed-schema.js";
import { refusal, startApi } from "../support/api.js";
import { launch } from "../support/cli.js";
import { useSqlite } from "../support/databases.js";
import { readResult } from "../support/read-result.js";
import { box, docx, p } from "../support/word.js";

const FIXED_SDL = readFileSync(new URL("../../schema.graphql", import.meta.url), "utf8");

describe("the fixed schema", () => {
  const schema = buildFixedSchema({});
  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith("__"));

  it("is what schema.graphql says (else run: node scripts/write-schema.js)", async () => {
    // Fields are listed in the order in which their modules were first loaded, so this takes a new process.
    const script = `import { printSchema } from "graphql";
      import { buildFixedSchema } from "./src/graphql/fixed-schema.ts";
      console.log(printSchema(buildFixedSchema({})));`;
    const args = ["--import", "tsx", "--input-type=module", "-e", script];
    const { stdout, stderr } = await launch(process.execPath, args, { cwd: process.cwd() }).ended;
    expect(FIXED_SDL, stderr).toBe(stdout);
  });

  it("describes everything", () => {
    const members = types.flatMap((type) => type.getValues?.() ?? Object.values(type.getFields?.() ?? {}));
    const all = [...types, ...members, ...members.flatMap(({ args }) => args ?? [])];
    expect(all.filter(({ description }) => !description).map(({ name }) => name)).toEqual(["Query", "Mutation"]);
  });

  it("has no name that a template could derive", () => {
    const names = [...types.map(({ name }) => name), ...Object.keys(schema.getMutationType().getFields())];
    expect(names.filter(stemIn)).toEqual([]);
  });
});

/** `uses` are [path, kind, options?]. */
function derive(name, uses, previous) {
  const inferred = uses.map(([path, kind, options = []]) => {
    return { path, kind, options, required: kind === "TEXT", locations: [], alternatives: [] };
  });
  const { fields } = settleFields(inferred, { previous: previous?.fields, limits: DEFAULT_LIMITS, faults: [] });
  return { name, fields, typeNames: nameTypes(name, fields, previous?.typeNames) };
}

describe("derived types", () => {
  it("keep their names and shapes", async () => {
    const version = derive("work-permit-2", [
      ...["TEXT", "LOCALIZED_TEXT", "RICH_TEXT", "NUMBER", "BOOLEAN", "DATE", "DATETIME", "IMAGE"].map((kind) => [
        kind.toLowerCase(),
        kind,
      ]),
      ["姓名", "TEXT"],
      ["shift", "CHOICE", ["Day", "2nd shift", "null"]],
      ["hazards", "CHOICES", ["Fire", "窒息"]],
      ["measures", "LIST"],
      ["measures[].text", "TEXT"],
      ["measures[].by", "OBJECT"],
      ["measures[].by.name", "TEXT"],
      ["measures_by", "OBJECT"],
      ["measures_by.name", "TEXT"],
      ["grid", "LIST"],
      ["grid[]", "LIST"],
      ["grid[][]", "CHOICE", ["X", "O"]],
      ["counted", "LIST"],
      ["tested", "OBJECT"],
    ]);
    await expect(printDerivedTypes(version)).toMatchFileSnapshot("work-permit-2.graphql.txt");
  });

  it("never pass a name from one field to another", () => {
    const flat = [["a_b", "CHOICE", ["X"]]];
    const nested = [
      ["a", "OBJECT"],
      ["a.b", "CHOICE", ["Y"]],
    ];
    const first = derive("t", flat);
    const names = { a_b: "TData_a_b", a: "TData_a", "a.b": "TData_a_b_2" };
    expect(Object.fromEntries(derive("t", [...nested, ...flat], first).typeNames)).toEqual(names);
    expect(Object.fromEntries(derive("t", nested, first).typeNames)).toEqual(names);
  });

  it("of any fields and names make a valid schema together", () => {
    const name = fc.constantFrom(
      "a",
      "b",
      "a_b",
      "a-b",
      "A",
      "2",
      "_2",
      "__proto__",
      "__typename",
      "constructor",
      "Größe",
      "姓",
      "Data",
      "true",
    );
    const label = fc.oneof(name, fc.string({ unit: "binary", minLength: 1 }), fc.constantFrom('"""', "\\", "x\n\ty"));
    const { members } = fc.letrec((tie) => ({
      members: fc.uniqueArray(fc.tuple(name, tie("shape")), { selector: ([key]) => key, maxLength: 4 }),
      shape: fc.oneof(
        { maxDepth: 3 },
        fc.record({ kind: fc.constantFrom(...FIELD_KINDS), options: fc.uniqueArray(label, { maxLength: 4 }) }),
        fc.record({ kind: fc.constantFrom("LIST", "OBJECT"), members: tie("members") }),
      ),
    }));
    const flatten = (entries, prefix = "") =>
      entries.flatMap(([key, { kind, options, members = [] }]) => [
        [prefix + key, kind, kind.startsWith("CHOICE") ? options : []],
        ...flatten(members, `${prefix}${key}${kind === "LIST" ? "[]" : ""}.`),
      ]);
    fc.assert(
      fc.property(members, members, members, (old, current, other) => {
        const versions = [derive("a", flatten(current), derive("a", flatten(old))), derive("a-data", flatten(other))];
        expect(validateSchema(buildSchema(FIXED_SDL + versions.map(printDerivedTypes).join("")))).toEqual([]);
      }),
      { seed: 7, numRuns: 60 },
    );
  });
});

describe("the live schema", () => {
  const emptyDatabase = useSqlite();
  let api;
  beforeAll(async () => (api = await startApi(await emptyDatabase())));
  afterAll(() => api.close());
  const introspect = async () => buildClientSchema((await api.send(getIntrospectionQuery())).data);
  const textOf = ({ base64 }) => readResult(Buffer.from(base64, "base64")).text;

  it("gains and loses each template's mutation", async () => {
    await api.upload("hot-work", docx("${site.name}", p(box(), "#{risks}Fire;", box(), "#{risks}Gas")));
    await api.upload("blank", docx("No fields"));
    const schema = await introspect();
    const mutations = schema.getMutationType().getFields();
    const argumentsOf = (name) => mutations[name].args.map((arg) => `${arg.name}: ${arg.type}`);
    expect(validateSchema(schema)).toEqual([]);
    expect(argumentsOf("generateHotWork")).toEqual(["data: HotWorkData!", "options: GenerateOptions"]);
    expect(argumentsOf("generateBlank")).toEqual(["options: GenerateOptions"]);
    const derived = (from) => Object.keys(from.getTypeMap()).filter(stemIn);
    expect(derived(schema)).toEqual(["HotWorkData", "HotWorkData_site", "HotWorkData_risks"]);
    await api.remove("hot-work");
    expect(derived(await introspect())).toEqual([]);
  });

  it("validates a known query again when its template changes", async () => {
    const query = 'mutation { generateChanging(data: { a: "1" }) { size } }';
    await api.upload("changing", docx("${a}"));
    await api.ask(query);
    await api.upload("changing", docx("${b!}"), { allowBreaking: true });
    expect((await refusal(api.ask(query))).code).toBe("GRAPHQL_VALIDATION_FAILED");
  });

  it("fails no request while templates are uploaded", async () => {
    await api.upload("steady", docx("0 ${a}"));
    const query = "mutation($data: SteadyData!) { generateSteady(data: $data) { base64 } }";
    const seen = new Set();
    const traffic = [1, 2, 3].map(async () => {
      while (!seen.has("5 x")) seen.add(textOf(await api.ask(query, { data: { a: "x" } })));
    });
    for (let n = 1; n <= 5; n++) await api.upload("steady", docx(`${n} \${a}`));
    await Promise.all(traffic);
    expect([...seen].filter((text) => !/^[0-5] x$/.test(text))).toEqual([]);
  });

  it("keeps a field's name when a later version or locale has a better claim to it", async () => {
    const names = ({ fields }) => fields.map(({ path, graphqlName }) => `${path} ${graphqlName}`);
    await api.upload("spelt", docx("${my-name!}"));
    expect(names(await api.upload("spelt", docx("${my_name!}"), { locale: "de" }))).toEqual(["my_name my_name_2"]);
    const inGerman =
      'mutation { generateSpelt(data: { my_name: "old", my_name_2: "new" }, options: { locale: "de" }) { base64 } }';
    expect(textOf(await api.ask(inGerman))).toBe("new");
    expect(names(await api.upload("spelt", docx("${my_name!}|${my-name!}")))).toEqual([
      "my_name my_name_2",
      "my-name my_name",
    ]);
    const typed = 'mutation { generateSpelt(data: { my_name: "old", my_name_2: "new" }) { base64 } }';
    expect(textOf(await api.ask(typed))).toBe("new|old");
  });

  it("takes names that JavaScript objects inherit like any other", async () => {
    await api.upload("inherited", docx("${constructor!'none'} ${a.toString!'none'} ${a.valueOf}"));
    const query = "mutation($data: InheritedData!) { generateInherited(data: $data) { base64 } }";
    expect(textOf(await api.ask(query, { data: { a: { valueOf: "set" } } }))).toBe("none none set");
  });
});
