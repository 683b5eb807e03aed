import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startApi } from "../support/api.js";
import { folderWith } from "../support/cli.js";
import { docx } from "../support/word.js";

let api;
beforeAll(async () => {
  api = await startApi({ dataDir: folderWith() });
  await api.upload("letter", docx("${text} ${note!}<#if paid>Paid ${day}</#if>"));
});
afterAll(() => api.close());

async function effectOf(file, locale) {
  const query = `query ($input: UploadTemplateInput!) {
    checkTemplate(input: $input) { breakingChanges { code path } warnings { code path } }
  }`;
  const found = await api.ask(query, { input: { name: "letter", file: Buffer.from(file).toString("base64"), locale } });
  const list = (problems) => problems.map(({ code, path }) => [code, path].filter(Boolean).join(" "));
  return { breaks: list(found.breakingChanges), warnings: list(found.warnings) };
}

const edited = (more) => docx("${text} ${note!}<#if paid>Paid ${day}</#if>" + more);

it.each([undefined, "de"])("takes another application's file for a break, with the locale %s", async (locale) => {
  const { breaks } = await effectOf(readFileSync("examples/templates/quotation.xlsx"), locale);
  expect(breaks[0]).toBe("FORMAT_CHANGED");
});

it.each([
  ["<#if paid>${receipt}</#if>", ["NEEDED_IN_BRANCH receipt"]],
  ["<#if paid><#else>${bank.iban}</#if>", ["NEEDED_IN_BRANCH bank"]],
  ["<#if text?length gt 9>${summary}</#if>", ["NEEDED_IN_BRANCH summary"]],
  ["<#if !(vip!false)>${fee}</#if>", ["NEEDED_IN_BRANCH fee"]],
  ["<#if paid>${receipt!} ${day}</#if>", []],
  ["<#if vip!false>${gift}</#if>", []],
  ["<#if gift??>${gift} ${sender}</#if>", []],
  ["<#if gift?? && gift?length gt 1>${gift}</#if> ${card?has_content?then(card, '')}", []],
  ["<#if (bank.iban)??>${bank.iban}</#if><#list extras![] as extra>${extra.name}</#list>", []],
])("judges the addition of %s", async (more, warnings) => {
  expect(await effectOf(edited(more))).toEqual({ breaks: [], warnings });
});

it("warns of an optional field that a branch now needs", async () => {
  const { warnings } = await effectOf(docx("${text}<#if paid>${note} ${day}</#if>"));
  expect(warnings).toEqual(["NEEDED_IN_BRANCH note"]);
});

it("warns of a new variant that needs more data", async () => {
  expect(await effectOf(edited("${anrede} ${note}"), "de")).toEqual({
    breaks: [],
    warnings: ["NEEDED_BY_VARIANT note", "NEEDED_BY_VARIANT anrede"],
  });
  expect(await effectOf(edited("${anrede!}"), "de")).toEqual({ breaks: [], warnings: [] });
});
