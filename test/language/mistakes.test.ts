import { expect, it } from "vitest";
import { refusalOf, warningsOf } from "../support/render.js";
import { docx, table } from "../support/word.js";

it.each([
  ["${d?string('d MMMM YYYY')}", "Type d MMMM yyyy"],
  ["${d?string('DD/mm/yy HH:MM:SS')}", "Type dd/MM/yy HH:mm:ss"],
  ["${d?string(\"dddd 'DD' hh:mm\")}", "Type EEEE 'DD' HH:mm"],
  ["<#setting date_format='dd.MM.YYYY'>", "Type dd.MM.yyyy"],
  ["${(d + 30)?string('d MMM yyyy')}", "?plus_days(30)"],
  ["<#if note>Note: ${note}</#if>", "note??"],
  ["${employee.name} ${emploee.city}", "type employee"],
  ["${address} ${adrdess}", "type address"],
  ["<#assign vat = net * 0.21>${vat?string('#,##0.00')}", "rounding_mode"],
])("warns of %s", async (text, advice) => {
  expect(await warningsOf(docx(text))).toEqual([expect.stringContaining(advice)]);
});

it.each([
  "${d?string('YYYY-ww')} ${d?string('mm:ss')} ${d?string('DDD')} ${d?string('h:mm a')} ${d?string('HH:mm:ss.SSS')}",
  "${address1} ${address2} ${employer} ${employee} ${contact} ${contract} ${number} ${numbers}",
  "<#setting rounding_mode='halfEven'>${(a * b)?currency('EUR')}",
  "${((a * 100)?round / 100)?currency('EUR')} ${(a + b)?currency('EUR')} ${(a / b)?string('0.00%')}",
])("has nothing to say of %s", async (text) => {
  expect(await warningsOf(docx(text))).toEqual([]);
});

it.each([
  ["${/rows}", "<#list rows as item>"],
  ["${logo:40:40}", "@{logo}"],
  ["<#if a>x<#endif>", "ends with </#if>"],
  ["${sum(a)}", "?map(item -> item.amount)?sum"],
  ["${today()}", "${.now?date}"],
  ["${a？upper_case}", "？ is a full-width sign; type ?"],
  [table(["${items[].qty * 2}"], ["${items[].qty?sum}"]), "${items?map(item -> item.qty)?sum}"],
])("says what to type in place of %s", async (typed, advice) => {
  expect((await refusalOf(docx(typed))).join()).toContain(advice);
});

it("quotes words to search for beside a paragraph's number", async () => {
  const [fault] = await refusalOf(docx("Title", "Long before, ${a} and then the tenant shall pay ${/x} a month."));
  expect(fault).toMatch(/^body, paragraph 2, near "and then the tenant shall pay": /);
});
