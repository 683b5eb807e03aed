// What beginners type, and what templates bring along from other engines.
import { describe, expect, it } from "vitest";
import { kindsOf, refusalOf, render, warningsOf } from "../../../support/render.js";
import { cell, control, docx, field, p, run, table } from "../../../support/word.js";
import { compile } from "../../../../src/index.js";

const merge = (code) => field(`MERGEFIELD ${code}`, "«field»");
const fields = (...codes) => cell(p(...codes.map(merge)));
const beside = (text) => warningsOf(docx("Dear ${name}", text));
const PARTS = { parts: [{ code: "A1" }, { code: "A2" }] };

describe("a near miss beside a good marker", () => {
  it.each([
    ["{{ city }}", "Type ${city}"],
    ["{city}", "Type ${city}"],
    ["$(city)", "Type ${city}"],
    ["$ {city}", "Type ${city}"],
    ["￥{编号}", "Type ${编号}"],
    ["Goal #{{position}}", "Type ${position}"],
    ["<if paid>", "Type <#if paid>"],
    ["</list>", "Type </#list>"],
    ["#{sex}☐ Male", "Type ☐#{sex}"],
    ["{% if paid %}", "Jinja"],
    ["{{ name|upper }}", "Jinja"],
    ["{#paid}Paid{/paid}", "docxtemplater"],
    ["{d.total:formatN(2)}", "Carbone"],
    ["{{@logo}}", "poi-tl"],
    ["+++INS name+++", "docx-templates"],
    ["{{#each parts}}", "Handlebars"],
  ])("%s is answered with %s", async (text, advice) => {
    expect(await beside(text)).toEqual([expect.stringContaining(advice)]);
  });

  it.each(["The set {1, 2} costs $5 (if a < b).", "\\frac{up}{down} and {x}", "C+++", "☐#{a} Yes ☐ No"])(
    "%s is ordinary text",
    async (text) => expect(await beside(text)).toEqual([]),
  );
});

it("says that a marker must end in its paragraph", async () => {
  expect(await refusalOf(docx("${period", "} ends"))).toEqual([expect.stringContaining("in the same paragraph")]);
});

describe("XDocReport's prefixes", () => {
  const row = [fields('"@before-row[#list parts as part]"', "${part.code}", "@after-row[/#list]"), "${part.code}!"];

  it("repeat the row from within one cell", async () => {
    expect((await render(docx(table(row)), PARTS)).rows).toEqual([
      ["A1", "A1!"],
      ["A2", "A2!"],
    ]);
  });

  it("leave a stored version taking the data that it took", async () => {
    const { fields: storedFields } = await compile(docx("<#list parts as p>${p.code}</#list>${part.code}"));
    const result = await render(docx(table(row)), { ...PARTS, part: { code: "x" } }, { compile: { storedFields } });
    expect(result.rows).toHaveLength(2);
  });

  it.each([
    [
      ["a", "b"].map((name) => fields(`"@before-row[#if ${name}]"`, "${x}", "@after-row[/#if]")),
      { a: true, b: false, x: "1" },
    ],
    [
      [fields('"[#if a]"', '"@before-cell[#list xs as x]"', "${x}", "@after-cell[/#list]", "[/#if]"), ""],
      { a: true, xs: ["1"] },
    ],
  ])("are warned of, not refused, where they cannot apply (%#)", async (cells, data) => {
    expect((await render(docx(table(cells)), data)).rows).toEqual([["1", ""]]);
    expect(await warningsOf(docx(table(cells)))).toEqual([expect.stringContaining("FOREIGN_TEMPLATE")]);
  });

  it("repeat a cell", async () => {
    const repeated = fields('"@before-cell[#list parts as part]"', "${part.code}", "@after-cell[/#list]");
    expect((await render(docx(table(["Code", repeated])), PARTS)).rows).toEqual([["Code", "A1", "A2"]]);
  });

  it("divide rows at an else", async () => {
    const first = cell(p(merge('"@before-row[#if late]"'), "Late", merge("@after-row[#else]")));
    const file = docx(table([first, "a"], [cell(p("On time", merge("@after-row[/#if]"))), "b"]));
    expect((await render(file, { late: false })).rows).toEqual([["On time", "b"]]);
  });
});

it.each([
  ["#end", "Velocity"],
  ["$customer.name", "Velocity"],
  ["items:each(item)", "Sablon"],
  ["=name", "Sablon"],
  ["TableStart:Items", "Aspose"],
])("the merge field %s is named as %s", async (code, engine) => {
  expect(await warningsOf(docx(p(merge(code))))).toEqual([expect.stringContaining(engine)]);
});

it("makes an optional field of a control with only a title, but not in a version stored without it", async () => {
  const file = docx(p("To ", control('<w:alias w:val="Recipient"/><w:text/>', run("[Recipient]").markup)));
  expect((await render(file, { Recipient: "Ada" })).text).toBe("To Ada");
  expect((await render(file, {})).text).toBe("To [Recipient]");
  expect(await kindsOf(file, { storedFields: [] })).toEqual({});
});

it("ignores the __typename that GraphQL clients add", async () => {
  expect((await render(docx("${a.b}"), { a: { __typename: "A", b: "B" } })).text).toBe("B");
});
