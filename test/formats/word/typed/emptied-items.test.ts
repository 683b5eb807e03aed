import { expect, it } from "vitest";
import { compile } from "../../../../src/index.js";
import { render } from "../../../support/render.js";
import { docxWith, p, table, xml } from "../../../support/word.js";

const item = (text) => p(xml('<w:pPr><w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr></w:pPr>'), text);
const numbering =
  '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>';
const docx = (...body) => docxWith({ parts: { numbering } }, ...body);
const linesOf = async (data, ...body) => (await render(docx(...body), data)).paragraphs;

it.each([
  "<#if end??>Until ${end}</#if>",
  " <#if end??>Until ${end}</#if> <#if other??>${other}</#if>",
  "<#list ends![] as end>${end}</#list>",
  "${end!}",
])("leaves out the item %s when it is empty", async (text) => {
  expect(await linesOf({}, item("Start"), item(text), item("Hours"))).toEqual(["Start", "Hours"]);
});

it("keeps an item that has text, and a plain paragraph that has none", async () => {
  const clause = "<#if end??>Until ${end}</#if>";
  expect(await linesOf({ end: "May" }, item(clause))).toEqual(["Until May"]);
  expect(await linesOf({}, "Start", clause, item(""), "Hours")).toEqual(["Start", "", "", "Hours"]);
});

it("leaves a cell its paragraph, and a condition its required field", async () => {
  const file = docx(table([item("<#if paid>Paid</#if>"), "x"]));
  expect((await compile(file)).fields).toMatchObject([{ path: "paid", required: true }]);
  expect((await render(file, { paid: false })).rows).toEqual([["", "x"]]);
});
