import { expect, it } from "vitest";
import { documentWarnings } from "../support/render.js";
import { docx } from "../support/word.js";

const found = async (text, data, options) =>
  (await documentWarnings(docx(text), data, options)).map(({ code, path }) => `${code} ${path}`);

it.each([
  ["${number}", { number: "" }, "number"],
  ["${a.number?upper_case}", { a: { number: " \u00a0\u200b\n" } }, "a.number"],
  ["<#list items as i>${i.name}</#list>", { items: [{ name: "a" }, { name: " " }] }, "items[1].name"],
  ["${notes?rich}", { notes: "<p><br></p>" }, "notes"],
  ["${title?localized}", { title: { en: "a", de: "" } }, "title.de"],
])("warns of empty text for %s", async (text, data, path) => {
  expect(await found(text, data)).toEqual([`EMPTY_TEXT ${path}`]);
});

it.each([
  ["${note!}"],
  ['<#if note != "">${note}</#if>'],
  ["<#if note?trim?has_content>${note}</#if>"],
  ["<#if note?length gt 0>${note}</#if>"],
  ["${note}", [{ path: "note", required: false }]],
])("takes empty text for %s", async (text, fields) => {
  expect(await found(text, { note: "" }, { compile: { fields } })).toEqual([]);
});

const CONTRACT = "<#if nonCompete??>${nonCompete}</#if> ${address2!} ${employee!} ${notes!}";
const ignoring = { ignoreUnknown: true };

it.each(["noncompete", "non_compete", "NonCompete", "nonCompte", "nonCopmete", "note"])(
  "warns when it ignores %s",
  async (key) => {
    expect(await found(CONTRACT, { [key]: "x" }, ignoring)).toEqual([`SIMILAR_NAME ${key}`]);
  },
);

it("ignores other keys without a word, and near ones beside their field", async () => {
  const data = { id: 1, address1: "x", employer: "x", noncompete: "x", nonCompete: null };
  expect(await found(CONTRACT, data, ignoring)).toEqual([]);
});

it("warns of other calendars in data and in the locale", async () => {
  expect(await found("${day?date}", { day: "2569-03-01" })).toEqual(["OTHER_CALENDAR day"]);
  expect(await found("${day?date}", { day: "9999-12-31" })).toEqual([]);
  const [warning] = await documentWarnings(docx("${day?date}"), { day: "2026-03-01" }, { locale: "ja-u-ca-japanese" });
  expect(warning.message).toContain("not the japanese one");
});
