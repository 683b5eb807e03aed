import { expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { readResult } from "../support/read-result.js";
import { failure, refusalOf, render } from "../support/render.js";
import { blocks, docx, docxWith, p, run, table, xml } from "../support/word.js";
import { rendered, textFrom } from "./converted.js";

test("a marker takes the format of its tag's first character, in a header too", async () => {
  const split = p("Dear ", run("{na", "<w:b/>"), run("me}", "<w:i/>"));
  const result = await rendered(undefined, docxWith({ parts: { header: blocks(["{name}"]) } }, split), { name: "Ada" });
  expect(result.text).toBe("Dear Ada");
  expect([result.all("w:b").length, result.all("w:i").length]).toEqual([1, 0]);
  expect(result.part("word/header.xml").text).toBe("Ada");
  expect(result.conversion.places).toEqual([
    { status: "CARRIED", location: "body, paragraph 1", original: "{name}", converted: "${name!}" },
    { status: "CARRIED", location: "header, paragraph 1", original: "{name}", converted: "${name!}" },
  ]);
});

test.each([
  ["docxtpl", "{{ name|house_style }}", "house_style has no translation"],
  ["docxtpl", "{% colspan 2 %}", "colspan"],
  ["docxtemplater", "{name", "not closed"],
  ["carbone", "{$row[i].name", "not closed"],
  ["docxtpl", "{% if a %}", "no tag closes"],
  ["docxtpl", "{% endif %}", "no tag opens"],
  ["docxtpl", "{{ name", "not closed"],
  ["docxtpl", "{{ day.strftime('%U') }}", "nothing for U"],
  ["docxtemplater", "{#parts}{code}{/parts}", "Give sample data that has parts"],
  ["docxtemplater", "{first: name}", "cannot be read"],
  ["poi-tl", "{{#grid}}", "built in code"],
  ["carbone", "{d.parts[i].code}", "[i+1]"],
  ["docx-templates", "+++EXEC save()+++", "runs code"],
  ["handlebars", "{{> partial}}", "partial"],
])("%s: %s is reported, and an upload refuses it", async (from, text, reason) => {
  const { bytes, places, problems, isComplete } = await convert(docx(text), { from });
  expect(isComplete).toBe(false);
  expect(problems).toEqual([]);
  expect(places[0]).toMatchObject({ status: "NOT_CARRIED", note: expect.stringContaining(reason) });
  expect((await refusalOf(bytes))[0]).toContain(places[0].original);
});

test("without a sample, only sections that show their kind are guessed", async () => {
  const body = [
    "{#paid}Paid{/paid}",
    "{#note}{note}{/note}",
    "{#tags}{.}{/tags}",
    table(["{#parts}{code}", "{/parts}"]),
  ];
  const { bytes, isComplete } = await convert(docx(...body));
  expect(isComplete).toBe(true);
  expect(readResult(bytes).paragraphs).toEqual([
    "<#if paid?truthy>Paid</#if>",
    "<#if note?truthy>${note!}</#if>",
    "<#list tags![] as tag>${tag!}</#list>",
    "<#list parts![] as part>${(part.code)!}",
    "</#list>",
  ]);
});

test.each([
  ["table", table(["{code}"])],
  ["paragraph", p("{code}")],
])("a tag in a %s inside a paragraph is converted once", async (_, inner) => {
  const result = await rendered("docxtemplater", [p("Part", inner)], { code: "A" });
  expect([result.paragraphs, result.conversion.places.length]).toEqual([["Part", "A"], 1]);
});

test("a loop variable hides no field", async () => {
  expect(await textFrom("docxtemplater", "{#parts}{code}{part}{/parts}", { part: "!", parts: [{ code: "A" }] })).toBe(
    "A!",
  );
});

test("names in a table are not taken for a list", async () => {
  const rows = [table(["{name_buyer}", "{name_seller}"]), "", table(["{buyer.name}", "{buyer.city}"])];
  const data = { name_buyer: "A", name_seller: "B", buyer: { name: "C", city: "D" } };
  expect((await rendered("docxtemplater", rows, data)).rows).toEqual([
    ["A", "B"],
    ["C", "D"],
  ]);
});

test("the application's filters are given, with their arguments", async () => {
  const filters = { money: "?currency($1)" };
  expect(await textFrom("docxtpl", "{{ total|money('EUR') }}", { total: 5 }, { filters })).toBe("€5.00");
});

test("changes to the data are reported", async () => {
  const { places } = await convert(docx("{{ a.total() }} {{ a }}", "{{r notes }}"), { from: "docxtpl" });
  expect(places.map(({ status, converted, note }) => [status, converted, note])).toEqual([
    ["GUESSED", "${(a.total)!}", expect.stringContaining("as a.total")],
    ["GUESSED", "${(a.text)!}", expect.stringContaining("as a.text")],
    ["GUESSED", "${(notes!)?rich}", expect.stringContaining("send HTML")],
  ]);
});

test("the result of a list's method goes beside the list", async () => {
  const text = "{{ people.number() }}{% for one in people[1:] %}{{ one.name }}{% endfor %}";
  expect(await textFrom("docxtpl", text, { people_number: 2, people: [{ name: "A" }, { name: "B" }] })).toBe("2B");
});

test("a name with spaces is renamed in the root, and stays in an item", async () => {
  const data = { first_name: "Ada", parts: [{ "part code": "A" }] };
  const { text, conversion } = await rendered("docxtemplater", ["{first name} {#parts}{part code}{/parts}"], data);
  expect(text).toBe("Ada A");
  expect(conversion.places[0].note).toContain('send "first name" as first_name');
});

test.each([
  ["{#1293}{result}{/1293}", { 1293: { result: "AG" } }, { _1293: { result: "AG" } }, "AG"],
  ["{^1293}none{/1293}", {}, { _1293: false }, "none"],
  ["{^in/out}none{/in/out}", { "in/out": false }, { in_out: false }, "none"],
  ["{13c5-a6}", {}, { _13c5_a6: "id" }, "id"],
  ["{price/unit}", { "price/unit": 4 }, { price_unit: 4 }, "4"],
])("%s is a key and no expression, and is renamed", async (text, sample, data, expected) => {
  const { bytes, fields, places } = await convert(docx(text), { from: "docxtemplater", samples: [sample] });
  expect(places[0].note).toContain(`as ${Object.keys(data)[0]}`);
  expect((await render(bytes, data, { compile: { fields } })).text).toBe(expected);
});

test.each(["{a b} {a_b}", "{a_b} {a b}", "{a b} {a/b}"])("two keys never become one field: %s", async (text) => {
  const { places } = await convert(docx(text), { samples: [{ "a/b": 1 }] });
  expect(places.filter(({ status }) => status === "NOT_CARRIED")).toMatchObject([
    { note: expect.stringContaining("would both be a_b") },
  ]);
});

test("without a sample, a name in a loop is the item's, and is reported if the root prints it too", async () => {
  const { places } = await convert(docx("{name}", table(["{#parts}{name}", "{code}{/parts}"])));
  expect(places[2]).toMatchObject({ status: "GUESSED", note: expect.stringContaining("also printed outside") });
});

test.each([
  ["{d.note:convCRLF}", { note: "a\nb" }, ["a\nb"]],
  [
    "{d.parts[i, kind='x'].code}¶{d.parts[i+1, kind='x'].code}",
    {
      parts: [
        { kind: "x", code: "A" },
        { kind: "y", code: "B" },
        { kind: "x", code: "C" },
      ],
    },
    ["A", "C"],
  ],
])("Carbone's %s", async (text, data, expected) => {
  expect((await rendered("carbone", text.split("¶"), data)).paragraphs).toEqual(expected);
});

test("a key that looks like an expression keeps its name in an item", async () => {
  const data = { rows: [{ 2024: "a", "m/s": "b" }] };
  expect(await textFrom("docxtemplater", "{#rows}{2024}{m/s}{/rows}", data)).toBe("ab");
});

test.each(["{a.b}", "{#a.b}x{/a.b}", "{^a.b}x{/a.b}", "{%a.b}"])(
  "a key with a dot is not taken for a path in %s",
  async (text) => {
    const { places } = await convert(docx(text), { samples: [{ "a.b": "flat" }] });
    expect(places[0].status).toBe("NOT_CARRIED");
  },
);

test("easy-template-x repeats a list's whole paragraph, and its column loop is not taken for rows", async () => {
  const item = xml(`<w:p><w:pPr><w:numPr><w:numId w:val="0"/></w:numPr></w:pPr>${run("{#tags}{.}{/};").markup}</w:p>`);
  expect((await rendered("easy-template-x", [item], { tags: ["a", "b"] })).paragraphs).toEqual(["a;", "b;"]);
  const { places } = await convert(docx(table(["{#tags}{.}", "x"], ["{/}", "y"])), { from: "easy-template-x" });
  expect(places[0]).toMatchObject({ status: "NOT_CARRIED", note: expect.stringContaining("<#columns>") });
});

test("a Carbone alias holds in the header too", async () => {
  const file = docxWith({ parts: { header: blocks(["{$who}"]) } }, "{#who = d.name}");
  expect((await rendered("carbone", file, { name: "Ada" })).part("word/header.xml").text).toBe("Ada");
});

test("a sample that the result refuses is a problem, and keys that it never reads are named", async () => {
  const conversion = await convert(docx("{d.total:formatN(2)}"), { samples: [{ total: "much", other: 1 }] });
  expect(conversion).toMatchObject({ isComplete: false, problems: [{ path: "total" }], unusedKeys: ["other"] });
});

test.each([
  ["{d.name}", "carbone"],
  ["{% if a %}{% endif %}", "docxtpl"],
  ["+++name+++", "docx-templates"],
  ["{{#if a}}{{/if}}", "handlebars"],
  ["{{?a}}{{/a}}", "poi-tl"],
  ["{#a}{/a}", "docxtemplater"],
  ["${a}${/a}", "phpword"],
])("%s is recognised", async (text, from) => {
  expect((await convert(docx(text))).from).toBe(from);
});

test.each(["{{#a}}", "{{name}}", "plain", "{d.name} {% if a %}"])("%s asks for the dialect", async (text) => {
  expect((await failure(convert(docx(text)))).message).toContain("Name its engine: docxtemplater");
});

test("other delimiters are given", async () => {
  expect(await textFrom("docxtemplater", "[[name]] {x}", { name: "Ada" }, { delimiters: ["[[", "]]"] })).toBe(
    "Ada {x}",
  );
});

test("a file that is no .docx, or has no tags, is refused", async () => {
  expect((await failure(convert(Buffer.from("{name}")))).code).toBe("UNSUPPORTED_FORMAT");
  expect((await failure(convert(docx("plain"), { from: "carbone" }))).message).toContain("no tags of carbone");
});

test("an upload that another engine's tags make fail names the command", async () => {
  expect((await refusalOf(docx("Dear {d.name}", "${d.total:formatN(2)}"))).join()).toContain("docgate convert");
});
